"""The special cases that a site of a datapath can meet, and the marks that record them."""

from enum import IntEnum

from fdsic_hw.base.compiling.jit import inline


class Case(IntEnum):
    """A bit in a site's masks. Those of a written word's imaginary part lie PART_BITS higher."""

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
    # A write changes its word. Wrong is to leave it out.
    SKIPPED = 19
    # A guard's test is false. Wrong is to make the one write of its body that has LANDS planted.
    TRESPASS = 20
    LANDS = 21
    # A condition is false, or true. Wrong is the opposite.
    AS_TRUE = 22
    AS_FALSE = 23
    # The same, where an operand that is one off would turn it.
    JUST_FALSE = 24
    JUST_TRUE = 25
    # A count passes its end. Wrong is to stay there: every time, or from the second time on.
    WRAPS = 26
    WRAPS_AGAIN = 27
    # Both factors of a complex product are at their lowest. Wrong is to lose its top bit.
    TOP_BIT = 28
    # An exact value that is one less, or one more, gives another code. Wrong is that code.
    ONE_LESS = 29
    ONE_MORE = 30


PART_BITS = 31

# Each site has a row of marks: the cases that it met, and those that are to go wrong.
MET, PLANTED = 0, 1
# A product: how near its factors came to their lowest, with each counting most in turn. Then those
# codes, for their four parts.
NEARNESS, LOWEST = 2, 4
# A comparison: its first operand less its second.
GAP = 4
# A write: how many bits the last rounding dropped, and those bits for each part. Then the last
# division's operands, scaled to give half steps.
DROPPED, REST, ABOVE, BELOW = 2, 4, 6, 7
MARKS = 8
# One more row comes first: the site of the write in progress, and one more than that of a guard
# whose body runs although its test is false.
WRITING, TRESPASSING = 0, 1

Plants = tuple[tuple[int, int], ...]
"""The cases that go wrong: a site, and a mask."""


@inline
def row_of(site: int) -> int:
    return MARKS * (site + 1)


def mask_of(*cases: Case, part: int = 0) -> int:
    return sum(1 << (case + PART_BITS * part) for case in cases)
