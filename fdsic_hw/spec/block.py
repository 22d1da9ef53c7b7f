"""What a canceller or a unit declares about itself: its signals and its learning settings."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import Annotated, Any, ClassVar, Literal, NamedTuple, Self

from pydantic import BaseModel, ConfigDict, Field

from fdsic_hw.fixed.format import Format, Rounding

MOST_ORDERS = 5
AUTO = "auto"
Tunable = Annotated[float, Field(gt=0)] | Literal["auto"]
MAX_EPOCHS = 1000
Epochs = Annotated[int, Field(ge=0, le=MAX_EPOCHS)] | Literal["auto"]


class Settings(BaseModel):
    """A frozen table of validated settings."""

    model_config = ConfigDict(frozen=True, extra="forbid", strict=True, allow_inf_nan=False)

    def changed(self, **values: Any) -> Self:
        """The values are not validated."""
        return self.model_copy(update=values)


class Learning(Settings):
    """The learning settings that every canceller has."""

    adapt: bool = Field(True, description="false freezes the weights after the static fit")


class NoLayout(Settings):
    """Of a canceller that adds no keys to the spec. Released programs may read these four."""

    windows: ClassVar = None
    lag: ClassVar = 12
    fold: ClassVar = 1
    spacing: ClassVar = 1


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


@dataclass(frozen=True)
class SignalInfo:
    """A named signal.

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
    def columns(self) -> tuple[str, ...]:
        """The names of its real parts, in files and on ports."""
        return (f"{self.name}_re", f"{self.name}_im") if self.kind.parts == 2 else (self.name,)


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
        """The module in `golden` and in `datapath`."""
        return self.name.replace("-", "_")

    @property
    def rtl_module(self) -> str:
        return f"fdsic_{self.module}{self.rtl_suffix}"


@dataclass(frozen=True)
class CancellerBlock(Block):
    learning: type[Learning]
    sizes: tuple[str, ...] = field(default=("taps", "orders", "order_shift"), kw_only=True)
    linear: bool = False  # its order is always 1
    # The preset's `order_shift`.
    order_shift: int = 0
    # For each unit that it uses: the signal of the canceller behind each signal of the unit.
    units: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    # Its pipelined form, which adapts on every sample: a block of its own, NAME-streaming.
    streaming: "CancellerBlock | None" = None
    always_streaming: bool = False  # it is a pipeline itself, and has no exact form
    layout: type[Settings] = NoLayout  # the keys that it adds to the top of a spec
    shape: type[Shape] = Shape
    learns_dc: bool = False


def shell_signals() -> tuple[SignalInfo, ...]:
    """The signals that every canceller has."""
    received = Bits(5, 12)  # the paper's amplifier has peaks near 25
    switch = Format(False, 1, 0)
    return (
        SignalInfo("tx", Role.INPUT, COMPLEX, 1, Bits(2, 13), "transmitted sample x"),
        SignalInfo("rx", Role.INPUT, COMPLEX, 1, received, "received sample, DC included"),
        SignalInfo("adapt", Role.STATE, UNSIGNED, 1, switch, "1 adapts, 0 freezes the weights"),
        SignalInfo("dc", Role.STATE, COMPLEX, 1, Bits(3, 14), "DC offset of rx"),
        SignalInfo("estimate", Role.OUTPUT, COMPLEX, 1, received, "self-interference estimate y"),
        # In a radio it carries the far end's signal, which no input here has. Clipping it would
        # cost nothing in a search, and everything in use.
        SignalInfo(
            "residual",
            Role.OUTPUT,
            COMPLEX,
            1,
            received,
            "e = rx - dc - estimate",
            keeps_range=True,
        ),
    )
