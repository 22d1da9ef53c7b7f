"""The network that the streaming MBNNs share."""

from fdsic_hw.spec.block import COMPLEX, UNSIGNED, Bits, Role, Shape, SignalInfo
from fdsic_hw.spec.blocks.streaming import LAG, filter_signals, operand


def network_signals(shape: Shape) -> tuple[SignalInfo, ...]:
    """The forward path and the regressors, which any update rule can follow."""
    taps, orders = shape.taps, shape.orders
    line, growth = taps + LAG - 1, 4 - shape.order_shift
    basis = operand(2 + max(growth, 0) * (orders - 1))
    state, internal = Role.STATE, Role.INTERNAL
    return (
        *filter_signals(orders * line, basis, taps * orders + 1, Bits(3, 20), 13),
        SignalInfo("history", state, COMPLEX, taps, "tx", "x[n-m]"),
        SignalInfo("mixer", state, COMPLEX, orders + 3, "coefficient", "K, on its way to z"),
        SignalInfo("sensitivity", state, COMPLEX, LAG, operand(3), "dy/dK, waiting like e"),
        SignalInfo("mixed", internal, COMPLEX, 1, Bits(3, 14), "z = x + K conj(x)"),
        SignalInfo("envelope", internal, UNSIGNED, 1, Bits(growth + 1, 15), "|z|^2 / 2^S"),
    )
