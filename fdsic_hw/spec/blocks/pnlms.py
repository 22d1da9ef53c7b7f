"""What both forms of the proportionate, normalised update declare."""

from typing import Annotated, Literal

from pydantic import Field

from fdsic_hw.fixed.format import Format
from fdsic_hw.spec.block import COMPLEX, UNSIGNED, Bits, Role, Shape, SignalInfo
from fdsic_hw.spec.canceller import Learning, Tunable

MAX_EXPONENT = 24
"""The smallest q is 2^-24. A `shift` register of 24 therefore stands for q = 1."""

Exponent = Annotated[int, Field(ge=0, le=MAX_EXPONENT, strict=True)]
# Not strict, so that TOML's list becomes a tuple, which a spec can hash.
Exponents = Annotated[tuple[Exponent, ...], Field(strict=False)] | Literal["auto"]


class PnlmsLearning(Learning):
    delta: Tunable = Field("auto", description="added to the power; more tracks more slowly")
    exponents: Exponents = Field(
        "auto", description="q = 2^-exponent for each h_p[m], order by order, then for K"
    )
    cap: float = Field(
        0.125, gt=0, le=1, description="auto exponents cap |h| at this share of its order's largest"
    )


def update_signals(shape: Shape, direction: Bits, power: Bits) -> tuple[SignalInfo, ...]:
    weights = shape.taps * shape.orders + 1
    state, internal = Role.STATE, Role.INTERNAL
    return (
        SignalInfo("shift", state, UNSIGNED, weights, Format(False, 5, 0), "24 + log2 q"),
        SignalInfo("direction", internal, COMPLEX, weights, direction, "q u"),
        SignalInfo("delta", state, UNSIGNED, 1, "power", "delta"),
        SignalInfo("power", internal, UNSIGNED, 1, power, "delta + sum of q |u|^2"),
    )
