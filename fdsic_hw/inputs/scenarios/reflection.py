"""A further path from each antenna to each receiver: one that appears, or one that drifts."""

import math
from itertools import repeat

import numpy as np

from fdsic_hw.base.arrays import Codes, Samples, by_antenna, from_antennas, from_pairs
from fdsic_hw.inputs.scenarios.catalogue import Condition
from fdsic_hw.inputs.scenarios.radio import Radio
from fdsic_hw.inputs.scenarios.replay import Reflect
from fdsic_hw.inputs.synthetic.transceiver import Drift

# What drifts of the paper's channel: the later taps, and the scattered part of the first.
_DRIFTING_DB = -17.0


def reflection(
    radio: Radio, condition: Condition, onset: int, rng: np.random.Generator
) -> Reflect | None:
    """The transmitters share its power at a receiver, and each pair has taps of its own."""
    beta = None if radio.synthetic else condition.beta  # the transceiver drifts by itself
    if beta is None and condition.jump_db is None:
        return None
    sent, heard = by_antenna(radio.recent.tx), radio.amplitudes
    rngs = iter([rng, *rng.spawn(len(sent) * len(heard) - 1)])
    paths = [
        [_Path(radio.lags, tx, beta, condition.jump_db, onset, next(rngs)) for tx in sent]
        for _ in heard
    ]
    # What an antenna sends has the power of a capture's first echo, or of a transceiver's own.
    first = radio.tx_amplitudes[0] if radio.synthetic and len(sent) > 1 else heard[0]
    shares = np.array([[own / first / math.sqrt(len(sent))] for own in heard])

    def reflect(amplified: Samples, n: Codes) -> Samples:
        echoes = [[*map(_Path.echo, own, by_antenna(amplified), repeat(n))] for own in paths]
        return from_antennas(np.sum(echoes, axis=1) * shares)

    return reflect


class _Path:
    def __init__(
        self,
        lags: range,
        tx: Samples,
        beta: float | None,
        jump_db: float | None,
        onset: int,
        rng: np.random.Generator,
    ) -> None:
        self._lags, self._onset, self._drifts = lags, onset, beta is not None
        self._line: Samples = np.zeros(lags.stop - 1, dtype=np.complex128)
        parts = 2 * len(lags)
        share = np.full(parts, 10 ** (_DRIFTING_DB / 10) / parts)
        self._drift = Drift(rng, np.zeros(parts), share, beta or 1.0)
        self._taps = from_pairs(self._drift.hold(1).reshape(-1, 2))
        if jump_db is not None:
            gain = np.linalg.norm(np.convolve(tx, self._taps)) / np.linalg.norm(tx)
            self._taps = self._taps * (10 ** (jump_db / 20) / gain)

    def echo(self, amplified: Samples, n: Codes) -> Samples:
        if self._drifts:  # away from where the capture was recorded
            taps = from_pairs(self._drift.advance(len(n)).reshape(len(n), -1, 2)) - self._taps
        else:
            taps = np.outer(n >= self._onset, self._taps)
        line = np.concatenate([self._line, amplified])
        self._line = line[len(n) :]
        delayed = np.array([line[len(self._line) - lag :][: len(n)] for lag in self._lags])
        echo: Samples = np.sum(taps * delayed.T, axis=1)
        return echo
