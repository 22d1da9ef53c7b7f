"""The divider."""

from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.signal import Signal
from fdsic_hw.fixed.value import Real
from fdsic_hw.fixed.word import any_lane, floor_divide, select


@inline
def div(dividend: Real, divisor: Real, quotient: Signal, index: int) -> Real:
    """Write the quotient, rounded as the true one would be.

    0/0 is 0. Anything else over zero saturates by the dividend's sign in either overflow mode,
    since infinity has no low bits to keep, and counts as an overflow.
    """
    # Two more digits than `quotient` keeps; the lower is sticky for any remainder.
    frac = quotient.frac + 2
    shift = frac - dividend.frac + divisor.frac
    by_zero = divisor.code == 0
    above = select(by_zero, 0, _magnitude(dividend)) << max(shift, 0)
    below = select(by_zero, 1, _magnitude(divisor)) << max(-shift, 0)
    digits = floor_divide(above, below)
    size = Real(digits | (digits * below != above), frac)
    negative = (dividend.code < 0) != (divisor.code < 0)
    value = Real(select(negative, (-size).code, size.code), frac)
    written = quotient.write_quotient(index, value, above, below)
    if any_lane(by_zero):
        return quotient.saturate(index, by_zero & (dividend.code != 0), negative)
    return written


@inline
def _magnitude(value: Real) -> int:
    return select(value.code < 0, (-value).code, value.code)
