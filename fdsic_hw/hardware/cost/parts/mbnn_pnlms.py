from fdsic_hw.fixed.format import Format
from fdsic_hw.hardware.cost.area_circuit import Circuit, Word
from fdsic_hw.hardware.cost.bits import Part, Parts
from fdsic_hw.hardware.cost.parts import common, mbnn_ftrl
from fdsic_hw.hardware.cost.speed import Speed
from fdsic_hw.spec import Spec
from fdsic_hw.spec.blocks.pnlms import MAX_EXPONENT

SHIFT_LEVELS = 5
_ONE = Format(False, 2, 0)


def shifter(bits: int, levels: int) -> Part:
    """A complex word's barrel shifter. It stands in for a multiplier, at a cell for each switch."""
    return Part("multipliers", 2 * bits * levels)


def parts(make: Parts) -> list[Part]:
    forward = [
        make.cmul3("weight", "tx"),
        make.mul("mixed", "mixed", 2),
        make.mul("basis", "envelope", 2),
        make.cmul3("weight", "basis"),
        *make.rounders("mixed", "envelope", "basis", "basis", "sensitivity"),
    ]
    regressor = max(("basis", "sensitivity"), key=make.bits)
    update = [
        shifter(make.bits(regressor, "direction"), SHIFT_LEVELS),
        make.mul("direction", regressor, 2),
        *make.div(_ONE, "power", "gain"),
        make.mul("residual", "gain", 2),
        make.cmul3("correction", "direction"),
        *make.rounders("direction", "power", "gain", "correction", "weight"),
    ]
    return forward + update


def weigh(c: Circuit, regressor: Word, count: int = 1) -> Word:
    """fdsic_pnlms_weigh. Returns the share of the power."""
    direction = common.barrel_shift(c, regressor, "direction", SHIFT_LEVELS, MAX_EXPONENT, count)
    return c.dot(direction, regressor, count)


def either_regressor(c: Circuit) -> Word:
    """The word that holds a basis or the sensitivity exactly."""
    words = c["basis"], c["sensitivity"]
    frac = max(word.frac for word in words)
    return Word(max(word.width - word.frac for word in words) + frac, frac)


def _forward(c: Circuit, terms: int) -> Word:
    c.bank(c.taps, c.bits("tx"), 2, one_address=True)
    c.bank(terms, c.bits("basis"), 2, one_address=True)
    path = c.cmul3(c["weight"], c["tx"])
    c.round(c.add(c["tx"], path, 2), "mixed", 2)
    c.round(c.accumulate(path, c.taps, 2), "sensitivity", 2)
    mbnn_ftrl.basis(c, 1)
    c.take(counter=2, multiplexer=2 * c.bits("tx", "weight", "basis", "basis", "basis"))
    c.take(flop=2 * c.bits("tx", "mixed", "basis", "basis"), operand_flop=c.bits("envelope"))
    return c.accumulate(c.cmul3(c["weight"], c["basis"]), terms, 2)


def circuit(c: Circuit) -> None:
    count = c.taps * c.orders + 1
    c.bank(count, c.bits("weight"), 2)
    common.shell(c, _forward(c, count - 1))
    c.setting(count, SHIFT_LEVELS)
    c.setting(1, c.bits("power"))
    regressor = either_regressor(c)
    power = c.round(c.add(c["power"], c.accumulate(weigh(c, regressor), count)), "power")
    common.div(c, Word(2, 0), power.grown(-1), "gain")
    c.memory(count, 2 * c.bits("direction"), clocked=True)
    c.round(c.mul(c["residual"], c["gain"], 2), "correction", 2)
    common.update(c, c.cmul3(c["correction"], c["direction"]))
    c.take(counter=2, multiplexer=2 * (regressor.width + c.bits("weight")))
    c.take(operand_flop=2 * c.bits("correction"))


def speed(spec: Spec) -> Speed:
    return Speed(25.0, 2 * spec.taps * spec.shape.orders + 11 + spec.formats["gain"].width)
