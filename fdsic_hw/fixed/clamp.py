"""Limits that belong to an algorithm. Unlike saturation, they are no overflow."""

from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.signal import ComplexSignal
from fdsic_hw.fixed.word import select


@inline
def at_least(code: int, low: int) -> int:
    return select(code < low, low, code)


@inline
def at_most(code: int, high: int) -> int:
    return select(code > high, high, code)


@inline
def clamp(code: int, low: int, high: int) -> int:
    raised = at_least(code, low)
    return at_most(raised, high)


@inline
def at_limit(signal: ComplexSignal, index: int) -> bool:
    """Whether either part of a word is at either end of its range."""
    word, low, high = signal.read(index), signal.parts.low, signal.parts.high
    re, im = word.re.code, word.im.code
    return (re == low) | (re == high) | (im == low) | (im == high)
