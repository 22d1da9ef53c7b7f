"""Made-up codes that reach what real signals seldom do."""

from collections.abc import Callable, Sequence
from itertools import product

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.fixed.format import Format

Draw = Callable[[np.random.Generator, Format, tuple[int, ...]], Codes]


def corners(fmt: Format) -> list[int]:
    """The ends of the range, zero, one, one half, and their neighbours."""
    one = 1 << max(fmt.frac, 0)
    codes = {fmt.low, fmt.low + 1, fmt.high - 1, fmt.high, 0}
    codes |= {sign * size for sign in (1, -1) for size in (1, 3, one >> 1, one)}
    return sorted(code for code in codes if fmt.low <= code <= fmt.high)


def corner_codes(rng: np.random.Generator, fmt: Format, shape: tuple[int, ...]) -> Codes:
    return rng.choice(np.array(corners(fmt), dtype=np.int64), shape)


def random_codes(rng: np.random.Generator, fmt: Format, shape: tuple[int, ...]) -> Codes:
    """Codes of every length. Some end in a run of zeros, which makes ties and exact results."""
    codes = rng.integers(fmt.low, fmt.high, shape, endpoint=True)
    codes >>= rng.integers(0, fmt.width, shape) * (rng.random(shape) < 0.75)
    zeros = rng.integers(0, fmt.width, shape) * (rng.random(shape) < 0.25)
    return (codes >> zeros) << zeros


def corner_table(rng: np.random.Generator, formats: Sequence[Format], limit: int) -> Codes:
    """Rows of corner values, a column for each format: every combination if `limit` allows, and
    otherwise every combination of the ends of the ranges, then random ones."""
    every = [corners(fmt) for fmt in formats]
    if np.prod([float(len(codes)) for codes in every]) <= limit:
        return np.array(list(product(*every)), dtype=np.int64)
    ends = np.array(list(product(*((fmt.low, fmt.high) for fmt in formats))), dtype=np.int64)
    rest = max(limit - len(ends), 0)
    mixed = np.stack([corner_codes(rng, fmt, (rest,)) for fmt in formats], axis=1)
    return np.concatenate([ends, mixed])[:limit]
