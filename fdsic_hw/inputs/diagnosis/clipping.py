"""Samples that a converter cut off, told from the peak of a signal that keeps coming back to it."""

from collections.abc import Iterator
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from fdsic_hw.base.arrays import Codes, Floats, Samples

_LEAST_CLIPPED = 6
_ROUNDING = 1e-6  # of the peak: values as close as this are one, even in single precision
_NARROW, _SLOPE_LEVELS = 1 / 5, 6
_HEAD = 4096  # samples that show whether a signal is a short loop
_LEAST_IN_A_LOOP, _MOSTLY = 3, 0.9
_ROUND = 0.025  # a tone in 8 bits keeps its magnitude within this share


def clipped(samples: Samples) -> int:
    """How many samples pile up on the highest or lowest value of I or Q."""
    piled = np.zeros(len(samples), dtype=bool)
    parts = samples.real, samples.imag
    rails = [(part.max(), part.min()) for part in parts]
    limit = max(max(highest, -lowest) for highest, lowest in rails)
    in_a_loop = _cuts_a_loop(samples[:_HEAD], limit)
    for part, other, (highest, lowest) in zip(parts, parts[::-1], rails, strict=True):
        if highest - lowest <= _ROUNDING * limit:
            continue  # it holds nothing but rounding
        for rail in (highest, lowest):
            on_rail = part == rail
            if (in_a_loop and abs(rail) == limit) or _is_cut(part, other, on_rail, limit):
                piled |= on_rail
    return int(piled.sum())


def _is_cut(part: Floats, other: Floats, on_rail: NDArray[np.bool_], limit: float) -> bool:
    # A loop repeats its peak too, but as one value.
    beside = other[on_rail] / limit
    if _levels(beside).max() + 1 < _LEAST_CLIPPED:
        return False
    # A coarse converter has many samples on its top code, but more on the next.
    if len(beside) <= 2 * next(_counts_below(part, on_rail)):
        return False
    # A rounded tone lingers on its top code, 2.4 times as long as on the next. But there it has
    # one phase, and the next six codes hold sqrt(7) - 1 times as many samples.
    visits = np.count_nonzero(on_rail[1:] > on_rail[:-1])
    if visits < _LEAST_CLIPPED or beside.std() > _NARROW * np.ptp(other) / limit / 2:
        return True
    return len(beside) > sum(islice(_counts_below(part, on_rail), _SLOPE_LEVELS))


def _counts_below(part: Floats, on_rail: NDArray[np.bool_]) -> Iterator[int]:
    """How many samples lie on each value, from the one next to the rail inwards."""
    highest, rest = part[on_rail.argmax()] == part.max(), ~on_rail
    extreme, start = (np.max, -np.inf) if highest else (np.min, np.inf)
    while True:
        on_level = part == extreme(part, where=rest, initial=start)
        rest &= ~on_level
        yield int(on_level.sum())


def _cuts_a_loop(samples: Samples, limit: float) -> bool:
    """A short loop has few samples to cut. Three that share the limit are enough, if they are no
    mirror images of each other, and its other values hardly ever coincide."""
    sizes = np.abs([samples.real, samples.imag]) / (limit or 1.0)
    levels = _levels(sizes.ravel()).reshape(2, -1)
    larger, smaller = levels.max(axis=0), levels.min(axis=0)
    _, first = np.unique(larger * levels.size + smaller, return_index=True)
    on_rail = sizes.max(axis=0)[first] == 1
    rest = larger[first][~on_rail]
    return bool(
        len(first) <= len(samples) / 2
        and on_rail.sum() >= _LEAST_IN_A_LOOP
        and len(np.unique(rest)) >= _MOSTLY * len(rest)
        and np.ptp(np.hypot(*sizes)) > _ROUND
    )


def _levels(values: Floats) -> Codes:
    """The rank of each among the different values. Those that differ only by rounding share one."""
    cells = np.unique(np.rint(values / _ROUNDING), return_inverse=True)
    ranks: Codes = np.r_[0, np.cumsum(np.diff(cells[0]) > 1)][cells[1]]
    return ranks
