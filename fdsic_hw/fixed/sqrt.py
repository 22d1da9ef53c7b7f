"""The square-root unit."""

import math
from collections.abc import Callable

from numba.extending import overload

from fdsic_hw.fixed.signal import Signal
from fdsic_hw.fixed.value import Real
from fdsic_hw.fixed.word import like, single
from fdsic_hw.jit import INLINED, inline


@inline
def sqrt(radicand: Real, root: Signal, index: int) -> Real:
    """Write the root of a non-negative value, rounded as the true root would be.

    One more digit than `root` keeps, and a sticky bit for all that lies below it, decide every
    rounding mode.
    """
    shift = 2 * (root.frac + 1) - radicand.frac
    scaled = radicand.code << max(shift, 0)
    drop = max(-shift, 0)
    digits = _floor_root(scaled >> drop)
    sticky = (digits * digits) << drop != scaled
    return root.write(index, Real((digits << 1) + sticky, root.frac + 2))


def _floor_root(square: int) -> int:
    return like(square, math.isqrt(square))


@overload(_floor_root, jit_options=INLINED, strict=False)  # type: ignore[untyped-decorator]
def _compile_floor_root(square: object) -> Callable[[int], int]:
    def floor_root(square: int) -> int:
        if square < 1 << 62:
            # The float is off by at most one, and integers settle which way.
            small = single(square)
            guess = int(math.sqrt(small))
            guess -= guess * guess > small
            guess += (guess + 1) * (guess + 1) <= small
            return like(square, guess)
        root = like(square, 0)
        for bit in range(62, -1, -1):
            trial = root + (1 << bit)
            if trial * trial <= square:
                root = trial
        return root

    return floor_root
