"""The machine word under a fixed-point value, and what arithmetic needs of it beyond operators.

Arithmetic is written once, on words, and Numba compiles it for the kind of word that it meets:

- a 64-bit integer;
- a 128-bit integer, for a spec whose products need it;
- a vector of 64-bit lanes, one for each of several neighbouring indices.

The bodies here say what each function means, and run when Python calls them. `lowering` gives the
machine code.
"""

import math
from collections.abc import Iterable

from fdsic_hw.base.arrays import Codes

NARROW_BITS = 32
SINGLE_BITS = 64
DOUBLE_BITS = 128


class DoubleWord(int):
    """Passed to a kernel in place of a plain integer, it selects 128-bit arithmetic."""


class NarrowWord(int):
    """It selects 64-bit words whose factors fit 32 bits. AVX2 has no wider multiplier, so there
    only these run in lanes."""


def like(word: int, value: int) -> int:
    """`value` as the same kind of word as `word`."""
    return type(word)(value)


def single(word: int) -> int:
    """The low 64 bits of a word, as a plain integer."""
    half = 1 << (SINGLE_BITS - 1)
    return (int(word) + half) % (2 * half) - half


def shortened(word: int, fits: bool) -> int:
    """`word` itself. If it `fits` a single word, LLVM may compute it in one."""
    return word


def spans(word: int, first: int, stop: int) -> Iterable[int]:
    """The indices of `range(first, stop)`, several at a time where the processor can.

    The steps of such a loop must not depend on one another, except through `accumulate`. Only
    offsets may be added to its index, and `select` takes the place of `if` on its data.
    """
    return range(first, stop)


def fetch(word: int, cells: Codes, index: int) -> int:
    """A code of at most 48 bits from memory. Lanes beyond the end of a span are zero."""
    return like(word, cells[index])


def store(word: int, cells: Codes, index: int, code: int) -> int:
    """Put a code in memory, and return what `fetch` would now give."""
    cells[index] = int(code)
    return fetch(word, cells, index)


def within(index: int, word: int) -> int:
    """`word` in the lanes that `index` covers, and zero in the others."""
    return word


def select(condition: int, chosen: int, otherwise: int) -> int:
    return chosen if condition else otherwise


def times(a: int, b: int) -> int:
    """The product of two values. `fixed.probe` finds how wide these factors get: they must fit 64
    bits, and 32 under a `NarrowWord`."""
    return a * b


def lane_sum(word: int) -> int:
    """The sum over the lanes. Of a comparison, it is how many lanes it holds in."""
    return word


def any_lane(condition: int) -> bool:
    return bool(condition)


def leading_one(code: int) -> int:
    """Its place, in a single word from 1."""
    return int(code).bit_length() - 1


def floor_root(square: int) -> int:
    return like(square, math.isqrt(square))


def floor_divide(above: int, below: int) -> int:
    """For `above` from 0 and `below` from 1."""
    return like(above, above // below)
