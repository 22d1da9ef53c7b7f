"""Trouble at either end of a recording, where too few blocks lie beyond it to show a step.

A static model is fitted just inside each end, and the samples outside are judged one by one.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from fdsic_hw.base.arrays import Floats, Samples
from fdsic_hw.inputs.diagnosis.changes import Run
from fdsic_hw.inputs.diagnosis.echo import REACH
from fdsic_hw.inputs.diagnosis.slips import PLACE
from fdsic_hw.inputs.diagnosis.track import Tracker
from fdsic_hw.inputs.fit.bases import Amplifier
from fdsic_hw.inputs.fit.least_squares import Equations
from fdsic_hw.inputs.fit.structure import Structure
from fdsic_hw.inputs.likeness import CONVINCING
from fdsic_hw.inputs.recording import Fault

_END_BLOCKS = 4
_LEAST_FITTED, _USUAL_FITTED, _MOST_FITTED = 128, 512, 2048
_REACH = 2 * REACH
_WINDOWS = [range(-_REACH, _REACH + 1), *[range(-1, 2)] * 3]
_TAPS = np.array([*(tap for window in _WINDOWS for tap in window), 0])  # the constant's is last
_SLIGHT = 1e-3  # of the echo's power: no model is trusted beyond this
_NO_ECHO = 0.25  # where the model leaves this share, there is too little to miss
_ODD = 6.0  # times the expected miss
_ABRUPT, _ONSET, _LEAD = 10.0, 16, 64  # so many samples miss 10 times as much as so many before
_LEAST_ONSET = 4  # fewer must miss as much in all, since one may be a peak


def seams(
    tracker: Tracker, sights: Run, named: Sequence[Fault], names: tuple[str, str]
) -> Iterator[Fault]:
    """At most one for each end. An end that a `named` fault may explain is passed over."""
    if any(fault.sample is None or fault.kind == "lost" for fault in named):
        return
    for last in (False, True):
        if not (found := _odd_samples(tracker, sights, named, last)):
            continue
        place = found.start if last else found.stop
        text = (
            f"{names[1]} has a seam near its {'end' if last else 'start'}: {len(found):,} "
            f"sample{'s' * (len(found) > 1)} {'from' if last else 'before'} sample {PLACE} "
            f"miss{'es' * (len(found) == 1)} the echo of {names[0]}, as at a slip or a join of two "
            f"recordings; cut that end off both signals, and {2 * _REACH} samples more"
        )
        yield Fault("seam", "rx", place, len(found), text)


def _odd_samples(tracker: Tracker, sights: Run, named: Sequence[Fault], last: bool) -> range | None:
    """Of rx, at its first or its last end."""
    length = tracker.stop - tracker.first
    judged = min(_END_BLOCKS * tracker.size, length // 4)
    fitted = min(max(4 * tracker.size, _USUAL_FITTED), _MOST_FITTED, length - 2 * judged)
    # The blocks at the very end may be those that slipped.
    inner = [s for s in sights if tracker.first + judged <= s.start <= tracker.stop - judged]
    if fitted < _LEAST_FITTED or not inner:
        return None
    lag, count = round(inner[-1 if last else 0].delay), judged + fitted
    first, stop = max(lag, 0), min(len(tracker.pair.rx), len(tracker.pair.tx) + lag)
    start = stop - count if last else first
    places = [(fault.sample or 0) + lag * (fault.signal == "tx") for fault in named]
    if stop - first < count or any(p >= start if last else p <= start + count for p in places):
        return None

    # A far end, or whatever else comes and goes along the recording, may come at its end too.
    least, most = np.quantile([sight.unexplained for sight in inner], [0.1, 0.97])
    inside = slice(0, fitted) if last else slice(judged, count)
    samples, outwards = range(start, start + count), 1 if last else -1
    misses = _misses(tracker, samples, lag, inside, most - least + _SLIGHT)
    run = _oddest(misses[::outwards], fitted, tracker.band)
    return run and samples[::outwards][run][::outwards]


def _misses(tracker: Tracker, samples: range, lag: int, inside: slice, doubt: float) -> Floats:
    """What a model that is fitted `inside` leaves of each sample, over what it should leave.
    `doubt` is a share of the echo's power that it is allowed besides."""
    tx = tracker.sent(samples.start - lag - _REACH, len(samples) + 2 * _REACH)
    rx, size = tracker.received(samples.start, len(samples)), np.abs(tx)
    peak = float(size[_REACH:][inside].max())
    if not peak or not rx[inside].var():
        return np.zeros(len(rx))
    structure = Structure.of(Amplifier(3, peak=peak), _WINDOWS, offset=True)
    columns = structure.columns(structure.terms(tx))
    equations, level = Equations.on(columns[:, inside], rx[inside]), float(rx[inside].var())

    every = list(range(equations.size))
    if equations.left(every, equations.solve()) > _NO_ECHO * level * equations.rows:
        return np.zeros(len(rx))

    # What the model leaves grows with tx, which may have been weaker where it was fitted.
    around = np.convolve(size**2, np.ones(2 * _REACH + 1), "valid")
    louder = np.maximum(around / around[inside].mean(), 1.0)

    def judged(used: NDArray[np.intp], rows: slice) -> Floats:
        miss, expected = _predicted(equations, used, columns[used, rows], rx[rows], level)
        echo = np.maximum(np.abs(rx[rows] - miss - rx[inside].mean()) ** 2, level)
        found: Floats = np.abs(miss) ** 2 / (expected * louder[rows] + doubt * echo)
        return found

    # Beyond its ends tx was silent, or else it went on unrecorded. The better guess counts.
    misses = judged(np.array(every), slice(None))
    for row in (*range(_REACH), *range(len(rx) - _REACH, len(rx))):
        read = samples.start + row - lag - _TAPS
        known = np.flatnonzero((read >= 0) & (read < len(tracker.pair.tx)))
        if len(known) < len(_TAPS) and misses[row] > 1:
            misses[row] = min(misses[row], judged(known, slice(row, row + 1))[0])
    # The polynomial says nothing of a peak beyond those that it was fitted to.
    misses[np.convolve(size > peak, np.ones(5), "same")[_REACH:-_REACH] > 0] = 1.0
    return misses


