"""A capture as a radio that can send something else, and for longer.

A generous static model is fitted to the training part. What it leaves of each recorded rx sample
counts as noise, and stays. A replayed rx is that noise, plus the model's answer to the new tx, so
it is the recorded rx wherever tx is the recorded one.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from fdsic_hw.base.arrays import Codes, Samples
from fdsic_hw.inputs.fit.bases import Amplifier
from fdsic_hw.inputs.fit.least_squares import Equations
from fdsic_hw.inputs.fit.structure import Structure
from fdsic_hw.inputs.recording import BLOCK_SAMPLES, Emission, Pair, Recording
from fdsic_hw.inputs.scenarios.timeline import ramp
from fdsic_hw.inputs.synthetic.source import Send

_ORDERS, _TERMS = 4, 5  # x, conj(x), and orders 3, 5 and 7
_MOST_MARGIN = 8  # taps on each side of the canceller's
_ROWS_PER_WEIGHT = 20
_FIT_SAMPLES = 1 << 15
KEPT_TRAINING = 1 << 20


class StaticModel:
    """A memory polynomial with an image term, and taps to spare on both sides of the window."""

    def __init__(self, training: Pair, taps: int) -> None:
        tx, rx = training.part(-_FIT_SAMPLES, None)
        spare = (len(tx) // (_ROWS_PER_WEIGHT * _TERMS) - taps) // 2
        self.ahead = min(max(spare, 0), _MOST_MARGIN)
        self.behind = taps - 1 + self.ahead
        window = range(-self.ahead, self.behind + 1)
        self._basis = Amplifier(_ORDERS, peak=float(np.abs(tx).max()))
        self._structure = Structure.of(self._basis, [window] * _TERMS)
        equations = Equations.of(self._structure, [Pair(tx, rx)])
        self._weight, gram, lags = equations.solve(), equations.gram, len(window)

        self.strongest = int(np.argmax(np.abs(gram[self.ahead :][:taps, -1])))
        # Each term's taps, projected on the linear ones, give the amplifier without the channel.
        weight = self._weight.reshape(_TERMS, lags)
        self._amplifier = weight @ (weight[0].conj() @ gram[:lags, :lags])
        self._amplifier *= np.linalg.norm(rx) / (np.linalg.norm(self.amplified(tx)) or 1)

    def interference(self, tx: Samples) -> Samples:
        """For all of `tx` but its first `behind` samples and its last `ahead`."""
        return self._structure.predict(self._weight, tx)

    def amplified(self, tx: Samples) -> Samples:
        """What the antenna sends, at the power of the self-interference."""
        sent: Samples = self._amplifier @ self._basis(tx)
        return sent


class Replay:
    """The scored part, then the whole capture again and again, with a fade at each joint."""

    def __init__(self, recording: Recording, taps: int) -> None:
        self._recording = recording
        self._taps = taps

    @cached_property
    def model(self) -> StaticModel:
        tx, rx = self._recording.training.part(-_FIT_SAMPLES, None)
        return StaticModel(Pair(tx, rx - self._recording.alignment.dc), self._taps)

    def emit(self, send: Send, samples: int, first: int | None) -> Iterator[Emission]:
        """With `first`, a negative index into the training part, it starts there, and repeats the
        training part alone."""
        (tx, noise), model = self._loop, self.model
        kept = len(tx) - self._recording.samples
        origin, length = (kept, len(tx)) if first is None else (kept + first, kept)
        for start in range(0, samples, BLOCK_SAMPLES):
            n = np.arange(start - model.behind, min(start + BLOCK_SAMPLES, samples) + model.ahead)
            laps, place = np.divmod(origin + n, length)
            fade = self._fade(laps, place, length, last=(origin + samples - 1) // length)
            sent = send(tx[place] * fade, n)
            own = slice(model.behind, len(n) - model.ahead)
            rx = self._recording.alignment.dc + model.interference(sent) + noise[place[own]]
            yield Emission(sent[own], rx, noise[place[own]], model.amplified(sent[own]))

    @staticmethod
    def _fade(laps: Codes, place: Codes, length: int, last: int) -> np.ndarray:
        rising = np.where(laps > 0, ramp(place), 1.0)
        falling = np.where(laps < last, ramp(length - 1 - place), 1.0)
        return rising * falling

    @cached_property
    def _loop(self) -> tuple[Samples, Samples]:
        """tx, and the noise of each sample."""
        recording, model = self._recording, self.model
        tx, noise = np.hstack([recording.training.part(-KEPT_TRAINING, None), *recording.scored()])
        for start in range(model.behind, len(tx) - model.ahead, BLOCK_SAMPLES):
            known = model.interference(
                tx[start - model.behind : start + BLOCK_SAMPLES + model.ahead]
            )
            noise[start:][: len(known)] -= known + recording.alignment.dc
        # The samples at the ends lack the tx around them, and borrow their neighbours' noise.
        noise[:] = np.pad(
            noise[model.behind : len(tx) - model.ahead], (model.behind, model.ahead), "reflect"
        )
        return tx, noise
