"""A core's hardware cost. The unit is one partial-product bit of a multiplier.

docs/reference/cost.md gives the model, and docs/evidence/cost.md sets it beside synthesis results.
"""

from collections.abc import Iterable
from importlib import import_module
from typing import NamedTuple

from fdsic_hw.fixed.format import Format, Overflow, Rounding
from fdsic_hw.spec import Role, Spec

# Each cell of a recurrence subtracts and selects.
_DIGIT_CELL = 2.0
_REGISTER_BIT = 1.0
_MEMORY_BIT = 0.25  # an exact core's state lies in RAM, and a streaming core's in registers
# For each bit of a rounded word: the incrementer, and the logic that decides on it.
_ROUNDER = {
    Rounding.FLOOR: 0.0,
    Rounding.HALF_UP: 1.0,
    Rounding.TOWARD_ZERO: 1.25,
    Rounding.HALF_EVEN: 1.5,
}
KINDS = ("multipliers", "dividers", "roots", "registers", "rounding")


class Part(NamedTuple):
    kind: str
    area: float


class Parts:
    """Makes the parts of one spec's core. Operands are named by their signals."""

    def __init__(self, spec: Spec) -> None:
        self.spec = spec

    def format(self, name: str) -> Format:
        return self.spec.format_of(name)

    def bits(self, *names: str) -> int:
        return sum(self.format(name).width for name in names)

    def mul(self, a: str, b: str, count: float = 1) -> Part:
        return Part("multipliers", count * self.bits(a) * self.bits(b))

    def cmul3(self, a: str, b: str, count: float = 1) -> Part:
        """Each multiplier has one operand that a pre-adder has widened."""
        first, second = self.bits(a), self.bits(b)
        return Part("multipliers", count * ((first + 1) * second + 2 * first * (second + 1)))

    def sqrt(self, radicand: str, root: str, carried: int = 0) -> list[Part]:
        """A triangle of cells, and at each stage the remainder and `carried` bits of side data."""
        given = self.format(radicand)
        steps = max((given.width - given.frac + 1) // 2 + self.format(root).frac + 1, 1)
        return [
            Part("roots", _DIGIT_CELL * steps * (steps + 3) / 2),
            self.registers(steps * (2 * steps + carried)),
        ]

    def div(self, dividend: Format, divisor: str, quotient: str, carried: int = 0) -> list[Part]:
        below, result = self.format(divisor), self.format(quotient)
        shift = result.frac + 1 - dividend.frac + below.frac
        digits, width = dividend.width + max(shift, 0), below.width + 1 + max(-shift, 0)
        steps = digits if result.overflow is Overflow.WRAP else min(digits, result.width + 1)
        return [
            Part("dividers", _DIGIT_CELL * steps * width),
            self.registers(steps * (2 * width + steps + carried)),
        ]

    def registers(self, bits: float) -> Part:
        return Part("registers", _REGISTER_BIT * bits)

    def rounders(self, *names: str) -> list[Part]:
        """One for each time that a signal is named."""
        return [
            Part("rounding", _ROUNDER[self.format(name).rounding] * self._word(name))
            for name in names
        ]

    def storage(self) -> Iterable[Part]:
        """Every word of the state, and a register for each other signal."""
        for name, info in self.spec.signals.items():
            bit = _REGISTER_BIT if self.spec.streaming else _MEMORY_BIT
            words = bit * info.count if info.role is Role.STATE else _REGISTER_BIT
            yield Part("registers", self._word(name) * words)

    def _word(self, name: str) -> int:
        return self.bits(name) * self.spec.signals[name].kind.parts


def breakdown(spec: Spec) -> dict[str, float]:
    make = Parts(spec)
    listed = import_module(f"{__package__}.parts.{spec.form.module}").parts(make)
    areas = dict.fromkeys(KINDS, 0.0)
    for kind, area in (*listed, *make.storage(), *make.rounders("estimate", "residual")):
        areas[kind] += area
    return areas


def cost(spec: Spec) -> float:
    return sum(breakdown(spec).values())
