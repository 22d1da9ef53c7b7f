"""Settings that few samples use, as only a vote uses a `floor`. Chance would leave a write to one
of their words unchecked."""

from collections.abc import Iterable, Sequence

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.verification.coverage.rig import Rig
from fdsic_hw.verification.suite.closure import Witness
from fdsic_hw.verification.suite.draws import Draws
from fdsic_hw.verification.suite.material import Material
from fdsic_hw.verification.suite.script import Script

_TRIED, _RARE = 64, 4  # of so many samples, fewer than so many use it
_ROUNDS = 8


def use_rare_settings(
    material: Material,
    rig: Rig,
    script: Script,
    witnesses: Sequence[Witness],
    settings: Iterable[str],
) -> None:
    """Each word gets a value that shows in the next sample. The others of its signal get the value
    that it began the set with, so it shows too if one of them is used in its place."""
    draws, words = Draws(material.spec, material.rng.spawn(1)[0]), len(script.registers)
    usual, other = draws.lively(_TRIED), draws.lively(_TRIED)
    pool = np.vstack([usual, *(witness.row for witness in witnesses)])
    for span in (script.registers.spans[name] for name in sorted(settings)):
        if _differences(rig, usual, span, other[:, span]).any(axis=1).sum() >= _RARE:
            continue
        for place in range(span.start, span.stop):
            for rows in (np.copy(pool) for _ in range(_ROUNDS)):
                rows[:, span] = before = script.initial[place]
                low, high = draws.low[place], draws.high[place]
                rows[:, place] = draws.rng.integers(low, high, len(rows), endpoint=True)
                differences = _differences(rig, rows, span, before)
                if len(showing := np.flatnonzero(differences.any(axis=1))):
                    best = showing[(rows[showing, :words] != script.state).sum(axis=1).argmin()]
                    script.load(rows[best, :words])
                    script.feed(rows[best, None, words:])
                    script.read(script.registers.addresses[differences[best, :words]])
                    break


def _differences(rig: Rig, rows: Codes, span: slice, values: Codes) -> np.ndarray:
    """For each row, the results that are others if the setting has these `values`."""
    changed = rows.copy()
    changed[:, span] = values
    differ: np.ndarray = rig.results(rows) != rig.results(changed)
    differ[:, span] = False
    return differ
