"""Find how wide the exact intermediate results of a datapath can get.

The datapath's own source runs once, uncompiled, on words that carry the largest magnitude they
could have. So the widths follow from the code that will run, and no formula can fall out of step.

It takes one side of each branch, which must be the wider. No magnitude is below zero, so test for
the narrower side with `< 0`. `tests/models/runtime/test_probe.py` checks every datapath for this.
"""

from collections.abc import Callable
from typing import cast

from fdsic_hw.base.arrays import Codes
from fdsic_hw.fixed.format import Format
from fdsic_hw.fixed.signal import Signal, make_signal

# The sign, and a carry from a rounding bias on a branch that magnitudes do not take.
_SPARE_BITS = 2


class Probe:
    """Hands out stand-in signals, and records the bits needed on the way to each."""

    def __init__(self) -> None:
        self.bits: dict[str, int] = {}
        self.factor_bits = 0
        """Of the widest operand of a product, its sign included."""
        self._peak = 0
        self._word = _bound_type(self._see, self._see_factor)(0)

    def signal(self, name: str, fmt: Format) -> Signal:
        cells = _WorstCells(max(-fmt.low, fmt.high), lambda: self._store(name))
        return make_signal(cast(Codes, cells), fmt, self._word)

    def _see(self, magnitude: int) -> None:
        self._peak = max(self._peak, magnitude)

    def _see_factor(self, magnitude: int) -> None:
        self.factor_bits = max(self.factor_bits, magnitude.bit_length() + 1)

    def _store(self, name: str) -> None:
        self.bits[name] = max(self.bits.get(name, 0), self._peak.bit_length() + _SPARE_BITS)
        self._peak = 0


class _WorstCells:
    def __init__(self, magnitude: int, on_store: Callable[[], None]) -> None:
        self._magnitude = magnitude
        self._on_store = on_store

    def __getitem__(self, index: int) -> int:
        return self._magnitude

    def __setitem__(self, index: int, code: int) -> None:
        self._on_store()


def _bound_type(see: Callable[[int], None], see_factor: Callable[[int], None]) -> type[int]:
    def bounding(rule: Callable[[int, int], int]) -> Callable[[int, int], int]:
        def operate(a: int, b: int) -> int:
            magnitude = rule(int(a), abs(int(b)))
            see(magnitude)
            return Bound(magnitude)

        return operate

    def product(a: int, b: int) -> int:
        see_factor(max(a, b))
        return a * b

    class Bound(int):
        __add__ = __radd__ = __sub__ = __rsub__ = bounding(int.__add__)
        __mul__ = __rmul__ = bounding(product)
        __and__ = bounding(min)
        __or__ = bounding(int.__or__)
        __lshift__ = bounding(int.__lshift__)
        __rshift__ = bounding(lambda a, bits: (a >> bits) + 1)

    return Bound
