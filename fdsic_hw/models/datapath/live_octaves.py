"""What `mbnn-live` and `mbnn-chain` share: an error that is a power of two, and the votes."""

from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.clamp import at_least, at_most, clamp
from fdsic_hw.fixed.octave import wide_octave
from fdsic_hw.fixed.value import Complex, Real
from fdsic_hw.fixed.word import like, select
from fdsic_hw.models.datapath.pnlms import barrel_shift
from fdsic_hw.spec.blocks.mbnn_live import CHANGE_BIAS, HIGHEST_OCTAVE, LOWEST_OCTAVE, MOST_PLACES


@inline
def whole(word: int, number: int) -> Real:
    """An integer, in the same kind of word as `word`."""
    return Real(like(word, number), 0)


@inline
def change(turned: Complex, places: int) -> Complex:
    """A shift beyond the shifter's top is held there, and one below its bottom gives nothing."""
    re, im, lost = turned.re, turned.im, places < 0
    kept = Complex(Real(select(lost, 0, re.code), re.frac), Real(select(lost, 0, im.code), im.frac))
    low_bits = at_most(places, MOST_PLACES) & MOST_PLACES  # never negative, even where `lost`
    return barrel_shift(kept, Real(low_bits, 0), CHANGE_BIAS)


@inline
def digit(part: Real, shared: int) -> int:
    return select(_octave(part) < shared - 1, 0, select(part.code < 0, -1, 1))


@inline
def limited(value: Complex, limit: int) -> Complex:
    return Complex(within(value.re, limit), within(value.im, limit))


@inline
def within(part: Real, limit: int) -> Real:
    frac = max(part.frac, 0)
    code, bound = part.code << (frac - part.frac), like(part.code, limit) << frac
    return Real(clamp(code, 0 - bound, bound), frac)


@inline
def _octave(value: Real) -> int:
    """Of its size. The least is one below any that a mantissa holds."""
    size = select(value.code < 0, (-value).code, value.code)
    return wide_octave(Real(size, value.frac), LOWEST_OCTAVE - 2, HIGHEST_OCTAVE)


@inline
def shared_octave(value: Complex) -> int:
    """That of the larger part."""
    larger = at_least(_octave(value.re), _octave(value.im))
    return at_least(larger, LOWEST_OCTAVE)


@inline
def fell(before: Real, now: Real) -> Real:
    return whole(now.code, select(now.code < before.code, 1, 0))


@inline
def differs(a: Real, b: Real) -> int:
    return select(a.code == b.code, 0, 1)
