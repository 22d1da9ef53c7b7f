"""An observer that notes what each condition and product meets, and gets the chosen ones wrong."""

from typing import NamedTuple, TypeVar

from fdsic_hw.base.arrays import Codes
from fdsic_hw.base.compiling.jit import called, inline, inline_methods
from fdsic_hw.fixed.cmul3 import cmul3
from fdsic_hw.fixed.value import Complex
from fdsic_hw.fixed.word import select, single
from fdsic_hw.verification.coverage.cases import (
    GAP,
    LOWEST,
    MET,
    NEARNESS,
    PLANTED,
    TRESPASSING,
    WRITING,
    Case,
    mask_of,
    row_of,
)

Anything = TypeVar("Anything")

_AS_TRUE, _AS_FALSE = mask_of(Case.AS_TRUE), mask_of(Case.AS_FALSE)
_JUST_FALSE, _JUST_TRUE = mask_of(Case.JUST_FALSE), mask_of(Case.JUST_TRUE)
_WRAPS, _WRAPS_AGAIN = mask_of(Case.WRAPS), mask_of(Case.WRAPS_AGAIN)
_TRESPASS, _TOP_BIT = mask_of(Case.TRESPASS), mask_of(Case.TOP_BIT)
_NEAREST = 1 << 12  # for each part of a factor
_MOST = 4 * _NEAREST


@inline_methods
class FaultyControl(NamedTuple):
    """Answers the calls that `sites` writes into a datapath."""

    marks: Codes  # a row for each site

    def placed(self, site: int, argument: Anything) -> Anything:
        self.marks[WRITING] = site
        return argument

    def less(self, site: int, a: int, b: int) -> bool:
        return _decided(self.marks, site, a < b, single(a - b), (a == b) | (a + 1 == b))

    def equal(self, site: int, a: int, b: int) -> bool:
        return _decided(self.marks, site, a == b, single(a - b), (a + 1 == b) | (a == b + 1))

    def unequal(self, site: int, a: int, b: int) -> bool:
        return _decided(self.marks, site, a != b, single(a - b), (a + 1 == b) | (a == b + 1))

    def at_least(self, site: int, code: int, low: int) -> int:
        below = _decided(self.marks, site, code < low, single(code - low), code + 1 == low)
        return select(below, low, code)

    def at_most(self, site: int, code: int, high: int) -> int:
        above = _decided(self.marks, site, code > high, single(high - code), code == high + 1)
        return select(above, high, code)

    def opens(self, site: int, test: bool) -> bool:
        if not test and meets(self.marks, site, _TRESPASS):
            self.marks[TRESPASSING] = site + 1
            return True
        return bool(test)

    def closes(self, site: int) -> None:
        if self.marks[TRESPASSING] == site + 1:
            self.marks[TRESPASSING] = 0

    def modulo(self, site: int, count: int, modulus: int) -> int:
        if count >= modulus and count % modulus != modulus - 1:
            marks, row = self.marks, row_of(site)
            again = marks[row + MET] & marks[row + PLANTED] & _WRAPS_AGAIN
            marks[row + MET] |= _WRAPS_AGAIN
            if meets(self.marks, site, _WRAPS) or again:
                return modulus - 1
        return count % modulus

    def cmul3(self, site: int, a: Complex, b: Complex) -> Complex:
        parts = single(a.re.code), single(a.im.code), single(b.re.code), single(b.im.code)
        product = cmul3(a, b)
        # One part is then zero. The other is a power of two, and that bit becomes its sign.
        return -product if _loses_top_bit(self.marks, site, parts) else product


@inline
def meets(marks: Codes, site: int, cases: int) -> bool:
    """Note `cases`. Returns whether one of them is to go wrong."""
    marks[row_of(site) + MET] |= cases
    return bool(marks[row_of(site) + PLANTED] & cases)


@inline
def _decided(marks: Codes, site: int, outcome: bool, gap: int, narrowly: bool) -> bool:
    marks[row_of(site) + GAP] = gap
    cases = _AS_FALSE | _JUST_TRUE * narrowly if outcome else _AS_TRUE | _JUST_FALSE * narrowly
    return outcome != meets(marks, site, cases)


@called
def _loses_top_bit(marks: Codes, site: int, parts: tuple[int, int, int, int]) -> bool:
    row, a, b, reached = row_of(site), 0, 0, True
    if marks[row + LOWEST] == 0:
        return False
    for number in range(4):
        lowest = marks[row + LOWEST + number]
        nearness = _NEAREST + parts[number] * _NEAREST // lowest
        a, b = a + nearness * (number < 2), b + nearness * (number >= 2)
        reached &= parts[number] == lowest
    marks[row + NEARNESS] = max(marks[row + NEARNESS], _MOST * a + b)
    marks[row + NEARNESS + 1] = max(marks[row + NEARNESS + 1], _MOST * b + a)
    return reached and meets(marks, site, _TOP_BIT)
