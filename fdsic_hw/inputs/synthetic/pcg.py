"""The words of NumPy's PCG64 generator for compiled code, many at once.

Its state moves by state' = a state + c, modulo 2^128. So does every 256th state, with other
constants, and 256 such lanes can move side by side in vector registers.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fdsic_hw.base.compiling.jit import called, inline

Words = NDArray[np.uint64]
Wide = tuple[np.uint64, np.uint64]
"""128 bits: the high word, then the low one."""

LANES = 256
_MULTIPLIER = 0x2360ED051FC65DA44385DF649FCCF645
_LEAP_MULTIPLIER = pow(_MULTIPLIER, LANES, 2**128)
_LEAP_INCREMENTS = (_MULTIPLIER**LANES - 1) // (_MULTIPLIER - 1) % 2**128  # 1 + a + a^2 + ...
_HALF, _LOW_HALF = np.uint64(32), np.uint64(2**32 - 1)
_ROTATION, _LAST_BIT = np.uint64(58), np.uint64(63)


class WordStream(NamedTuple):
    """What a generator would give next. Reading it leaves the generator where it is."""

    origin: Words
    high: Words  # room for the states of the `LANES`
    low: Words
    words: Words  # and for their outputs


def origin_of(generator: np.random.PCG64) -> Words:
    """A row each: its state, its a and c, and those of a lane."""
    now = generator.state["state"]
    rows = now["state"], _MULTIPLIER, now["inc"], _LEAP_MULTIPLIER, _LEAP_INCREMENTS * now["inc"]
    return np.array([divmod(row % 2**128, 2**64) for row in rows], dtype=np.uint64)


@inline
def word_at(stream: WordStream, index: int) -> np.uint64:
    """The words must be read in turn, from 0. The first lane's makes those of all the lanes."""
    if index % LANES == 0:
        _refill(stream, index == 0)
    word: np.uint64 = stream.words[index % LANES]
    return word


@called
def _refill(stream: WordStream, first: bool) -> None:
    origin, high, low, words = stream
    if first:
        state, step = _row(origin, 0), (_row(origin, 1), _row(origin, 2))
        for lane in range(len(words)):
            state = _moved(state, step)
            high[lane], low[lane] = state
    leap = _row(origin, 3), _row(origin, 4)
    for lane in range(len(words)):
        state = high[lane], low[lane]
        folded, turn = state[0] ^ state[1], state[0] >> _ROTATION
        words[lane] = (folded >> turn) | (folded << (-turn & _LAST_BIT))
        high[lane], low[lane] = _moved(state, leap)


@inline
def _row(origin: Words, row: int) -> Wide:
    return origin[row, 0], origin[row, 1]


@inline
def _moved(state: Wide, by: tuple[Wide, Wide]) -> Wide:
    """The low words are multiplied in halves, as vector registers do it. No sum of them carries."""
    (high, low), ((a_high, a_low), (c_high, c_low)) = state, by
    (x1, x0), (a1, a0), (c1, c0) = _halves(low), _halves(a_low), _halves(c_low)
    carry, lower = _halves(x0 * a0 + c0)
    first, middle = _halves(x1 * a0 + c1 + carry)
    second, upper = _halves(x0 * a1 + middle)
    new_high = x1 * a1 + first + second + low * a_high + high * a_low + c_high
    return new_high, (upper << _HALF) | lower


@inline
def _halves(word: np.uint64) -> tuple[np.uint64, np.uint64]:
    return word >> _HALF, word & _LOW_HALF
