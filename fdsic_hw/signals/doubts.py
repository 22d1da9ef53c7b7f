"""Signs that a capture is not what its owner thinks."""

import numpy as np

from fdsic_hw.arrays import Samples
from fdsic_hw.signals.recording import Pair

_POOR_CORRELATION = 0.3
_LEAST_CLIPPED = 6


def doubts(pair: Pair, correlation: float, names: tuple[str, str]) -> list[str]:
    """A warning for each. `pair` is aligned on the correlation peak."""
    found = []
    for name, samples in zip(names, pair, strict=True):
        if not samples.imag.any():
            found.append(f"{name} is real; if Q is stored apart, name both, as in FILE:I,Q")
        elif count := clipped(samples):
            found.append(
                f"{name} looks clipped: {count:,} samples ({count / len(samples):.2%}) sit at the "
                "limit of I or Q; record again with less gain"
            )
    if correlation < _POOR_CORRELATION:
        found.append(
            f"{names[1]} hardly follows {names[0]} (correlation {correlation:.2f}); check that "
            "they are from one recording, at one sample rate, with I and Q in the same order"
        )
    return found


def clipped(samples: Samples) -> int:
    """How many samples pile up on the highest or lowest value of I or Q."""
    piled = np.zeros(len(samples), dtype=bool)
    for part in (samples.real, samples.imag):
        for extreme, start in ((np.max, -np.inf), (np.min, np.inf)):
            on_rail = part == extreme(part)
            next_level = part == extreme(part, where=~on_rail, initial=start)
            # A repeated frame repeats its peak too, but as one value. A coarse converter has many
            # samples on its top code, but more on the next.
            distinct = len(np.unique(samples[on_rail]))
            if distinct >= _LEAST_CLIPPED and on_rail.sum() > 2 * next_level.sum():
                piled |= on_rail
    return int(piled.sum())
