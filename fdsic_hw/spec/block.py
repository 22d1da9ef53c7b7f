"""What a canceller or a unit declares about itself: its sizes and its signals."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, NamedTuple, Self

from pydantic import BaseModel, ConfigDict

from fdsic_hw.fixed.format import Format, Overflow, Rounding
from fdsic_hw.spec.antennas import ONE_PAIR, Antennas

MOST_ORDERS = 5
MAX_TAPS, MAX_ORDER = 32, 2 * MOST_ORDERS - 1
"""Unless a canceller declares its own."""


class Settings(BaseModel):
    """A frozen table of validated settings."""

    model_config = ConfigDict(frozen=True, extra="forbid", strict=True, allow_inf_nan=False)

    def changed(self, **values: Any) -> Self:
        """The values are not validated."""
        return self.model_copy(update=values)


@dataclass(frozen=True)
class Shape:
    """A canceller's sizes. One with keys of its own derives a class, and adds what they mean."""

    taps: int
    order: int
    order_shift: int
    layout: Settings

    @property
    def orders(self) -> int:
        """How many odd orders there are: 1, 3, ... `order`."""
        return (self.order + 1) // 2

    @property
    def antennas(self) -> Antennas:
        return ONE_PAIR

    @property
    def clusters(self) -> tuple[range, ...]:
        """The delays behind tx at which it has taps."""
        return (range(self.taps),)

    def checked(self, places: Mapping[str, str]) -> Self:
        """Refuses keys that do not go together. `places` tells where each given key stands."""
        return self

    def placed(self) -> Settings:
        """The layout with nothing left for an input to decide."""
        return self.layout

    def parameters(self) -> dict[str, tuple[int, str]]:
        """The value and the meaning of each parameter of the core's RTL, beside the formats."""
        shift = "S: each order is held 2^S smaller than the one below"
        return {
            "TAPS": (self.taps, "M, the taps of the channel"),
            "ORDER": (self.order, "P, the highest order"),
            "ORDER_SHIFT": (self.order_shift, shift),
        }

    def described(self, placed: bool) -> str:
        """For people. Unless it is `placed`, what an input will decide is left out."""
        return f"M = {self.taps}, P = {self.order}"


class Role(Enum):
    INPUT = "input"
    OUTPUT = "output"
    STATE = "state"  # lasts between samples, and is reached through the register port
    INTERNAL = "internal"


class Kind(NamedTuple):
    parts: int
    signed: bool | None  # None leaves the choice to the spec


COMPLEX = Kind(2, True)
UNSIGNED_PAIR = Kind(2, False)  # a value for each part of a complex parameter
SIGNED = Kind(1, True)
UNSIGNED = Kind(1, False)
REAL = Kind(1, None)


class Bits(NamedTuple):
    """A preset format: magnitudes below 2^integer, in steps of 2^-frac."""

    integer: int
    frac: int
    rounding: Rounding = Rounding.HALF_EVEN
    overflow: Overflow = Overflow.SATURATE


@dataclass(frozen=True)
class SignalInfo:
    """A named signal. One without words belongs to a part that this shape leaves out.

    Its format is a `Bits` preset that the spec may change, a constant `Format`, or the name of
    the signal whose format it shares.
    """

    name: str
    role: Role
    kind: Kind
    count: int
    format: Bits | Format | str
    meaning: str
    keeps_range: bool = False  # `explore` leaves its integer bits, whatever the input needs

    @property
    def words_apart(self) -> bool:
        """Whether it is a stream with a word for each of several antennas."""
        return self.role in (Role.INPUT, Role.OUTPUT) and self.count > 1

    @property
    def stems(self) -> tuple[str, ...]:
        """Its name in files and on ports, where each antenna has its own: rx0, rx1."""
        each = range(self.count) if self.words_apart else [""]
        return tuple(f"{self.name}{antenna}" for antenna in each)

    @property
    def parts(self) -> tuple[str, ...]:
        """The names of the real parts of any one word."""
        return self._parts(self.name)

    @property
    def columns(self) -> tuple[str, ...]:
        """The names of its real parts, in files and on ports."""
        return tuple(part for stem in self.stems for part in self._parts(stem))

    def _parts(self, stem: str) -> tuple[str, ...]:
        return (f"{stem}_re", f"{stem}_im") if self.kind.parts == 2 else (stem,)


@dataclass(frozen=True)
class Block:
    """A canceller or a unit. Its name leads to its models and its RTL."""

    name: str
    signals: Callable[[Any], tuple[SignalInfo, ...]]  # given its shape
    rtl_suffix: str = field(default="", kw_only=True)
    # The attributes of its shape that its datapath reads.
    sizes: tuple[str, ...] = field(default=(), kw_only=True)

    @property
    def module(self) -> str:
        """The module in `models.golden` and in `models.datapath`."""
        return self.name.replace("-", "_")

    @property
    def rtl_module(self) -> str:
        return f"fdsic_{self.module}{self.rtl_suffix}"
