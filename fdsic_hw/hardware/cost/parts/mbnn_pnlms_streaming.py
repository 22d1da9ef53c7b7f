from fdsic_hw.hardware.cost.area_circuit import Circuit, complex_product
from fdsic_hw.hardware.cost.bits import Part, Parts
from fdsic_hw.hardware.cost.parts import common, mbnn_pnlms
from fdsic_hw.hardware.cost.parts.mbnn_pnlms import SHIFT_LEVELS, shifter
from fdsic_hw.hardware.cost.parts.mbnn_stream import network, network_parts
from fdsic_hw.hardware.cost.speed import Speed, parallel
from fdsic_hw.spec import Spec
from fdsic_hw.spec.blocks.mbnn_pnlms_streaming import HIGHEST_OCTAVE


def parts(make: Parts) -> list[Part]:
    weights = make.spec.signals["weight"].count
    regressors = [*["basis"] * (weights - 1), "sensitivity"]
    return [
        *network_parts(make),
        *(shifter(make.bits(name, "direction"), SHIFT_LEVELS) for name in regressors),
        *(make.mul("direction", name, 2) for name in regressors),
        make.mul("error", "step", 2),
        shifter(make.bits("error", "step"), make.bits("headroom")),
        make.cmul3("correction", "direction", weights),
        make.registers(2 * make.bits("direction") * (weights - 1)),  # one more is counted for all
        *make.rounders("power", "correction", *["direction"] * weights),
    ]


def circuit(c: Circuit) -> None:
    terms, direction = network(c), c["direction"]
    count = terms + 1
    c.constants(SHIFT_LEVELS, count)
    c.constants(c.bits("power"))
    mbnn_pnlms.weigh(c, c["basis"], terms)
    mbnn_pnlms.weigh(c, c["sensitivity"])
    shares = c.tree(complex_product(direction, mbnn_pnlms.either_regressor(c)), count)
    c.round(c.add(c["power"], shares), "power")
    c.take(operand_flop=2 * count * direction.width)

    # fdsic_pnlms_normalise
    c.constants(c.bits("step"))
    stepped = c.mul(c["error"], c["step"], 2)
    c.take(product_flop=2 * stepped.width, flop=c.bits("power"), multiplexer=c.bits("power"))
    correction = common.barrel_shift(c, stepped, "correction", 4, HIGHEST_OCTAVE)
    common.update(c, c.cmul3(correction, direction, count, one_a=True), count)


def speed(spec: Spec) -> Speed:
    return parallel(spec, 24.9)
