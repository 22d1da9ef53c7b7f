"""Compiled forms of `word`'s root, quotient and spans.

A float makes a guess, and integers then make it exact. Words too long for that go digit by digit.
"""

from collections.abc import Callable
from typing import Any

from numba.extending import overload

from fdsic_hw.base.compiling.jit import INLINED, inline
from fdsic_hw.fixed import word
from fdsic_hw.fixed.lowering import (
    DOUBLE,
    EXACT_BITS,
    LANE_COUNT,
    LANES,
    NARROW,
    NARROW_LANES,
    quotient_guess,
    root_guess,
    small_quotient,
    small_root,
    span_range,
)
from fdsic_hw.fixed.word import DOUBLE_BITS, any_lane, like, single

_SHORT = 1 << 62  # all that a single word ever holds is below this
_SMALL = 1 << EXACT_BITS


@inline
def _short_root(square: int) -> int:
    if not any_lane(square >= _SMALL):
        return small_root(square)
    guess = root_guess(square)  # off by at most one
    guess = guess - (guess * guess > square)
    root: int = guess + ((guess + 1) * (guess + 1) <= square)
    return root


def _long_root(square: int) -> int:
    if square < _SHORT:
        return like(square, _short_root(single(square)))
    root = like(square, 0)
    for bit in range(62, -1, -1):
        trial = root + (1 << bit)
        if trial * trial <= square:
            root = trial
    return root


def _lane_quotient(above: int, below: int) -> int:
    if not any_lane((above | below) >= _SMALL):
        return small_quotient(above, below)
    # The first guess is good to 51 bits. Dividing its remainder leaves an error of at most one.
    guess = quotient_guess(above, below)
    guess = guess + quotient_guess(above - guess * below, below)
    remainder = above - guess * below
    quotient: int = guess - (remainder < 0) + (remainder >= below)
    return quotient


def _long_quotient(above: int, below: int) -> int:
    if above < _SHORT and below < _SHORT:
        return like(above, single(above) // single(below))
    digits = remainder = like(above, 0)
    for bit in range(DOUBLE_BITS - 3, -1, -1):
        remainder = (remainder << 1) | ((above >> bit) & 1)
        digits = digits << 1
        if remainder >= below:
            remainder = remainder - below
            digits = digits | 1
    return digits


def _root_for(square: Any) -> Callable[..., Any]:
    return _long_root if square == DOUBLE else _short_root


def _quotient_for(above: Any, below: Any) -> Callable[..., Any]:
    if LANES in (above, below):
        return _lane_quotient
    return _long_quotient if above == DOUBLE else lambda above, below: above // below


def _spans_for(word: Any, first: Any, stop: Any) -> Callable[..., Any]:
    if word == DOUBLE or LANE_COUNT == 1 or (NARROW_LANES and word != NARROW):
        return lambda word, first, stop: range(first, stop)
    return lambda word, first, stop: span_range(first, stop)


overload(word.floor_root, jit_options=INLINED, strict=False)(_root_for)
overload(word.floor_divide, jit_options=INLINED, strict=False)(_quotient_for)
overload(word.spans, jit_options=INLINED, strict=False)(_spans_for)
