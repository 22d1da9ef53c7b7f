"""`mbnn-pnlms`: the model-based neural network, with a proportionate, normalised update."""

from fdsic_hw.spec.block import COMPLEX, UNSIGNED, Bits, Role, Shape, SignalInfo
from fdsic_hw.spec.blocks import mbnn_pnlms_streaming
from fdsic_hw.spec.blocks.pnlms import PnlmsLearning, update_signals
from fdsic_hw.spec.canceller import CancellerBlock, shell_signals


def signals(shape: Shape) -> tuple[SignalInfo, ...]:
    terms = shape.taps * shape.orders
    growth = 4 - shape.order_shift
    basis = Bits(3 + max(growth, 0) * (shape.orders - 1), 13)
    state, internal = Role.STATE, Role.INTERNAL
    return (
        *shell_signals(),
        SignalInfo("history", state, COMPLEX, shape.taps, "tx", "x[n-m]"),
        SignalInfo("mixed", internal, COMPLEX, 1, Bits(3, 14), "z = x + K conj(x)"),
        SignalInfo("envelope", internal, UNSIGNED, 1, Bits(growth + 1, 15), "|z|^2 / 2^S"),
        SignalInfo("basis", state, COMPLEX, terms, basis, "z |z|^(p-1), a line for each order"),
        SignalInfo("weight", state, COMPLEX, terms + 1, Bits(3, 20), "h_p[m], then K"),
        SignalInfo("sensitivity", internal, COMPLEX, 1, Bits(4, 10), "dy/dK"),
        *update_signals(shape, Bits(5, 12), Bits(11, 6)),
        SignalInfo("gain", internal, UNSIGNED, 1, Bits(3, 14), "1 / power"),
        SignalInfo("correction", internal, COMPLEX, 1, Bits(3, 19), "gain e"),
    )


BLOCK = CancellerBlock(
    "mbnn-pnlms",
    signals,
    PnlmsLearning,
    order_shift=2,
    units={
        "cmul3": {"a": "weight", "b": "basis", "p": "estimate"},
        "div": {"dividend": "power", "divisor": "power", "quotient": "gain"},
    },
    streaming=mbnn_pnlms_streaming.STREAMING,
)
