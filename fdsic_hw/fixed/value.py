"""Exact fixed-point values. Nothing here rounds or overflows; only writing to a signal does."""

from typing import NamedTuple

from fdsic_hw.base.compiling.jit import inline, inline_methods
from fdsic_hw.fixed import shortcuts  # noqa: F401  (with `lowering`, compiles `word`)
from fdsic_hw.fixed.word import lane_sum, like, times


@inline_methods
class Real(NamedTuple):
    """The number `code * 2^-frac`."""

    code: int
    frac: int

    def __add__(self, other: "Real") -> "Real":  # type: ignore[override]
        frac = max(self.frac, other.frac)
        return Real((self.code << (frac - self.frac)) + (other.code << (frac - other.frac)), frac)

    def __sub__(self, other: "Real") -> "Real":
        frac = max(self.frac, other.frac)
        return Real((self.code << (frac - self.frac)) - (other.code << (frac - other.frac)), frac)

    def __mul__(self, other: "Real") -> "Real":  # type: ignore[override]
        return Real(times(self.code, other.code), self.frac + other.frac)

    def __neg__(self) -> "Real":
        return Real(like(self.code, 0) - self.code, self.frac)

    def shifted(self, bits: int) -> "Real":
        """This value times 2^bits: the binary point moves, the code stays."""
        return Real(self.code, self.frac - bits)

    def accumulate(self, term: "Real") -> "Real":
        """One step of a sum that starts at zero, and whose terms share a binary point.

        In a loop over spans it adds the terms of all the indices.
        """
        return Real(self.code + lane_sum(term.code), term.frac)


@inline_methods
class Complex(NamedTuple):
    """Two parts that share a binary point."""

    re: Real
    im: Real

    def __add__(self, other: "Complex") -> "Complex":  # type: ignore[override]
        return Complex(self.re + other.re, self.im + other.im)

    def __sub__(self, other: "Complex") -> "Complex":
        return Complex(self.re - other.re, self.im - other.im)

    def __mul__(self, factor: Real) -> "Complex":  # type: ignore[override]
        """The product with a real factor. A complex product is `cmul3`."""
        return Complex(self.re * factor, self.im * factor)

    def __neg__(self) -> "Complex":
        return Complex(-self.re, -self.im)

    def shifted(self, bits: int) -> "Complex":
        return Complex(self.re.shifted(bits), self.im.shifted(bits))

    def accumulate(self, term: "Complex") -> "Complex":
        return Complex(self.re.accumulate(term.re), self.im.accumulate(term.im))


@inline
def conj(a: Complex) -> Complex:
    return Complex(a.re, -a.im)


@inline
def dot(a: Complex, b: Complex) -> Real:
    """Re(a conj(b))."""
    return a.re * b.re + a.im * b.im


@inline
def abs2(a: Complex) -> Real:
    return dot(a, a)
