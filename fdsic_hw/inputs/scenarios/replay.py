"""A capture as a radio that can send something else, and for longer.

A static model is fitted to the training part: a polynomial, or the budget's chain. What it leaves
of each recorded rx sample counts as noise, and stays. A replayed rx is that noise, plus the model's
answer to the new tx, so it is the recorded rx wherever tx is the recorded one.
"""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from fdsic_hw.base.arrays import Codes, Samples
from fdsic_hw.inputs.budget.rungs import distant_taps
from fdsic_hw.inputs.likeness import power
from fdsic_hw.inputs.recording import BLOCK_SAMPLES, Emission, Pair, Recording
from fdsic_hw.inputs.scenarios.polynomial import PolynomialModel
from fdsic_hw.inputs.scenarios.timeline import ramp
from fdsic_hw.inputs.scenarios.wired import WiredModel
from fdsic_hw.inputs.synthetic.source import Send
from fdsic_hw.spec.antennas import ONE_PAIR

KEPT_TRAINING = 1 << 20
_FIT_SAMPLES = 1 << 15
# Released vector sets were made with the polynomial, so it gives way only for a clear gain: to a
# chain that leaves half as much, and either cancels deeply or has found a distant path.
_CLEARLY_LESS, _DEEP = 0.5, 10**-3.8
_EXACT = 1e-9  # of rx: what it leaves is then nothing to any canceller
_MOST_TAPS = 32  # with more its fit is slow, and no release has made it

Reflect = Callable[[Samples, Codes], Samples]
"""A further path's echo of what the antenna sends, given the number of each sample."""


class Replay:
    """The scored part, then the whole capture again and again, with a fade at each joint."""

    def __init__(self, recording: Recording, taps: int, model: WiredModel | None = None) -> None:
        """A recording that has no excerpts may be given the `model` that its original has."""
        self._recording = recording
        self._taps = taps
        self._given = model

    @cached_property
    def model(self) -> PolynomialModel | WiredModel:
        if self._given:
            return self._given
        recording = self._recording
        tx, rx = recording.training.part(-_FIT_SAMPLES, None)
        training = Pair(tx, rx - recording.alignment.dc)
        if not recording.excerpts:
            return PolynomialModel(training, self._taps)
        if self._taps > _MOST_TAPS or recording.antennas != ONE_PAIR:
            return WiredModel.of(recording.excerpts(), recording.alignment, training)
        polynomial = PolynomialModel(training, self._taps)
        if _left(polynomial, training, polynomial) < _EXACT * power(training.rx):
            return polynomial
        wired = WiredModel.of(recording.excerpts(), recording.alignment, training)
        left, rival = (_left(each, training, polynomial, wired) for each in (wired, polynomial))
        distant = distant_taps(wired.chains[0].transmitters[0])
        matters = left < _DEEP * power(training.rx) or distant
        return wired if matters and left < _CLEARLY_LESS * rival else polynomial

    def emit(
        self, send: Send, samples: int, first: int | None, reflect: Reflect | None = None
    ) -> Iterator[Emission]:
        """With `first`, a negative index into the training part, it starts there, and repeats the
        training part alone."""
        (tx, noise), model = self._loop, self.model
        kept = len(tx) - self._recording.samples
        origin, length = (kept, len(tx)) if first is None else (kept + first, kept)
        for start in range(0, samples, BLOCK_SAMPLES):
            n = np.arange(start - model.behind, min(start + BLOCK_SAMPLES, samples) + model.ahead)
            laps, place = np.divmod(origin + n, length)
            fade = self._fade(laps, place, length, last=(origin + samples - 1) // length)
            sent = send((tx[place].T * fade).T, n)
            own = slice(model.behind, len(n) - model.ahead)
            rx = self._recording.alignment.dc + model.interference(sent) + noise[place[own]]
            if reflect:
                rx += model.reflected(sent, reflect(model.amplified(sent), n[own]))
            yield Emission(sent[own], rx, noise[place[own]])

    @staticmethod
    def _fade(laps: Codes, place: Codes, length: int, last: int) -> np.ndarray:
        rising = np.where(laps > 0, ramp(place), 1.0)
        falling = np.where(laps < last, ramp(length - 1 - place), 1.0)
        return rising * falling

    @cached_property
    def _loop(self) -> tuple[Samples, Samples]:
        """tx, and the noise of each sample."""
        recording, model = self._recording, self.model
        kept = recording.training.part(-KEPT_TRAINING, None)
        tx, noise = Pair.joined([kept, *recording.scored()])
        for start in range(model.behind, len(tx) - model.ahead, BLOCK_SAMPLES):
            known = model.interference(
                tx[start - model.behind : start + BLOCK_SAMPLES + model.ahead]
            )
            noise[start:][: len(known)] -= known + recording.alignment.dc
        # The samples at the ends lack the tx around them, and borrow their neighbours' noise.
        ends = [(model.behind, model.ahead), (0, 0)][: noise.ndim]
        noise[:] = np.pad(noise[model.behind : len(tx) - model.ahead], ends, "reflect")
        return tx, noise


def _left(
    model: PolynomialModel | WiredModel, pair: Pair, *rivals: PolynomialModel | WiredModel
) -> float:
    """The power that it leaves of the samples that all the `rivals` explain."""
    first = max(each.behind for each in rivals)
    stop = len(pair.tx) - max(each.ahead for each in rivals)
    explained = model.interference(pair.tx[first - model.behind : stop + model.ahead])
    return power(pair.rx[first:stop] - explained)
