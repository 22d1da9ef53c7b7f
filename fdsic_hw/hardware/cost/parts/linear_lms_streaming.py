from fdsic_hw.hardware.cost.area_circuit import Circuit
from fdsic_hw.hardware.cost.bits import Part, Parts
from fdsic_hw.hardware.cost.parts import common
from fdsic_hw.hardware.cost.speed import Speed, parallel
from fdsic_hw.spec import Spec
from fdsic_hw.spec.blocks.streaming import LAG


def parts(make: Parts) -> list[Part]:
    taps = make.spec.taps
    return [
        make.cmul3("coefficient", "basis", taps),
        make.mul("error", "step", 2),
        make.cmul3("correction", "basis", taps),
        *make.rounders("basis", "error", "correction", *["weight", "coefficient"] * taps),
    ]


def circuit(c: Circuit) -> None:
    c.round(c["tx"], "basis", 2)
    c.registers("basis", 2 * (c.taps + LAG))
    coefficient = common.weights(c, c.taps)
    common.stream_shell(c, common.fir(c, coefficient, "basis", c.taps))
    common.update(c, c.cmul3(common.correction(c), c["basis"], c.taps, one_a=True), c.taps)


def speed(spec: Spec) -> Speed:
    return parallel(spec, 41.6)
