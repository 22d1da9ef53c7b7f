"""Steps and ramps in what a tracker saw, told apart from noise and from a channel that wanders."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Floats, Samples
from fdsic_hw.inputs.diagnosis.track import Sight, Tracker

_STEP_SIGMAS = 6.0
# A ramp must vary this many times as much as all else, in both parts of a complex quantity. A
# channel that wanders does not keep to one line, nor to one part.
_RAMP_DOMINANCE = 30.0
_LEAST_SIGHTS = 8
_ZOOM = 16
_AROUND = 4  # blocks on each side that show how the channel wanders just there

Run = Sequence[Sight]
Quantity = Callable[[Run], tuple[Samples, Floats]]
"""Complex values along a run, and their standard errors. A ramp is in the real part."""


def delays(run: Run) -> tuple[Samples, Floats]:
    return np.array([s.delay + 1j * s.tilt for s in run]), np.array([s.delay_error for s in run])


def phases(run: Run) -> tuple[Samples, Floats]:
    """The phase in radians, with the level in nepers as its imaginary part."""
    gains = np.array([s.gain for s in run])
    values = np.unwrap(np.angle(gains)) + 1j * np.log(np.abs(gains))
    return values, np.array([s.gain_error for s in run])


class Jump(NamedTuple):
    before: Sight
    after: Sight
    size: complex


class Ramp(NamedTuple):
    slope: float  # a sample
    steady: bool


def steps(tracker: Tracker, run: Run, quantity: Quantity, least: float) -> Iterator[Jump]:
    """Where the quantity changes by `least` or more, and by far more than it usually does."""
    if len(run) < 4:
        return
    (values, errors), gaps = quantity(run), np.diff([s.start for s in run])
    slope = float(np.median(np.diff(values.real) / gaps))
    sizes = np.abs(np.diff(values) - slope * gaps)
    # A channel wanders further in a longer gap, and a slope that is a little off adds up.
    usual = np.median(sizes) * np.maximum(gaps / np.median(gaps), 1.0)
    # A block with a step inside fits badly, and must not hide the step behind its own error.
    errors = np.minimum(errors, np.maximum(np.r_[errors[1:], 0], np.r_[0, errors[:-1]]))
    spread = np.sqrt(usual**2 + errors[1:] ** 2 + errors[:-1] ** 2)
    odd = np.r_[False, sizes > np.maximum(_STEP_SIGMAS * spread, least / 2), False]
    for first, last in np.flatnonzero(np.diff(odd)).reshape(-1, 2):
        # The blocks next to a step may hold a little of it.
        ends = run[max(first - 1, 0)], run[min(last + 1, len(run) - 1)]
        step = _zoomed(tracker, *ends, quantity, slope)
        # One odd block is no step, although the channel has wandered on meanwhile.
        around = np.r_[sizes[max(first - _AROUND, 0) : first], sizes[last : last + _AROUND]]
        wander = max(np.median(sizes), np.median(around)) * np.sqrt(last - first + 2)
        if abs(step.size) >= max(least, _STEP_SIGMAS / 2 * wander):
            yield step


def _zoomed(tracker: Tracker, a: Sight, b: Sight, quantity: Quantity, slope: float) -> Jump:
    """Close in on a step that lies in a gap between blocks."""
    while (gap := b.start - a.start) > 8 * tracker.size:
        starts = np.linspace(a.start, b.start, min(gap // tracker.size, _ZOOM) + 1).astype(int)
        run = [a, *tracker.follow(starts[1:-1].tolist(), a.delay), b]
        sizes = np.diff(quantity(run)[0]) - slope * np.diff([s.start for s in run])
        at = int(np.abs(sizes).argmax())
        a, b = run[max(at - 1, 0)], run[min(at + 2, len(run) - 1)]
        if b.start - a.start > gap * 3 // 4:  # tx is silent there
            break
    return Jump(a, b, complex(np.diff(quantity([a, b])[0])[0] - slope * (b.start - a.start)))


def ramp(runs: Sequence[Run], quantity: Quantity, known: float = 0.0) -> Ramp:
    """One slope through all the runs, each at a level of its own. `known` was taken out before."""
    times, values, weights = [], [], []
    for run in filter(None, runs):
        (value, errors), time = quantity(run), np.array([s.start for s in run], dtype=float)
        weight = 1 / (errors**2 + np.median(errors) ** 2)
        times.append(time - np.average(time, weights=weight))
        values.append(value - np.average(value, weights=weight))
        weights.append(weight)
    if all(len(time) < 2 for time in times):
        return Ramp(known, False)
    time, value, weight = map(np.concatenate, (times, values, weights))
    extent = weight @ time**2
    slope = float(weight @ (time * value.real) / extent)
    rest = weight @ np.abs(value - slope * time) ** 2
    enough = len(time) - len(times) >= _LEAST_SIGHTS
    return Ramp(known + slope, enough and (known + slope) ** 2 * extent > _RAMP_DOMINANCE * rest)
