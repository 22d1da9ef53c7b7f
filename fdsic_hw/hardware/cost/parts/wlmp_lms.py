from fdsic_hw.hardware.cost.area_circuit import Circuit, complex_product
from fdsic_hw.hardware.cost.bits import Part, Parts
from fdsic_hw.hardware.cost.parts import linear_lms
from fdsic_hw.hardware.cost.speed import Speed
from fdsic_hw.spec import Spec


def basis_parts(make: Parts) -> list[Part]:
    if make.spec.order == 1:
        return []
    return [
        make.mul("tx", "tx", 2),
        make.cmul3("tx", "tx"),
        make.mul("basis", "envelope", 2),
        make.cmul3("basis", "square"),
        *make.rounders("envelope", "square", "basis", "basis"),
    ]


def parts(make: Parts) -> list[Part]:
    return basis_parts(make) + linear_lms.parts(make)


def basis(c: Circuit) -> int:
    """fdsic_wlmp_basis. Returns how many basis values the core stores."""
    tx, term = c["tx"], c["basis"]
    second = complex_product(tx, tx).shifted(-c.spec.order_shift)
    envelope, square = c.round(second, "envelope"), c.round(second, "square", 2)
    for a, b, count in (
        (tx.width, tx.width, 2),
        (tx.width, tx.width + 1, 3),
        (term.width, envelope.live, 2),
        (term.width, square.width + 1, 2),
        (term.width + 1, square.live, 1),
    ):
        c.multiplier(a, b, count)
    by_square = complex_product(term, square)
    c.round(tx, "basis", 2)
    c.round(complex_product(term, envelope).grown(-1), "basis", 2)
    c.round(by_square, "basis", 2)
    c.memory(c.orders, 2 * term.width, one_address=True)
    c.take(pre_adder=2 * tx.width + term.width + 2 * square.width)
    c.take(product_adder=3 * second.width + 2 * by_square.width)
    c.take(multiplexer=4 * term.width, flop=2 * term.width)
    return c.taps * c.orders * (c.orders + 1) // 2


def circuit(c: Circuit) -> None:
    linear_lms.lms(c, linear_lms.regression(c, basis(c), images=2))


def speed(spec: Spec) -> Speed:
    return Speed(13.4, 2 * spec.signals["weight"].count + 4)
