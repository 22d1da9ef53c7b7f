"""Settle the learning settings that a spec leaves "auto", and make the static fit."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from fdsic_hw.base.progress import SILENT, Progress
from fdsic_hw.inputs.fit.training import WithoutDc
from fdsic_hw.inputs.recording import Pair, Recording
from fdsic_hw.models.golden import golden_class
from fdsic_hw.models.golden.base import Golden, Peaks, combinations, with_defaults
from fdsic_hw.models.golden.staleness import gap_of, residual_energies
from fdsic_hw.spec import Spec

_VALIDATION_SHARE = 0.2
_TUNING_SAMPLES = 1 << 16
# Of the candidates within this factor of the best (0.05 dB), the fastest is taken: the radio will
# drift more than a short recording does.
_AS_GOOD = 10**0.005
_RELEARNING = 0.25  # what a dB after a cold start counts, against a dB after the fit


class Demands(NamedTuple):
    """What automatic settings must allow for, beyond the training part."""

    cold: bool = False  # there will be no static fit
    peak: float = 0.0  # tx will be driven up to this magnitude
    relearns: bool = False  # it starts from the fit, but will have to learn anew
    loads: Callable[[Golden], bool] = lambda golden: True  # the registers can hold its settings


_NOTHING_MORE = Demands()


def train(
    spec: Spec, recording: Recording, progress: Progress = SILENT, demands: Demands = _NOTHING_MORE
) -> Golden:
    """A golden model at the end of the training part. Its spec holds the settings it used.

    The static period of a synthetic input cannot show how fast to track, so it takes the defaults.
    If no setting that the registers can hold is stable, the weights are frozen.
    """
    model, tx = golden_class(spec), recording.training.tx
    training = WithoutDc(recording.training, recording.alignment.dc)
    spec, fitted = model.arranged(spec, training), _peak(recording.training.blocks())
    if recording.measured:
        grid = combinations(spec, model.candidates(spec, tx[-_TUNING_SAMPLES:]))
        # Of the scored part only tx is read, which a designer knows beforehand.
        peaks = Peaks(fitted, max(fitted, _peak(recording.scored())), demands.peak)
    else:
        grid = [dict(with_defaults(spec, model.defaults(spec, tx)).learning)]
        peaks = Peaks(fitted, fitted, demands.peak)
    stable = wanted = [spec.with_learning(**settings) for settings in grid]
    if recording.measured or demands.peak:
        stable = [model.steadied(spec, chosen, peaks) for chosen in wanted]
    specs = [chosen for chosen in dict.fromkeys(stable) if demands.loads(model(chosen))]
    if not specs:  # where the formats hold no setting at all, loading them will say so
        held = [chosen for chosen in wanted if demands.loads(model(chosen))]
        specs = [held[-1].with_learning(adapt=False) if held else wanted[0]]
    best = specs[0] if len(specs) == 1 else _best(specs, recording, demands, progress)
    golden = model(best)
    golden.fit(training)
    if recording.measured and not demands.cold:
        golden.guard_fit(best, tx)
    return golden


def _peak(blocks: Iterator[Pair]) -> float:
    return max(float(np.abs(pair.tx).max()) for pair in blocks)


def _best(specs: list[Spec], recording: Recording, demands: Demands, progress: Progress) -> Spec:
    """`specs` run from the fastest to the slowest."""
    errors, found = [], _errors(specs, recording, demands.cold)
    if (demands.relearns or golden_class(specs[0]).relearns) and not demands.cold:
        both = zip(found, _errors(specs, recording, cold=True), strict=True)
        found = (fitted * cold**_RELEARNING for fitted, cold in both)
    with progress("choosing learning settings", len(specs)) as advance:
        for error in found:
            errors.append(error if math.isfinite(error) else math.inf)
            advance(1)
    return next(
        s for s, error in zip(specs, errors, strict=True) if error <= min(errors) * _AS_GOOD
    )


def _errors(specs: list[Spec], recording: Recording, cold: bool) -> Iterator[float]:
    """Fit each on the start of the training part, and score it on the rest."""
    tx, rx = recording.training.part(-_TUNING_SAMPLES, None)
    training, split = (
        Pair(tx, rx - recording.alignment.dc),
        round(len(tx) * (1 - _VALIDATION_SHARE)),
    )
    validation = training.part(split, None)
    gap = min(gap_of(tx), len(validation.tx) // 4)
    fitted = golden_class(specs[0]).fit_each(specs, training.part(0, split))
    for spec, golden in zip(specs, fitted, strict=True):
        with np.errstate(all="ignore"):  # a candidate may diverge
            if not golden.spec.learning.adapt:
                miss = validation.rx - golden.process(validation, adapt=False)
                yield float(np.vdot(miss, miss).real)
                continue
            if cold:
                golden = type(golden)(golden.spec)
                golden.process(training.part(0, split), adapt=True)
            else:
                golden.guard_fit(spec, tx)
            found = residual_energies(golden, validation, gap)
        assert found, "the gap is a quarter of the samples at most"
        # Noise that was predicted counts against it, as a far-end signal taken out would.
        yield found.stale + max(found.predicted, 0.0)
