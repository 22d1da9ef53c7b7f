"""The delay of rx behind tx: first among small delays, then among all.

At each delay, only samples that would lie in the training part are compared.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Samples
from fdsic_hw.inputs.alignment.align import SEARCH_SAMPLES, Peak, correlation_peak, overlap
from fdsic_hw.inputs.likeness import (
    CONVINCING,
    View,
    beat,
    best_matches,
    centred,
    clearly_better,
    evidence,
    occupied,
    onset,
    sliding,
    turns,
)
from fdsic_hw.inputs.recording import Pair

POOR_CORRELATION = 0.3
_SURE_CORRELATION = 0.9
_FAIR_CORRELATION = 0.5
_LONGEST_PROBE, _SHORTEST_PROBE = 4096, 24
_NEARBY = 32
_PEAK_SAMPLES = 1 << 15


class _Match(NamedTuple):
    peak: Peak
    shared: int  # samples that both signals hold


def find_delay(pair: Pair, train: float) -> Peak:
    """The signals of `pair` are not aligned yet, and may differ in length."""
    # At any delay that the near search can return, this much still lies inside the training part.
    head = min(int(min(map(len, pair)) * train / 2), SEARCH_SAMPLES)
    near = correlation_peak(*pair.part(0, head))
    if near.correlation >= _SURE_CORRELATION and abs(near.lag) < head // 2:
        return near
    best, bar = near, max(near.correlation, _likeness(pair, near.lag, train))
    for view in (centred, turns):
        found = _anywhere(pair, train, min(head, _LONGEST_PROBE), view)
        # Where the near search worked, it has weighed its own delays on more samples.
        new = found and (abs(found.lag) > head // 2 or near.correlation < _FAIR_CORRELATION)
        if found and new and clearly_better(found.correlation, bar):
            best, bar = found, found.correlation
        if bar >= _FAIR_CORRELATION:
            break
    return best


def nearest_peak(pair: Pair, lag: int, train: float, samples: int = _PEAK_SAMPLES) -> Peak:
    """The best delay close to `lag`, judged on so many samples."""
    tx, rx = _opening(pair, lag, train, samples)
    reach = min(_NEARBY, len(tx) // 4)
    offset, _ = beat(tx, rx)
    rx = centred(rx) * np.exp(-2j * np.pi * offset * np.arange(len(rx)))
    found = sliding(tx[reach : len(tx) - reach], rx)
    return Peak(lag + int(found.argmax()) - reach, float(found.max()))


def earliest(correlations: np.ndarray) -> int:
    """The top of the first peak that is as high as any."""
    first = int(best_matches(correlations).argmax())
    return first + int(correlations[first : first + _NEARBY].argmax())


def _anywhere(pair: Pair, train: float, size: int, view: View) -> Peak | None:
    """The start of each signal is looked for all through the other. Near the other's end the
    overlap is short, and so is the probe."""
    forward = _ladder(pair.tx, pair.rx, train, size, view)
    backward = (None if x is None else -x for x in _ladder(pair.rx, pair.tx, train, size, view))
    for lags in zip(forward, backward, strict=True):
        matches = [m for lag in lags if lag is not None and (m := _confirmed(pair, lag, train))]
        if matches:
            best = max(match.peak.correlation for match in matches)
            equal = [m for m in matches if not clearly_better(best, m.peak.correlation)]
            return max(equal, key=lambda match: match.shared).peak
    return None


def _ladder(
    leader: Samples, follower: Samples, train: float, size: int, view: View
) -> Iterator[int | None]:
    """The best lag for each length of probe, among those that no longer probe could try."""
    start, tried = onset(leader[: min(int(len(leader) * train), SEARCH_SAMPLES)]), 0
    while size >= _SHORTEST_PROBE:
        needed = math.ceil((start + size) / train)
        lags = len(follower) - needed + 1 if needed <= len(leader) else 0
        if lags > tried:
            stretch = follower[start + tried : start + lags + size - 1]
            yield tried + earliest(sliding(leader[start : start + size], stretch, view))
            tried = lags
        else:
            yield None
        size //= 2


def _confirmed(pair: Pair, lag: int, train: float) -> _Match | None:
    if _likeness(pair, lag, train) < POOR_CORRELATION:
        return None
    lag = nearest_peak(pair, lag, train, _LONGEST_PROBE).lag
    tx, rx = _opening(pair, lag, train, _LONGEST_PROBE)
    correlation = beat(tx, rx)[1]
    # A burst has fewer independent values than its length suggests. Gaussian samples give 1 here.
    envelope = np.abs(centred(tx)) ** 2
    filled = min(2 * envelope.mean() ** 2 / (np.mean(envelope**2) or 1.0), 1.0)
    chance = evidence(1 - correlation**2, len(tx) * filled * occupied(tx))
    if chance < CONVINCING + math.log(len(pair.tx) + len(pair.rx)):
        return None
    return _Match(Peak(lag, correlation), len(overlap(*pair, lag).tx))


def _likeness(pair: Pair, lag: int, train: float) -> float:
    """The correlation at a delay, whatever the carrier offset."""
    return beat(*_opening(pair, lag, train, _LONGEST_PROBE))[1]


def _opening(pair: Pair, lag: int, train: float, most: int) -> Pair:
    """The training part at a delay, from where tx begins."""
    shared = overlap(*pair, lag)
    training = shared.part(0, max(int(len(shared.tx) * train), 1))
    start = onset(training.tx[:SEARCH_SAMPLES])
    return training.part(start, start + most)
