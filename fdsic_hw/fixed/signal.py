"""Named signals: storage with a format. Every write is a rounding point."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.base.compiling.jit import inline, inline_methods
from fdsic_hw.fixed.format import Format, Overflow, Rounding
from fdsic_hw.fixed.value import Complex, Real
from fdsic_hw.fixed.word import (
    any_lane,
    fetch,
    lane_sum,
    like,
    select,
    shortened,
    spans,
    store,
    within,
)

_TOWARD_ZERO = int(Rounding.TOWARD_ZERO)
_HALF_UP = int(Rounding.HALF_UP)
_HALF_EVEN = int(Rounding.HALF_EVEN)


@inline
def round_code(value: Real, frac: int, rounding: int, short: bool = False) -> int:
    """The code of `value` at `frac` fraction bits: add a bias, then drop the low bits."""
    code = value.code << max(frac - value.frac, 0)
    drop = max(value.frac - frac, 0)
    unit = like(code, 1) << drop
    dropped = unit - 1
    bias = like(code, 0)
    if rounding == _HALF_EVEN:
        bias = (dropped >> 1) + ((code >> drop) & dropped & 1)
    elif rounding == _HALF_UP:
        bias = unit >> 1
    elif rounding == _TOWARD_ZERO:
        bias = select(code < 0, dropped, bias)
    return shortened(code + bias, short) >> drop


@inline_methods
class Signal(NamedTuple):
    """Real words of one format."""

    cells: Codes  # the codes, and after them the count of overflows
    frac: int
    low: int
    high: int
    rounding: int
    wraps: bool
    short: bool  # all that is written to it fits a single word before it is rounded
    word: int  # its type is the kind of word that arithmetic on this signal uses

    def zero(self) -> Real:
        return Real(like(self.word, 0), self.frac)

    def one(self) -> Real:
        return Real(like(self.word, 1), 0)

    def spans(self, first: int, stop: int) -> Iterable[int]:
        """`range(first, stop)` for a loop whose steps are independent. See `word.spans`."""
        return spans(self.word, first, stop)

    def read(self, index: int) -> Real:
        return Real(fetch(self.word, self.cells, index), self.frac)

    def write(self, index: int, value: Real) -> Real:
        """Round `value`, saturate or wrap it, store it, and return what was stored."""
        code = within(index, round_code(value, self.frac, self.rounding, self.short))
        outside = (code < self.low) | (code > self.high)
        if any_lane(outside):
            self.cells[-1] += lane_sum(outside)
            if self.wraps:
                code = ((code - self.low) & (self.high - self.low)) + self.low
            else:
                code = select(outside, select(code < 0, self.low, self.high), code)
        return Real(store(self.word, self.cells, index, code), self.frac)

    def write_quotient(self, index: int, value: Real, above: int, below: int) -> Real:
        """The size of `value` is above / below, which only the coverage looks at."""
        return self.write(index, value)

    def saturate(self, index: int, where: int, negative: int) -> Real:
        """Store an end of the range where `where` holds, and count that as an overflow."""
        self.cells[-1] += lane_sum(where)
        code = select(where, select(negative, self.low, self.high), self.read(index).code)
        return Real(store(self.word, self.cells, index, code), self.frac)

    def delay(self, first: int, length: int) -> None:
        """Move a delay line on by one place. Its newest word, at `first`, is then written."""
        for index in range(first + length - 1, first, -1):
            self.cells[np.uintp(index)] = self.cells[np.uintp(index - 1)]


@inline_methods
class ComplexSignal(NamedTuple):
    """Complex words of one format."""

    parts: Signal  # `size` real parts, then `size` imaginary parts
    size: int

    def zero(self) -> Complex:
        return Complex(self.parts.zero(), self.parts.zero())

    def spans(self, first: int, stop: int) -> Iterable[int]:
        return self.parts.spans(first, stop)

    def read(self, index: int) -> Complex:
        return Complex(self.parts.read(index), self.parts.read(self.size + index))

    def write(self, index: int, value: Complex) -> Complex:
        return Complex(
            self.parts.write(index, value.re), self.parts.write(self.size + index, value.im)
        )

    def delay(self, first: int, length: int) -> None:
        self.parts.delay(first, length)
        self.parts.delay(self.size + first, length)


def make_signal(cells: Codes, fmt: Format, word: int, short: bool = False) -> Signal:
    wraps = fmt.overflow is Overflow.WRAP
    return Signal(cells, fmt.frac, fmt.low, fmt.high, int(fmt.rounding), wraps, short, word)
