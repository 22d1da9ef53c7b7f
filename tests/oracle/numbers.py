"""Two kinds of exact number, each with its own rounding and overflow."""

import math
from fractions import Fraction

from fxpmath import Fxp


class Fractions:
    @staticmethod
    def decode(code, fmt):
        return code * Fraction(2) ** -fmt.frac

    @staticmethod
    def constant(value):
        return Fraction(value)

    @staticmethod
    def exact(number):
        return number

    @staticmethod
    def encode(number, fmt):
        """The code, and whether it overflowed."""
        rule = {
            "floor": math.floor,
            "toward-zero": math.trunc,
            "half-up": lambda x: math.floor(x + Fraction(1, 2)),
            "half-even": round,
        }[fmt.rounding.label]
        code = rule(number * Fraction(2) ** fmt.frac)
        low = -(2 ** (fmt.width - 1)) if fmt.signed else 0
        if fmt.overflow.label == "wrap":
            kept = (code - low) % 2**fmt.width + low
        else:
            kept = min(max(code, low), low + 2**fmt.width - 1)
        return kept, kept != code


class FxpMath:
    """fxpmath rounds through a float, so it is exact only while results stay below 2^53 steps."""

    @staticmethod
    def decode(code, fmt):
        # Always signed: fxpmath keeps the difference of two unsigned numbers unsigned.
        return Fxp(code, True, fmt.width + 1, fmt.frac, raw=True)

    @staticmethod
    def constant(value):
        top, bottom = Fraction(value).as_integer_ratio()
        return Fxp(top, True, top.bit_length() + 2, bottom.bit_length() - 1, raw=True)

    @staticmethod
    def exact(number):
        return int(number.raw()) * Fraction(2) ** -number.n_frac

    @staticmethod
    def encode(number, fmt):
        assert abs(int(number.raw())) < 2**53, "too wide for fxpmath"
        rounding = {
            "floor": "floor",
            "toward-zero": "trunc",
            "half-up": "nearest_posinf",
            "half-even": "around",
        }[fmt.rounding.label]
        held = Fxp(number, dtype=str(fmt), rounding=rounding, overflow=fmt.overflow.label)
        return int(held.raw()), held.status["overflow"] or held.status["underflow"]
