"""The network that the streaming MBNNs share."""

from fdsic_hw.hardware.cost.area_circuit import Circuit
from fdsic_hw.hardware.cost.bits import Part, Parts
from fdsic_hw.hardware.cost.parts import common, mbnn_ftrl
from fdsic_hw.spec.blocks.streaming import LAG


def network_parts(make: Parts) -> list[Part]:
    taps, orders = make.spec.taps, make.spec.shape.orders
    return [
        make.cmul3("coefficient", "tx", 1 + taps),
        make.mul("mixed", "mixed", 2),
        make.mul("basis", "envelope", 2 * (orders - 1)),
        make.cmul3("coefficient", "basis", taps * orders),
        *make.rounders("mixed", "envelope", "sensitivity", "error", *["basis"] * orders),
        *make.rounders(*["weight", "coefficient"] * (taps * orders + 1)),
    ]


def network(c: Circuit) -> int:
    """fdsic_mbnn_network and the shell. Returns the number of terms."""
    tx, orders, terms = c["tx"], c.orders, c.taps * c.orders
    coefficient = common.weights(c, terms + 1)
    common.lookback(c, "coefficient", orders + 3)
    c.round(c.add(tx, c.cmul3(c["coefficient"], tx), 2), "mixed", 2)
    mbnn_ftrl.basis(c, orders - 1)
    c.take(flop=(orders + 1) * (2 * tx.width + orders * c.bits("basis")) + 2 * c.bits("mixed"))
    c.take(operand_flop=(orders - 1) * c.bits("envelope"))
    c.registers("basis", 2 * orders * (c.taps + LAG - 1))
    c.registers("tx", 2 * c.taps)
    c.round(common.fir(c, coefficient, "tx", c.taps), "sensitivity", 2)
    common.lookback(c, "sensitivity", LAG)
    common.stream_shell(c, common.fir(c, coefficient, "basis", terms))
    return terms