def _predicted(
    equations: Equations, used: NDArray[np.intp], columns: Samples, rx: Samples, level: float
) -> tuple[Samples, Floats]:
    """The miss of each sample, and the power that is expected of it: the fit's own noise, and the
    more of it the less the sample is like those that were fitted."""
    listed, rows = used.tolist(), equations.rows
    noise = max(equations.left(listed, equations.solve(listed)), 0.0) / (rows - len(used))
    noise = max(noise, _SLIGHT**2 * level)
    # As if any one column might carry the whole echo.
    ridge = noise / (level * rows)
    gram = equations.gram[np.ix_(used, used)]
    scale = np.sqrt(np.diag(gram).real)
    scaled = columns.conj() / scale[:, None]
    balanced = gram / np.outer(scale, scale) + ridge * np.eye(len(used))
    leverage = np.sum(scaled.conj() * np.linalg.solve(balanced, scaled), axis=0).real
    return rx - equations.solve(listed, ridge) @ columns, noise * (1 + leverage)


def _oddest(misses: Floats, fitted: int, band: float) -> slice | None:
    """The run that misses most, if chance cannot explain it. The fitted samples come first."""
    sums = np.r_[0, np.cumsum(np.minimum(misses[fitted:], 4 * _ODD) - _ODD)]
    stop = int(np.argmax(sums - np.minimum.accumulate(sums)))
    run = slice(fitted + int(np.argmin(sums[: stop + 1])), fitted + stop)
    if not len(odd := misses[run]):
        return None
    # So many independent values of noise reach this mean once in e^evidence tries.
    mean, values = float(odd.mean()), max(len(odd) * band, 1.0)
    evidence = values * (mean - 1 - math.log(mean))
    # A channel that wanders leaves the fit by degrees.
    onset = odd[:_ONSET].sum() / np.clip(len(odd), _LEAST_ONSET, _ONSET)
    abrupt = onset > _ABRUPT * misses[run.start - _LEAD : run.start].mean()
    return run if evidence > CONVINCING and abrupt else None
