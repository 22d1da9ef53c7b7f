"""A limit that belongs to an algorithm. Unlike saturation, it is no overflow."""

from fdsic_hw.fixed.word import select
from fdsic_hw.jit import inline


@inline
def clamp(code: int, low: int, high: int) -> int:
    raised = select(code < low, low, code)
    return select(raised > high, high, raised)
