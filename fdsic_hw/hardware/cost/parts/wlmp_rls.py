from fdsic_hw.fixed.format import Format
from fdsic_hw.hardware.cost.area_circuit import Circuit, Word, complex_product
from fdsic_hw.hardware.cost.bits import Part, Parts
from fdsic_hw.hardware.cost.parts import common, linear_lms, wlmp_lms
from fdsic_hw.hardware.cost.speed import Speed
from fdsic_hw.spec import Spec


def parts(make: Parts) -> list[Part]:
    return [
        *wlmp_lms.basis_parts(make),
        make.cmul3("weight", "basis"),
        make.cmul3("matrix", "basis"),
        make.mul("projection", "basis", 2),
        *make.div(Format(False, 1, 0), "power", "reciprocal"),
        make.mul("projection", "reciprocal", 2),
        make.cmul3("gain", "residual"),
        make.cmul3("gain", "projection"),
        make.mul("matrix", "growth", 2),
        *make.rounders("basis", "projection", "power", "reciprocal", "gain", "weight"),
        *make.rounders("reduced", "matrix"),
    ]


def _project(c: Circuit, regressor: Word, size: int) -> None:
    matrix, bits = c["matrix"], regressor.width
    # The conjugate widens only the imaginary part of an element.
    c.multiplier(matrix.width + 2, bits)
    c.multiplier(matrix.width + 1, bits + 1)
    c.multiplier(matrix.width, bits + 1)
    product = complex_product(matrix.grown(1), regressor)
    row = c.accumulate(product, size, 2)
    projection = c.round(row, "projection", 2)
    # Only the real part of the share is used, which takes two of cmul3's multipliers.
    c.multiplier(projection.width + 1, bits)
    c.multiplier(projection.live, bits + 1)
    share = complex_product(projection, regressor)
    c.round(c.accumulate(share, size), "power")
    c.memory(size, 2 * bits, 2, clocked=True)
    c.setting(c.orders, matrix.width - 1)
    c.take(pre_adder=matrix.width + projection.width + 3 * bits, adder=2 * matrix.width)
    c.take(product_adder=2 * product.width + share.width, counter=5)
    c.take(multiplexer=3 * matrix.width + 2 * row.width, flop=2 * row.width + 4 * bits)


def _downdate(c: Circuit) -> None:
    matrix = c["matrix"]
    c.round(c.add(matrix, c.cmul3(c["gain"], c["projection"]), 2), "matrix", 2)
    c.round(c.add(matrix.grown(1), c.mul(matrix, c["growth"], 2), 2), "matrix", 2)
    c.setting(1, c.bits("growth"))
    c.setting(1, matrix.width - 1)
    c.take(counter=3, adder=matrix.width, multiplexer=3 * matrix.width + c.bits("growth"))
    c.take(flop=2 * c.bits("gain", "projection", "matrix"))


def circuit(c: Circuit) -> None:
    stored = wlmp_lms.basis(c)
    size = 2 * stored
    c.bank(size * (size + 1) // 2, c.bits("matrix"), 2, clocked=True)
    _project(c, linear_lms.regression(c, stored, images=2), size)
    one = Word(1, 0)
    common.div(c, one, c.add(one, c["power"]).grown(-1), "reciprocal")
    c.memory(size, 2 * c.bits("projection"))
    c.memory(size, 2 * c.bits("gain"), clocked=True)
    gain = c.round(c.mul(c["projection"], c["reciprocal"], 2), "gain", 2)
    common.update(c, c.cmul3(gain, c["residual"]))
    c.take(multiplexer=2 * c.bits("projection", "weight"))
    _downdate(c)


def speed(spec: Spec) -> Speed:
    """With the preset's divider."""
    n = spec.signals["weight"].count
    return Speed(13.5, n * n + n * (n + 1) // 2 + 3 * n + 49)
