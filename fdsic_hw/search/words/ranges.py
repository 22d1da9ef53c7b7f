"""Range analysis: which of its bits each signal uses."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.fixed.format import Format
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.models.runtime.converters import Fixed
from fdsic_hw.spec import Role
from fdsic_hw.spec.model import present

_WORDS_AT_ONCE = 1 << 20


@dataclass
class Range:
    """Of a signal's codes. It travels as JSON, and ranges of several runs add up."""

    lengths: list[int] = field(default_factory=list)  # how many words need 0, 1, 2 ... bits
    peak: int = 0
    ones: int = 0  # every bit that was ever set
    overflows: int = 0

    def see(self, codes: Codes, stride: int = 1) -> None:
        """With a `stride`, `lengths` counts only every so many samples, and the extremes."""
        low, high = int(codes.min()), int(codes.max())
        peak, ones = max(high, -low), int(np.bitwise_or.reduce(codes, axis=None))
        if stride > 1:
            codes = np.append(codes[::stride], (low, high))
        lengths = np.frexp(np.where(codes < 0, ~codes, codes))[1]  # without the sign bit
        self.add(Range(np.bincount(lengths.ravel()).tolist(), peak, ones))

    def add(self, other: "Range") -> None:
        self.lengths = [a + b for a, b in zip_longest(self.lengths, other.lengths, fillvalue=0)]
        self.peak = max(self.peak, other.peak)
        self.ones |= other.ones
        self.overflows += other.overflows

    def unused_high(self, fmt: Format) -> int:
        return fmt.width - fmt.signed - (len(self.lengths) - 1)

    def row(self, name: str, fmt: Format) -> dict[str, Any]:
        """`median` and `p999` are powers of two that bound 50 % and 99.9 % of the words."""
        share = np.cumsum(self.lengths) / sum(self.lengths)
        median, most = (2.0 ** (int(np.searchsorted(share, s)) - fmt.frac) for s in (0.5, 0.999))
        return {
            "signal": name,
            "format": str(fmt),
            "peak": self.peak * 2.0**-fmt.frac,
            "median": median if self.peak else 0.0,
            "p999": most if self.peak else 0.0,
            "overflows": self.overflows,
            "unused_high_bits": self.unused_high(fmt),
            "unused_low_bits": max((self.ones & -self.ones).bit_length() - 1, 0),
        }


def merged(parts: Iterable[Mapping[str, Range]]) -> dict[str, Range]:
    total: dict[str, Range] = {}
    for part in parts:
        for name, found in part.items():
            total.setdefault(name, Range()).add(found)
    return total


def measure_ranges(fixed: Fixed, blocks: Iterable[Pair], stride: int = 1) -> dict[str, Range]:
    signals = present(fixed.machine.spec)
    watch = [name for name, info in signals.items() if info.role is not Role.OUTPUT]
    length = max(_WORDS_AT_ONCE // sum(info.count for info in signals.values()), 1)
    ranges = {name: Range() for name in signals}
    for pair in blocks:
        for start in range(0, len(pair.tx), length):
            traced = fixed.machine.run(fixed.encode(pair.part(start, start + length)), watch)
            for name, codes in traced.items():
                ranges[name].see(codes, stride)
    overflows = fixed.overflows
    for name, found in ranges.items():
        found.overflows = overflows.get(name, 0)
    return ranges
