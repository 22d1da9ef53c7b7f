"""One delay for each of several transmitters, found from the training part alone."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Samples, by_antenna, from_antennas
from fdsic_hw.inputs.alignment.align import correlation_peak, overlap
from fdsic_hw.inputs.alignment.delay import POOR_CORRELATION, find_delay
from fdsic_hw.inputs.fit.bases import DIRECT, IMAGE, THIRD, Amplifier
from fdsic_hw.inputs.fit.least_squares import Equations
from fdsic_hw.inputs.fit.structure import Structure, TapLine
from fdsic_hw.inputs.likeness import CONVINCING, centred, evidence, occupied, onset, power
from fdsic_hw.inputs.recording import BLOCK_SAMPLES, Pair

_WINDOWS = {DIRECT: range(-8, 17), IMAGE: range(-1, 3), THIRD: range(-2, 4)}
BEHIND, AHEAD = _WINDOWS[DIRECT][-1], -_WINDOWS[DIRECT][0]
_STRETCHES, _STRETCH = 8, 2048
_SEARCHED, _BEAMS_SEARCHED = 1 << 16, 1 << 20
_LEAST_OWN, _MOST_OWN = 0.01, 0.98  # of its power, in a transmitter that is related to others


class Heard(NamedTuple):
    """Where a transmitter is heard best."""

    lag: int
    receiver: int
    correlation: float  # 0 if no echo of it was found


class Echoes:
    """A small static model of every echo in aligned signals. It is fitted to stretches from all
    over them, in which a beam may have moved."""

    def __init__(self, pair: Pair) -> None:
        tx = by_antenna(pair.tx)
        self._peaks = [float(np.abs(x).max()) or 1.0 for x in tx]
        self._lines = [TapLine(term, taps) for term, taps in _WINDOWS.items()]
        lines = [line._replace(input=t) for t in range(len(tx)) for line in self._lines]
        whole = Structure([Amplifier(2)] * len(tx), lines, BEHIND, AHEAD, offset=True)
        equations = Equations(sum(len(line.taps) for line in lines) + 1, pair.antennas.rx)
        size = max(min(_STRETCH, len(pair.tx) // _STRETCHES), min(len(pair.tx), _STRETCH // 4))
        for start in np.linspace(0, len(pair.tx) - size, min(_STRETCHES, len(pair.tx) // size)):
            sent, heard = pair.part(int(start), int(start) + size)
            columns = whole.columns(whole.terms(sent / np.squeeze(self._peaks)))
            equations.add_rows([*columns, *by_antenna(whole.explained(heard))])
        weights = equations.solve_each().T
        self._weights = weights[:, :-1].reshape(len(weights), len(tx), -1)
        self.offsets: tuple[complex, ...] = tuple(weights[:, -1].tolist())

    def of(self, tx: Samples, t: int, r: int) -> Samples:
        """What receiver r hears of transmitter t, which sends `tx` between silences."""
        one = Structure([Amplifier(2)], self._lines, BEHIND, AHEAD)
        padded = np.pad(tx / self._peaks[t], (BEHIND, AHEAD))
        starts, size = range(0, len(tx), BLOCK_SAMPLES), BLOCK_SAMPLES + BEHIND + AHEAD
        return np.concatenate([one.predict(self._weights[r, t], padded[i:][:size]) for i in starts])


def stacked(signals: Sequence[Samples], lags: Sequence[int]) -> Samples:
    """A copy with a column for each, in which all have the largest of the `lags`."""
    late = [x[max(lags) - lag :] for x, lag in zip(signals, lags, strict=True)]
    length = min(map(len, late))
    return np.stack([x[:length] for x in late], axis=1) if len(late) > 1 else late[0].copy()


def find_delays(tx: Sequence[Samples], rx: Samples, train: float) -> list[Heard]:
    """A transmitter that the others drown is looked for in what their echoes leave."""
    found = [_best(x, rx, train) for x in tx]
    clear = [t for t, heard in enumerate(found) if heard.correlation >= POOR_CORRELATION]
    ranked = sorted(range(len(tx)), key=lambda t: -found[t].correlation)
    placed = clear or ranked[:1]
    for t in (t for t in ranked if t not in placed):
        lags = [found[other].lag for other in placed]
        found[t] = _beneath(tx[t], stacked([tx[other] for other in placed], lags), rx, lags, train)
        placed = [*placed, t]
    return [_apart(tx, t, rx, train, heard) for t, heard in enumerate(found)]


def _apart(tx: Sequence[Samples], t: int, rx: Samples, train: float, heard: Heard) -> Heard:
    """A transmitter that sends what others do finds their paths too. What it alone sends, as a beam
    moves, finds only its own."""
    if len(tx) == 1:
        return heard
    start, late = max(-heard.lag, 0), rx[max(heard.lag, 0) :]
    count = min(int(min(len(late), *(len(x) - start for x in tx)) * train), _BEAMS_SEARCHED)
    if count < _STRETCH // 4:
        return heard
    others = [centred(x[start:][:count]) for x in tx]
    whole = others.pop(t)
    own = whole - np.linalg.lstsq(np.transpose(others), whole)[0] @ others
    if not _LEAST_OWN * power(whole) < power(own) < _MOST_OWN * power(whole):
        return heard
    peaks = [correlation_peak(own, centred(each[:count])) for each in by_antenna(late)]
    r, (later, correlation) = max(enumerate(peaks), key=lambda each: each[1].correlation)
    sure = evidence(1 - correlation**2, count * occupied(own)) > CONVINCING + math.log(count)
    return heard._replace(lag=heard.lag + later, receiver=r) if sure else heard


def _best(tx: Samples, rx: Samples, train: float) -> Heard:
    peaks = [find_delay(Pair(tx, heard), train) for heard in by_antenna(rx)]
    found = (Heard(lag, r, correlation) for r, (lag, correlation) in enumerate(peaks))
    return max(found, key=lambda heard: heard.correlation)


def _beneath(tx: Samples, others: Samples, rx: Samples, lags: list[int], train: float) -> Heard:
    """Within 32,768 samples of the others."""
    lag, found = max(lags), [Heard(max(lags), 0, 0.0)]
    shared, own = overlap(others, rx, lag), tx[max(-lag, 0) :]
    stop = int(min(len(shared.tx), len(own)) * train)
    start = onset(own[:stop])
    pair, own = shared.part(start, min(start + _SEARCHED, stop)), own[start:stop][:_SEARCHED]
    if len(own) < _STRETCH // 4:
        return found[0]
    pair = Pair(pair.tx, from_antennas(list(map(centred, by_antenna(pair.rx)))))
    echoes, values = Echoes(pair), len(own) * occupied(own)
    for r, heard in enumerate(by_antenna(pair.rx)):
        left = heard - sum(echoes.of(x, t, r) for t, x in enumerate(by_antenna(pair.tx)))
        left[:BEHIND] = left[-AHEAD:] = echoes.offsets[r]
        later, correlation = correlation_peak(own, left)
        if evidence(1 - correlation**2, values) > CONVINCING + math.log(len(own)):
            share = float(np.var(left)) / power(heard)
            found.append(Heard(lag + later, r, correlation * math.sqrt(share)))
    return max(found, key=lambda heard: heard.correlation)
