"""The divider."""

from collections.abc import Callable

from numba.extending import overload

from fdsic_hw.fixed.signal import Signal
from fdsic_hw.fixed.value import Real
from fdsic_hw.fixed.word import DOUBLE_BITS, like, single
from fdsic_hw.jit import INLINED, inline


@inline
def div(dividend: Real, divisor: Real, quotient: Signal, index: int) -> Real:
    """Write the quotient, rounded as the true one would be.

    0/0 is 0. Anything else over zero saturates by the dividend's sign in either overflow mode,
    since infinity has no low bits to keep, and counts as an overflow.
    """
    if divisor.code == 0:
        if dividend.code == 0:
            return quotient.write(index, quotient.zero())
        return quotient.saturate(index, dividend.code < 0)
    # Two more digits than `quotient` keeps; the lower is sticky for any remainder.
    frac = quotient.frac + 2
    shift = frac - dividend.frac + divisor.frac
    above = _magnitude(dividend) << max(shift, 0)
    below = _magnitude(divisor) << max(-shift, 0)
    digits = _floor_divide(above, below)
    size = Real(digits | (digits * below != above), frac)
    return quotient.write(index, -size if (dividend.code < 0) != (divisor.code < 0) else size)


@inline
def _magnitude(value: Real) -> int:
    return (-value).code if value.code < 0 else value.code


def _floor_divide(above: int, below: int) -> int:
    return like(above, above // below)


@overload(_floor_divide, jit_options=INLINED, strict=False)  # type: ignore[untyped-decorator]
def _compile_floor_divide(above: object, below: object) -> Callable[[int, int], int]:
    def floor_divide(above: int, below: int) -> int:
        if above < 1 << 62 and below < 1 << 62:
            return like(above, single(above) // single(below))
        digits = remainder = like(above, 0)
        for bit in range(DOUBLE_BITS - 3, -1, -1):
            remainder = (remainder << 1) | ((above >> bit) & 1)
            digits = digits << 1
            if remainder >= below:
                remainder = remainder - below
                digits = digits | 1
        return digits

    return floor_divide
