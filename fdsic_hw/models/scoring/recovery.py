"""How long a canceller takes to cancel as well as one that was left alone."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fdsic_hw.base.arrays import Floats, Samples
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.inputs.scenarios.stage import Scene
from fdsic_hw.models.runtime.converters import Fixed
from fdsic_hw.models.scoring.scores import fixed_errors, target_of
from fdsic_hw.models.scoring.trial import Trial

PIECE = 4096
HOP = 100
WITHIN_DB = 1.0
_HOPS = 10  # over which it must hold on average
_FIRST_HOP_DB = 3.0  # a calm stretch must not hide that its start is still disturbed


class Recovery(NamedTuple):
    samples: int | None  # None if it had not recovered by the end
    watched: int

    def __str__(self) -> str:
        return f"over {self.watched:,}" if self.samples is None else f"{self.samples:,}"


class RecoveryWatch:
    """Takes both cancellers' signals in blocks. It watches the samples from `start` to `stop`.

    Hops are averaged in dB, so that one peak in the undisturbed run cannot pass for a recovery.
    """

    def __init__(self, start: int, stop: int) -> None:
        self._start, self._stop = start, stop
        self._seen = self._judged = 0
        self._powers: Floats = np.zeros((4, 0))  # of the samples from the first hop not yet judged
        self._found: int | None = None

    @property
    def done(self) -> bool:
        return self._found is not None or self._seen >= self._stop

    @property
    def result(self) -> Recovery | None:
        """None if the run was too short to tell."""
        watched = self._stop - self._start
        return Recovery(self._found, watched) if watched >= HOP * _HOPS else None

    def add(
        self, target: Samples, error: Samples, calm_target: Samples, calm_error: Samples
    ) -> None:
        within = slice(max(self._start - self._seen, 0), max(self._stop - self._seen, 0))
        self._seen += len(target)
        signals = np.array([x[within] for x in (target, error, calm_target, calm_error)])
        powers = np.hstack([self._powers, signals.real**2 + signals.imag**2])
        hops = powers.shape[1] // HOP
        if hops >= _HOPS and self._found is None:
            excess = _excess_db(powers[:, : hops * HOP].reshape(4, hops, HOP).sum(axis=2))
            spans = sliding_window_view(excess, _HOPS)
            calm = (spans.mean(axis=1) <= WITHIN_DB) & (spans[:, 0] <= _FIRST_HOP_DB)
            if calm.any():
                self._found = (self._judged + int(calm.argmax())) * HOP
            self._judged += len(spans)
            powers = powers[:, len(spans) * HOP :]
        self._powers = powers


def recovery_watch(trial: Trial) -> RecoveryWatch | None:
    """From the end of the upset; or, where a cold start is the only one, from the first sample."""
    samples, calm = trial.stage.samples, trial.stage.timeline.calm
    if not calm:
        return RecoveryWatch(0, trial.input_samples) if trial.cold else None
    lead_in, (start, stop) = trial.input_samples - samples, calm
    return RecoveryWatch(lead_in + start, lead_in + min(stop or samples, samples))


def pieces(scenes: Iterable[Scene]) -> Iterator[Scene]:
    """Shorter blocks, so that the twin need not run long after the recovery."""
    for scene in scenes:
        yield from (scene.part(start, start + PIECE) for start in range(0, len(scene.tx), PIECE))


def undisturbed(trial: Trial) -> Iterator[tuple[Samples, Samples]]:
    """The target and the error of a twin datapath, fitted and left alone, in the same `pieces`.
    Both are at the receiver's gain after any step, so that a lower one is no excuse."""
    calm = trial.undisturbed()
    golden = calm.golden()
    if trial.lead_in():  # it goes back to the first sample, before which nothing was sent
        silence = (
            np.zeros((golden.filling, *x.shape[1:]), x.dtype) for x in calm.recording.training
        )
        golden.process(Pair(*silence), adapt=False)
    fixed, gain = Fixed(calm.spec, golden, calm.dc), trial.stage.condition.rx_gain
    for scene in pieces(chain(trial.lead_in(), calm.stage.scenes())):
        yield gain * target_of(scene, calm.dc), gain * fixed_errors(fixed, scene, calm.dc)[0]


def _excess_db(energies: Floats) -> Floats:
    """A channel that has become stronger may leave more by as much."""
    target, error, calm_target, calm_error = 10 * np.log10(energies + np.finfo(float).tiny)
    excess: Floats = error - calm_error - np.maximum(target - calm_target, 0)
    return excess
