"""The three-multiplier complex product."""

from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.value import Complex


@inline
def cmul3(a: Complex, b: Complex) -> Complex:
    """The exact product. The pre-adders grow by a bit, and so does the result: (-1-j)^2 = 2j."""
    shared = b.re * (a.re + a.im)
    return Complex(shared - a.im * (b.re + b.im), shared + a.re * (b.im - b.re))
