"""A core's speed on an ECP5, without routing it. docs/reference/cost.md has the method."""

from importlib import import_module
from typing import NamedTuple

from fdsic_hw.spec import Spec

_PRESET_TAPS = 3
_SLOWING = 0.11  # linear-lms --streaming loses 11 % from 3 taps to 8


class Speed(NamedTuple):
    mhz: float
    clocks: float  # a sample

    @property
    def msps(self) -> float:
        return self.mhz / self.clocks


def estimate_speed(spec: Spec) -> Speed:
    speed: Speed = import_module(f"{__package__}.parts.{spec.form.module}").speed(spec)
    return speed


def parallel(spec: Spec, preset_mhz: float, clocks: int = 1) -> Speed:
    """Of a core whose sums grow with its taps."""
    return Speed(preset_mhz * min(_PRESET_TAPS / spec.taps, 1) ** _SLOWING, clocks)
