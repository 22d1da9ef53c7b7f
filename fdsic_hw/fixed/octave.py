"""The priority encoder."""

from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.clamp import at_least, at_most, clamp
from fdsic_hw.fixed.value import Real
from fdsic_hw.fixed.word import leading_one, select, single


@inline
def octave(value: Real, lowest: int, highest: int) -> int:
    """The place of the leading one, held between `lowest` and `highest`."""
    code = single(value.code)
    place = leading_one(at_least(code, 1)) - value.frac
    return select(code == 0, lowest, clamp(place, lowest, highest))


@inline
def wide_octave(value: Real, lowest: int, highest: int) -> int:
    """`octave` of a value that may not fit a single word. The bits that matter do."""
    unseen = max(value.frac + lowest, 0)
    seen = at_most(value.code >> unseen, 1 << (highest - lowest))
    return octave(Real(seen, value.frac - unseen), lowest, highest)
