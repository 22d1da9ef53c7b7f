"""The signal whose format costs a datapath most."""

from collections.abc import Iterator

import numpy as np

from fdsic_hw.base.errors import InputError
from fdsic_hw.fixed.format import resized
from fdsic_hw.inputs.scenarios.stage import Scene
from fdsic_hw.models.runtime.converters import Fixed
from fdsic_hw.models.scoring.scores import fixed_db
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.spec import Spec
from fdsic_hw.spec.model import present, with_formats

LOSS_DB = 1.0
_MORE_FRACTION, _MORE_INTEGER = 4, 2
_MOST_SCORED, _MOST_LEAD_IN = 1 << 17, 1 << 19
_WORTH_NAMING_DB = 0.2


def costliest_signal(trial: Trial, loss_db: float) -> str:
    """Each format in turn is widened, and the start of the scored period is run again."""
    lead_in, scored = (
        _first(iter(trial.lead_in()), _MOST_LEAD_IN),
        _first(trial.stage.scenes(), _MOST_SCORED),
    )

    def outcome(spec: Spec) -> tuple[float, dict[str, int]]:
        try:
            fixed = Fixed(spec, trial.golden(), trial.dc)
        except InputError:  # the wider format is past a limit
            return -np.inf, {}
        for scene in lead_in:
            fixed.process(scene.pair)
        db = fixed_db(fixed, scored, trial.recording.alignment.dc)
        return db if np.isfinite(db) else -np.inf, fixed.overflows

    spec, gains = trial.spec, {}
    now, overflows = outcome(spec)
    for name, fmt in spec.formats.items():
        sharing = [i for i in present(spec).values() if name in (i.name, i.format)]
        if not sharing:
            continue
        overflowed = any(overflows[info.name] and not info.keeps_range for info in sharing)
        shifts = [
            (0, _MORE_FRACTION),
            *[(_MORE_INTEGER, 0), (_MORE_INTEGER, _MORE_FRACTION)] * overflowed,
        ]
        for wider in filter(None, (resized(fmt, *bits) for bits in shifts)):
            gains[name, wider] = outcome(with_formats(spec, {name: wider}))[0] - now
    # Of the widenings that gain about as much as the best, the first is the smallest.
    best, loses = max(gains.values(), default=0.0), f"fixed point loses {loss_db:.1f} dB"
    if not best > _WORTH_NAMING_DB:
        return f"{loses}, and no one format wins that back; let fdsic explore choose them all"
    name = max(gains, key=gains.__getitem__)[0]
    wider = next(
        f for (n, f), gain in gains.items() if n == name and gain > best - _WORTH_NAMING_DB
    )
    return (
        f"{loses}, and {name} costs most: formats.{name} at {wider} in place of "
        f"{spec.formats[name]} gains {gains[name, wider]:.1f} dB"
    )


def _first(scenes: Iterator[Scene], samples: int) -> list[Scene]:
    found = []
    for scene in scenes:
        found.append(scene)
        if (samples := samples - len(scene.tx)) <= 0:
            break
    return found
