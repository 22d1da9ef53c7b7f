from fdsic_hw.hardware.cost.area_circuit import Circuit, Word
from fdsic_hw.hardware.cost.bits import Part, Parts
from fdsic_hw.hardware.cost.parts import common
from fdsic_hw.hardware.cost.speed import Speed, parallel
from fdsic_hw.spec import Spec
from fdsic_hw.spec.blocks.streaming import LAG


def parts(make: Parts) -> list[Part]:
    orders, weights = make.spec.shape.orders, make.spec.signals["weight"].count
    raised = orders * (orders - 1) // 2
    # The update and the filter take turns on one multiplier for each part of each weight.
    shared = max(("coefficient", "correction"), key=make.bits)
    return [
        make.mul("tx", "tx", 2),
        make.cmul3("tx", "tx"),
        make.mul("basis", "envelope", 2 * raised),
        make.cmul3("basis", "square", orders - 1),
        make.mul("error", "step", 2),
        make.mul(shared, "basis", 2 * weights),
        *make.rounders("envelope", "square", *["basis"] * (raised + orders)),
        *make.rounders("error", "correction", *["weight", "coefficient"] * weights),
    ]


def _terms(c: Circuit) -> None:
    """fdsic_wlmp_terms. At order 1 nothing reads the envelope or the square."""
    tx, term, orders = c["tx"], c["basis"], c.orders
    c.round(tx, "basis", 2)
    c.take(flop=term.width * orders * (orders + 1) * (orders + 2) // 3)
    if orders == 1:
        return
    scaled, raised = tx.shifted(-c.spec.order_shift), orders * (orders - 1)
    second = c.dot(tx, scaled)
    products = (
        (second, "envelope", 1),
        (c.cmul3(tx, scaled), "square", 2),
        (c.mul(term, c["envelope"], raised), "basis", raised),
        (c.cmul3(term, c["square"], orders - 1), "basis", 2 * (orders - 1)),
    )
    for product, name, count in products:
        c.round(product, name, count)
        c.take(product_flop=count * product.width)
    c.take(operand_flop=(orders - 1) * c.bits("envelope", "square", "square"))


def circuit(c: Circuit) -> None:
    term, lines = c["basis"], c.orders * (c.orders + 1) // 2
    count = 2 * c.taps * lines
    _terms(c)
    c.registers("basis", 2 * lines * (c.taps + LAG))
    common.weights(c, count)
    correction, coefficient = common.correction(c), c["coefficient"]

    # fdsic_wlmp_line: the update and the filter take turns on its multipliers.
    factor = max(coefficient.width, correction.width)
    c.multiplier(factor, term.width, 2 * count)
    c.take(multiplexer=count * (2 * factor + term.width))
    c.take(product_flop=2 * count * (factor + term.width))
    for k in range(c.orders):
        shift = 2 * c.spec.order_shift * (c.orders - 1 - k)
        change = Word(correction.width + term.width, correction.frac + term.frac + shift)
        parts = 4 * c.taps * (k + 1)
        c.round(c.add(c["weight"], change, parts), "weight", parts, half_up_is_free=True)
    product = Word(coefficient.width + term.width, coefficient.frac + term.frac)
    share = c.tree(product, 2 * c.taps, 2 * lines)

    total = c.tree(share, lines, 2)
    c.take(flop=2 * (lines * share.width + total.width + c.bits("estimate", "error")))
    common.stream_shell(c, total)


def speed(spec: Spec) -> Speed:
    return parallel(spec, 47.0, clocks=2)
