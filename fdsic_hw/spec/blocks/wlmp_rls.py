"""`wlmp-rls`: the widely-linear memory polynomial, adapted by recursive least squares."""

from typing import Annotated, Literal

from pydantic import Field

from fdsic_hw.spec.block import COMPLEX, UNSIGNED, Bits, Role, Shape, SignalInfo
from fdsic_hw.spec.blocks.linear_lms import LMS_UNITS
from fdsic_hw.spec.blocks.wlmp_lms import basis_count, basis_signals
from fdsic_hw.spec.canceller import CancellerBlock, Learning, shell_signals

Forgetting = Annotated[float, Field(ge=0.9, le=1)] | Literal["auto"]


class RlsLearning(Learning):
    forgetting: Forgetting = Field("auto", description="lambda, 0.9 to 1")
    ceiling: float = Field(
        32.0, gt=0, description="forgetting pauses while any p! R[i,i] is above; auto may lower it"
    )
    loading: int = Field(2, ge=0, description="LSBs that the datapath adds to R[i,i] each sample")


def signals(shape: Shape) -> tuple[SignalInfo, ...]:
    size = 2 * basis_count(shape)
    upper = size * (size + 1) // 2
    state, internal = Role.STATE, Role.INTERNAL
    return (
        *shell_signals(),
        *basis_signals(shape),
        SignalInfo("weight", state, COMPLEX, size, Bits(5, 20), "g_pq[m]"),
        SignalInfo("matrix", state, COMPLEX, upper, Bits(7, 32), "R: inverse covariance"),
        SignalInfo("growth", state, UNSIGNED, 1, Bits(-3, 19), "1 / lambda - 1"),
        SignalInfo("ceiling", state, UNSIGNED, shape.orders, "matrix", "limit on R[i,i]"),
        SignalInfo("loading", state, UNSIGNED, 1, "matrix", "added to R[i,i]"),
        SignalInfo("projection", internal, COMPLEX, size, Bits(13, 28), "R conj(u)"),
        SignalInfo("power", internal, UNSIGNED, 1, Bits(18, 22), "u R conj(u)"),
        SignalInfo("reciprocal", internal, UNSIGNED, 1, Bits(1, 36), "1 / (1 + power)"),
        SignalInfo("gain", internal, COMPLEX, size, Bits(4, 30), "projection reciprocal"),
        SignalInfo("reduced", internal, COMPLEX, upper, "matrix", "R before forgetting"),
    )


BLOCK = CancellerBlock("wlmp-rls", signals, RlsLearning, order_shift=2, units=LMS_UNITS)
