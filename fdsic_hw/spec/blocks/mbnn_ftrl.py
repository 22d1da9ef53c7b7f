"""`mbnn-ftrl`: the model-based neural network, trained by FTRL-Proximal."""

from pydantic import Field

from fdsic_hw.spec.block import (
    COMPLEX,
    SIGNED,
    UNSIGNED,
    UNSIGNED_PAIR,
    Bits,
    Role,
    Shape,
    SignalInfo,
)
from fdsic_hw.spec.blocks import mbnn_ftrl_streaming
from fdsic_hw.spec.blocks.units import FTRL_INPUTS
from fdsic_hw.spec.canceller import CancellerBlock, Epochs, Learning, Tunable, shell_signals


class FtrlLearning(Learning):
    rate: Tunable = Field("auto", description="FTRL's alpha")
    rate_decay: Tunable = Field("auto", description="factor on alpha from each order to the next")
    l1: float = Field(0.0, ge=0, description="L1 regularisation")
    l2: float = Field(0.0, ge=0, description="L2 regularisation")
    beta: float = Field(0.0, ge=0, description="FTRL's beta, added to sqrt(n)")
    initial_accumulator: float = Field(0.1, gt=0, description="n before training")
    epochs: Epochs = Field("auto", description="passes over the training part")


def signals(shape: Shape) -> tuple[SignalInfo, ...]:
    taps, orders = shape.taps, shape.orders
    terms = taps * orders
    weights = terms + 2
    growth = 4 - shape.order_shift
    basis = Bits(3 + max(growth, 0) * (orders - 1), 13)
    state, internal = Role.STATE, Role.INTERNAL
    return (
        *shell_signals(),
        SignalInfo("history", state, COMPLEX, taps, "tx", "x[n-m]"),
        SignalInfo("mixed", internal, COMPLEX, taps, Bits(3, 14), "z = K1 x + K2 conj(x)"),
        SignalInfo("envelope", internal, UNSIGNED, taps, Bits(growth + 1, 15), "|z|^2 / 2^S"),
        SignalInfo("basis", internal, COMPLEX, terms, basis, "z |z|^(p-1)"),
        SignalInfo("basis_error", internal, COMPLEX, terms, Bits(7, 10), "e, back at a basis"),
        SignalInfo("envelope_error", internal, SIGNED, taps, Bits(10, 9), "e, back at |z|^2"),
        SignalInfo("mixed_error", internal, COMPLEX, taps, Bits(9, 10), "e, back at z"),
        SignalInfo("gradient", internal, COMPLEX, weights, Bits(13, 10), "g, of |e|^2"),
        SignalInfo("accumulator", state, UNSIGNED_PAIR, weights, Bits(30, 12), "n, sum of g^2"),
        SignalInfo("root", state, UNSIGNED_PAIR, weights, Bits(15, 10), "sqrt(n)"),
        SignalInfo("linear", state, COMPLEX, weights, Bits(18, 17), "alpha s"),
        SignalInfo("weight", state, COMPLEX, weights, Bits(4, 15), "h_p[m], then K1 and K2"),
        SignalInfo("rate", state, UNSIGNED, orders, Bits(7, 11), "alpha, for each order"),
        SignalInfo("threshold", state, UNSIGNED, orders, "linear", "alpha l1"),
        SignalInfo("offset", state, UNSIGNED, orders, "root", "learning.beta + 2 alpha l2"),
    )


BLOCK = CancellerBlock(
    "mbnn-ftrl",
    signals,
    FtrlLearning,
    order_shift=2,
    units={
        "cmul3": {"a": "weight", "b": "basis", "p": "estimate"},
        "sqrt": {"radicand": "accumulator", "root": "root"},
        "div": {"dividend": "linear", "divisor": "root", "quotient": "weight"},
        "ftrl": {info.name: info.name for info in FTRL_INPUTS},
    },
    streaming=mbnn_ftrl_streaming.STREAMING,
)
