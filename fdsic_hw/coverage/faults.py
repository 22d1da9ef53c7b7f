"""A signal that notes each special case that it meets, and gets the chosen ones wrong."""

from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from fdsic_hw.arrays import Codes
from fdsic_hw.fixed.signal import Signal, round_code
from fdsic_hw.fixed.value import Real
from fdsic_hw.fixed.word import floor_divide, like, single
from fdsic_hw.jit import called, inline, inline_methods


class Case(IntEnum):
    """A bit in a signal's masks. The imaginary part's lie PART_BITS higher."""

    # Half-way between two codes, of which the lower is even or odd. Wrong is the other code.
    TIE_EVEN = 0
    TIE_ODD = 1
    NEGATIVE_TIE_EVEN = 2
    NEGATIVE_TIE_ODD = 3
    # Beyond the range. Wrong is the other overflow mode.
    HIGH = 4
    LOW = 5
    # Wrong is zero for the first two, and the highest code for the third.
    POSITIVE_BY_ZERO = 6
    NEGATIVE_BY_ZERO = 7
    ZERO_BY_ZERO = 8
    # That rounding mode would give another code. In the order of `Rounding`.
    AS_FLOOR = 9
    AS_TOWARD_ZERO = 10
    AS_HALF_UP = 11
    AS_HALF_EVEN = 12
    # Beyond the range. Wrong is the lowest bit.
    HIGH_LOWEST_BIT = 13
    LOW_LOWEST_BIT = 14
    # The last bit of the exact value is set, and decides the code. Wrong is the other code.
    JUST_ABOVE = 15
    JUST_BELOW = 16
    # A scaled dividend that is one less, or one more, gives another code. Wrong is that code.
    DIVIDEND_LESS = 17
    DIVIDEND_MORE = 18


PART_BITS = 24
# Places in `marks`. DROPPED counts the bits that the last rounding dropped, and REST has those bits
# for each part. ABOVE and BELOW are the last division's operands, scaled to give half steps. From
# MOVED on there is a flag for each word.
MET, PLANTED, STUCK, DROPPED, REST, _, ABOVE, BELOW, MOVED = range(9)
_MOST_DROPPED = 62

_HIGH, _HIGH_LOWEST_BIT = int(Case.HIGH), int(Case.HIGH_LOWEST_BIT)
_POSITIVE_BY_ZERO, _ZERO_BY_ZERO = int(Case.POSITIVE_BY_ZERO), int(Case.ZERO_BY_ZERO)
_AS_FLOOR, _JUST_ABOVE = int(Case.AS_FLOOR), int(Case.JUST_ABOVE)
_DIVIDEND_LESS = int(Case.DIVIDEND_LESS)


@inline_methods
class FaultySignal(NamedTuple):
    """Stands in for a `Signal`. A case is met only where getting it wrong changes the code."""

    right: Signal
    frac: int
    size: int  # of one part
    marks: Codes  # STUCK holds one more than the index of a word that keeps its value, or zero

    def zero(self) -> Real:
        return self.right.zero()

    def one(self) -> Real:
        return self.right.one()

    def spans(self, first: int, stop: int) -> Iterable[int]:
        return range(first, stop)

    def read(self, index: int) -> Real:
        return self.right.read(index)

    def at_limit(self, index: int) -> bool:
        return self.right.at_limit(index)

    def write(self, index: int, value: Real) -> Real:
        return _stored(self, index, _written(self, index, value))

    def write_quotient(self, index: int, value: Real, above: int, below: int) -> Real:
        return _stored(self, index, _divided(self, index, value, above, below))

    def saturate(self, index: int, where: int, negative: int) -> Real:
        """Only the divider calls this, and only for a divisor of zero."""
        right = self.right
        code, wrong, case = 0, right.high, _ZERO_BY_ZERO
        if where:
            code, case = right.low if negative else right.high, _POSITIVE_BY_ZERO + negative
            wrong = 0 if code else right.high
        return _stored(self, index, wrong if _meets(self, index, 1 << case) else code)

    def delay(self, first: int, length: int) -> None:
        for index in range(first + length - 1, first, -1):
            _stored(self, index, self.right.cells[index - 1])


@called
def _written(signal: FaultySignal, index: int, value: Real) -> int:
    right = signal.right
    rounded = round_code(value, right.frac, right.rounding)
    code = result = _fitted(right, rounded, right.wraps)
    drop = value.frac - right.frac
    if drop > 0:
        floor = value.code >> drop
        rest = value.code - (floor << drop)
        if drop <= _MOST_DROPPED:
            signal.marks[DROPPED], signal.marks[REST + (index >= signal.size)] = drop, single(rest)
        other = _fitted(right, floor + floor + 1 - rounded, right.wraps)
        if rest != 0 and other != code:
            cases = 0
            if rest + rest == like(rest, 1) << drop:
                cases = 1 << (2 * (floor < 0) + single(floor & 1))
            for mode in range(4):
                if round_code(value, right.frac, mode) != rounded:
                    cases |= 1 << (_AS_FLOOR + mode)
            for side in range(2 * single(rest & 1)):
                beside = Real(value.code + like(rest, 2 * side - 1), value.frac)
                if round_code(beside, right.frac, right.rounding) != rounded:
                    cases |= 1 << (_JUST_ABOVE + side)
            result = other if _meets(signal, index, cases) else result
    if rounded < right.low or rounded > right.high:
        other = _fitted(right, rounded, not right.wraps)
        if other != code and _meets(signal, index, 1 << (_HIGH + (rounded < 0))):
            result = other
        if _meets(signal, index, 1 << (_HIGH_LOWEST_BIT + (rounded < 0))):
            result = code ^ 1
    return result


@called
def _divided(signal: FaultySignal, index: int, value: Real, above: int, below: int) -> int:
    right = signal.right
    code = result = _written(signal, index, value)
    signal.marks[ABOVE], signal.marks[BELOW] = single(above >> 1), single(below)
    for side in range(2 * (above > 1)):
        beside = above + like(above, 4 * side - 2)
        digits = floor_divide(beside, below)
        if digits * below == beside:
            size = Real(digits, value.frac)
            exact = -size if value.code < 0 else size
            other = _fitted(right, round_code(exact, right.frac, right.rounding), right.wraps)
            if other != code and _meets(signal, index, 1 << (_DIVIDEND_LESS + side)):
                result = other
    return result


@inline
def _fitted(signal: Signal, code: int, wraps: bool) -> int:
    if wraps:
        return single((code - signal.low) & (signal.high - signal.low)) + signal.low
    return signal.low if code < signal.low else signal.high if code > signal.high else single(code)


@inline
def _meets(signal: FaultySignal, index: int, cases: int) -> bool:
    """Note `cases`. Returns whether one of them is to go wrong."""
    cases <<= PART_BITS * (index >= signal.size)
    signal.marks[MET] |= cases
    return bool(signal.marks[PLANTED] & cases)


@inline
def _stored(signal: FaultySignal, index: int, code: int) -> Real:
    """A stuck word's input still reaches the logic beyond it, which is the harder fault to see."""
    signal.marks[MOVED + index] |= signal.right.cells[index] != code
    if signal.marks[STUCK] != index + 1:
        signal.right.cells[index] = code
    return Real(like(signal.right.word, code), signal.frac)
