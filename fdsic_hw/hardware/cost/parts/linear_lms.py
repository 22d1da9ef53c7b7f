from fdsic_hw.hardware.cost.area_circuit import Circuit, Word
from fdsic_hw.hardware.cost.bits import Part, Parts
from fdsic_hw.hardware.cost.parts import common
from fdsic_hw.hardware.cost.speed import Speed
from fdsic_hw.spec import Spec


def parts(make: Parts) -> list[Part]:
    return [
        make.cmul3("weight", "basis"),
        make.mul("residual", "step", 2),
        make.cmul3("correction", "basis"),
        *make.rounders("basis", "correction", "weight"),
    ]


def regression(c: Circuit, stored: int, images: int) -> Word:
    """fdsic_regression and the shell. Returns the regressor."""
    regressor = c["basis"].grown(images - 1)
    c.bank(stored, c.bits("basis"), 2, one_address=True)
    c.bank(images * stored, c.bits("weight"), 2, one_address=True)
    common.shell(c, c.accumulate(c.cmul3(c["weight"], regressor), images * stored, 2))
    c.take(counter=1 + 2 * images, flop=2 * c.bits("basis"), adder=(images - 1) * regressor.width)
    c.take(multiplexer=(5 + images) * regressor.width + 2 * c.bits("weight"))
    return regressor


def lms(c: Circuit, regressor: Word) -> None:
    c.setting(c.orders, c.bits("step"))
    correction = c.round(c.mul(c["residual"], c["step"], 2), "correction", 2)
    common.update(c, c.cmul3(correction, regressor))
    c.take(multiplexer=2 * (regressor.width + c.bits("weight")))


def circuit(c: Circuit) -> None:
    c.round(c["tx"], "basis", 2)
    lms(c, regression(c, c.taps, images=1))


def speed(spec: Spec) -> Speed:
    return Speed(23.0, 2 * spec.taps + 4)
