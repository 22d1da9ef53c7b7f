"""The square-root unit."""

from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.signal import Signal
from fdsic_hw.fixed.value import Real
from fdsic_hw.fixed.word import floor_root


@inline
def sqrt(radicand: Real, root: Signal, index: int) -> Real:
    """Write the root of a non-negative value, rounded as the true root would be.

    One more digit than `root` keeps, and a sticky bit for all that lies below it, decide every
    rounding mode.
    """
    shift = 2 * (root.frac + 1) - radicand.frac
    scaled = radicand.code << max(shift, 0)
    drop = max(-shift, 0)
    digits = floor_root(scaled >> drop)
    sticky = (digits * digits) << drop != scaled
    return root.write(index, Real((digits << 1) + sticky, root.frac + 2))
