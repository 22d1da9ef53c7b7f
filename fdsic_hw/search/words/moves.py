"""The ways to make one signal cheaper."""

from dataclasses import replace
from typing import NamedTuple

from fdsic_hw.fixed.format import Rounding, resized
from fdsic_hw.spec import Spec
from fdsic_hw.spec.model import with_formats

FRACTION, INTEGER, ROUNDING = AXES = ("fraction", "integer", "rounding")
# From the dearest to the cheapest.
_ROUNDINGS = (Rounding.HALF_EVEN, Rounding.TOWARD_ZERO, Rounding.HALF_UP, Rounding.FLOOR)


class Move(NamedTuple):
    """Take `steps` bits from one end of a signal, or go that many rounding modes cheaper."""

    signal: str
    axis: str
    steps: int = 1

    def apply(self, spec: Spec) -> Spec | None:
        fmt = spec.formats[self.signal]
        if self.axis == INTEGER and spec.signals[self.signal].keeps_range:
            return None
        if self.axis == ROUNDING:
            cheaper = _ROUNDINGS[max(_ROUNDINGS.index(fmt.rounding) + self.steps, 0) :]
            changed = replace(fmt, rounding=cheaper[0]) if cheaper else None
        else:
            changed = resized(fmt, **{self.axis: -self.steps})
        return with_formats(spec, {self.signal: changed}) if changed else None

    def steps_between(self, base: Spec, spec: Spec) -> int:
        """How far `spec` has gone from `base`, for this signal and axis."""
        was, now = base.formats[self.signal], spec.formats[self.signal]
        if self.axis == ROUNDING:
            return _ROUNDINGS.index(now.rounding) - _ROUNDINGS.index(was.rounding)
        fraction = was.frac - now.frac
        return fraction if self.axis == FRACTION else was.width - now.width - fraction
