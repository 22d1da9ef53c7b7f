"""A signal that notes each special case that it meets, and gets the chosen ones wrong."""

from collections.abc import Iterable
from typing import NamedTuple

from fdsic_hw.base.arrays import Codes
from fdsic_hw.base.compiling.jit import called, inline, inline_methods
from fdsic_hw.fixed.format import Format, Overflow
from fdsic_hw.fixed.signal import round_code
from fdsic_hw.fixed.value import Real
from fdsic_hw.fixed.word import DoubleWord, floor_divide, like, single
from fdsic_hw.spec import Role, SignalInfo
from fdsic_hw.verification.coverage.cases import (
    ABOVE,
    BELOW,
    DROPPED,
    PART_BITS,
    PLANTED,
    REST,
    TRESPASSING,
    WRITING,
    Case,
    mask_of,
    row_of,
)
from fdsic_hw.verification.coverage.control import meets

_MOST_DROPPED = 62

_HIGH, _HIGH_LOWEST_BIT = int(Case.HIGH), int(Case.HIGH_LOWEST_BIT)
_POSITIVE_BY_ZERO, _ZERO_BY_ZERO = int(Case.POSITIVE_BY_ZERO), int(Case.ZERO_BY_ZERO)
_AS_FLOOR, _JUST_ABOVE = int(Case.AS_FLOOR), int(Case.JUST_ABOVE)
_DIVIDEND_LESS, _ONE_LESS = int(Case.DIVIDEND_LESS), int(Case.ONE_LESS)
_SKIPPED, _LANDS = mask_of(Case.SKIPPED), mask_of(Case.LANDS)


# A signal's record. Its words follow, and then a flag for each that has moved. SIZE is that of one
# part, and STUCK holds one more than the index of a word that keeps its value, or zero.
ROUNDING, WRAPS, SIZE, WORDS, LASTS, STUCK, RECORD = range(7)


@inline_methods
class FaultySignal(NamedTuple):
    """Stands in for a `Signal`. A case is met only where getting it wrong changes the code.

    Each field is an argument of each function in the datapath, and so adds to the time to compile
    it. All that can is therefore kept in `cells`.
    """

    cells: Codes  # the marks of every site, and the record of every signal
    at: int  # its own record
    frac: int
    low: int
    high: int
    word: int

    def zero(self) -> Real:
        return Real(like(self.word, 0), self.frac)

    def one(self) -> Real:
        return Real(like(self.word, 1), 0)

    def spans(self, first: int, stop: int) -> Iterable[int]:
        return range(first, stop)

    def read(self, index: int) -> Real:
        return Real(like(self.word, self.cells[self.at + RECORD + _inside(self, index)]), self.frac)

    def write(self, index: int, value: Real) -> Real:
        return _stored(self, index, _written(self, index, value))

    def write_quotient(self, index: int, value: Real, above: int, below: int) -> Real:
        return _stored(self, index, _divided(self, index, value, above, below))

    def saturate(self, index: int, where: int, negative: int) -> Real:
        """Only the divider calls this, and only for a divisor of zero."""
        code, wrong, case = 0, self.high, _ZERO_BY_ZERO
        if where:
            code, case = self.low if negative else self.high, _POSITIVE_BY_ZERO + negative
            wrong = 0 if code else self.high
        return _stored(self, index, wrong if _meets(self, index, 1 << case) else code)

    def delay(self, first: int, length: int) -> None:
        if not self.cells[TRESPASSING]:
            for index in range(first + length - 1, first, -1):
                _put(self, index, self.cells[self.at + RECORD + index - 1])


def faulty_signal(cells: Codes, at: int, info: SignalInfo, fmt: Format) -> FaultySignal:
    """Fills in the head of its record, which starts at `at`."""
    cells[at + ROUNDING], cells[at + WRAPS] = fmt.rounding, fmt.overflow is Overflow.WRAP
    cells[at + SIZE], cells[at + WORDS] = info.count, info.count * info.kind.parts
    cells[at + LASTS] = info.role is Role.STATE
    return FaultySignal(cells, at, fmt.frac, fmt.low, fmt.high, DoubleWord())


