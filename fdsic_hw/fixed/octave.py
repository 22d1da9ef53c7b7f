"""The priority encoder."""

from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.clamp import at_most
from fdsic_hw.fixed.value import Real
from fdsic_hw.fixed.word import single


@inline
def octave(value: Real, lowest: int, highest: int) -> int:
    """The place of the leading one, held between `lowest` and `highest`."""
    code, place = single(value.code), -value.frac
    if code == 0:
        return lowest
    while code > 1:
        code, place = code >> 1, place + 1
    return min(max(place, lowest), highest)


@inline
def wide_octave(value: Real, lowest: int, highest: int) -> int:
    """`octave` of a value that may not fit a single word. The bits that matter do."""
    unseen = max(value.frac + lowest, 0)
    seen = at_most(value.code >> unseen, 1 << (highest - lowest))
    return octave(Real(seen, value.frac - unseen), lowest, highest)