@called
def _written(signal: FaultySignal, index: int, value: Real) -> int:
    cells = signal.cells
    rounding, wraps = cells[signal.at + ROUNDING], cells[signal.at + WRAPS] != 0
    rounded = round_code(value, signal.frac, rounding)
    code = result = _fitted(signal, rounded, wraps)
    drop = value.frac - signal.frac
    if drop > 0:
        floor = value.code >> drop
        rest = value.code - (floor << drop)
        if drop <= _MOST_DROPPED:
            row = row_of(cells[WRITING])
            cells[row + DROPPED], cells[row + REST + _part(signal, index)] = drop, single(rest)
        other = _fitted(signal, floor + floor + 1 - rounded, wraps)
        if rest != 0 and other != code:
            cases = 0
            if rest + rest == like(rest, 1) << drop:
                cases = 1 << (2 * (floor < 0) + single(floor & 1))
            for mode in range(4):
                if round_code(value, signal.frac, mode) != rounded:
                    cases |= 1 << (_AS_FLOOR + mode)
            for side in range(2 * single(rest & 1)):
                beside = Real(value.code + like(rest, 2 * side - 1), value.frac)
                if round_code(beside, signal.frac, rounding) != rounded:
                    cases |= 1 << (_JUST_ABOVE + side)
            result = other if _meets(signal, index, cases) else result
        for side in range(2):
            beside = Real(value.code + like(rest, 2 * side - 1), value.frac)
            other = _fitted(signal, round_code(beside, signal.frac, rounding), wraps)
            if other != code and _meets(signal, index, 1 << (_ONE_LESS + side)):
                result = other
    if rounded < signal.low or rounded > signal.high:
        other = _fitted(signal, rounded, not wraps)
        if other != code and _meets(signal, index, 1 << (_HIGH + (rounded < 0))):
            result = other
        if _meets(signal, index, 1 << (_HIGH_LOWEST_BIT + (rounded < 0))):
            result = code ^ 1
    return result


@called
def _divided(signal: FaultySignal, index: int, value: Real, above: int, below: int) -> int:
    cells, row = signal.cells, row_of(signal.cells[WRITING])
    rounding, wraps = cells[signal.at + ROUNDING], cells[signal.at + WRAPS] != 0
    code = result = _written(signal, index, value)
    cells[row + ABOVE], cells[row + BELOW] = single(above >> 1), single(below)
    for side in range(2 * (above > 1)):
        beside = above + like(above, 4 * side - 2)
        digits = floor_divide(beside, below)
        if digits * below == beside:
            size = Real(digits, value.frac)
            exact = -size if value.code < 0 else size
            other = _fitted(signal, round_code(exact, signal.frac, rounding), wraps)
            if other != code and _meets(signal, index, 1 << (_DIVIDEND_LESS + side)):
                result = other
    return result


@inline
def _fitted(signal: FaultySignal, code: int, wraps: bool) -> int:
    if wraps:
        return single((code - signal.low) & (signal.high - signal.low)) + signal.low
    return signal.low if code < signal.low else signal.high if code > signal.high else single(code)


@inline
def _part(signal: FaultySignal, index: int) -> int:
    return int(index >= signal.cells[signal.at + SIZE])


@inline
def _meets(signal: FaultySignal, index: int, cases: int) -> bool:
    return meets(signal.cells, signal.cells[WRITING], cases << PART_BITS * _part(signal, index))


@inline
def _stored(signal: FaultySignal, index: int, code: int) -> Real:
    """The input of a word that keeps its value still reaches the logic beyond it, which is the
    harder fault to see."""
    _land(signal, index, code)
    return Real(like(signal.word, code), signal.frac)


@called
def _land(signal: FaultySignal, given: int, code: int) -> None:
    cells, index, site = signal.cells, _inside(signal, given), signal.cells[WRITING]
    if cells[signal.at + LASTS] and cells[signal.at + RECORD + index] != code:
        astray = cells[TRESPASSING] != 0 and cells[row_of(site) + PLANTED] & _LANDS == 0
        if meets(cells, site, _SKIPPED) or astray:
            return
    _put(signal, index, code)


@inline
def _put(signal: FaultySignal, index: int, code: int) -> None:
    cells, place = signal.cells, signal.at + RECORD + index
    cells[place + cells[signal.at + WORDS]] |= cells[place] != code
    if cells[signal.at + STUCK] != index + 1:
        cells[place] = code


@inline
def _inside(signal: FaultySignal, index: int) -> int:
    """A wrong condition can give any index."""
    return min(max(index, 0), int(signal.cells[signal.at + WORDS]) - 1)
