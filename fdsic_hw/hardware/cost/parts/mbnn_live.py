"""`mbnn-live`. The functions of the area model are named after the modules in rtl_ref/live."""

from typing import NamedTuple

from fdsic_hw.hardware.cost.area_circuit import Circuit, Word, clog2
from fdsic_hw.hardware.cost.bits import Part, Parts
from fdsic_hw.hardware.cost.parts.mbnn_pnlms import shifter
from fdsic_hw.hardware.cost.speed import Speed
from fdsic_hw.spec import Spec
from fdsic_hw.spec.blocks.live_layout import LiveShape
from fdsic_hw.spec.blocks.mbnn_live import CHANGE_BIAS, LOUD_MEMORY, MOST_PLACES, NUDGE_LAG

_QUEUE = 32
_SHIFT_LEVELS = MOST_PLACES.bit_length()
_OCTAVE_BITS = 18  # of a part's sign and thermometer


class Cuts(NamedTuple):
    """1 for each optional register of the loop, in the order in which the core takes them."""

    products: int
    total: int
    change: int
    operands: int
    whitened: int
    leaves: int
    estimate: int
    turned: int
    branches: int
    octave: int
    result: int

    @classmethod
    def of(cls, spec: Spec) -> "Cuts":
        spare = (spec.layout.lag - 1) * spec.layout.fold - 3
        return cls(*(int(spare > place) for place in range(len(cls._fields))))


def _lanes(spec: Spec, terms: int) -> int:
    return -(-terms // LiveShape.of(spec.shape).layout.fold)


def parts(make: Parts) -> list[Part]:
    spec, orders = make.spec, make.spec.shape.orders
    terms, sensed = spec.signals["mark"].count, len(range(*LiveShape.of(spec.shape).sensed))
    lines = ["residual", "sensitivity", *["basis"] * orders]
    return [
        make.cmul3("mixer", "tx"),
        make.mul("mixed", "mixed", 2),
        make.mul("basis", "envelope", 2 * (orders - 1)),
        make.cmul3("coefficient", "basis", _lanes(spec, terms) + _lanes(spec, sensed)),
        *(make.mul(line, "whitening", 4) for line in lines),
        make.mul("pending", "mantissa", 4 * (terms + 1)),
        *[shifter(make.bits("pending") + MOST_PLACES, _SHIFT_LEVELS)] * (terms + 2),
        *make.rounders("mixer", "mixed", "envelope", "sensitivity", "image", "loud"),
        *make.rounders(*["basis"] * orders, *["pending"] * (orders + 1), *["mark"] * terms),
        *make.rounders(*["weight", "coefficient"] * (terms + 1)),
    ]


def circuit(c: Circuit) -> None:
    spec, cuts = c.spec, Cuts.of(c.spec)
    terms, sensed = spec.signals["mark"].count, len(range(*LiveShape.of(spec.shape).sensed))
    _shell(c)
    _basis(c)
    for name in ("basis", "sensitivity"):
        c.registers(name, 2 * spec.signals[name].count)

    coefficient = c.round(c["weight"], "coefficient", 2 * terms + 2)
    c.round(_dot(c, coefficient, terms, cuts), "estimate", 2)
    # Both sums take the pre-adders of the taps that they share, unless they are folded.
    c.round(_dot(c, coefficient, sensed, cuts, shared=spec.layout.fold == 1), "sensitivity", 2)
    c.take(flop=2 * cuts.estimate * c.bits("estimate", "sensitivity"))

    c.constants(c.bits("whitening"), 2)
    _direction(c, "basis", cuts.products, c.orders)
    _direction(c, "sensitivity", cuts.whitened)
    c.registers("pending", 2 * spec.signals["direction"].count)
    _error(c, cuts)
    _weights(c, terms, cuts)
    _steering(c, terms)


def _shell(c: Circuit) -> None:
    c.constants(c.bits("dc"), 2)
    target = c.add(c["rx"], c["dc"], 2)
    c.round(c.add(target, c["estimate"], 2), "residual", 2)
    for bits in (target.width, c.bits("estimate"), c.bits("residual")):
        c.memory(_QUEUE, 2 * bits)
    # The bus has a register each way, and one behind each bank.
    answers = sum(fmt.width for fmt in c.formats.values()) / 2
    c.take(stream_shell=1, flop=2 * (c.bits("tx", "rx", "weight") + target.width) + answers)


def _ring(c: Circuit, bits: int, length: int, parts: int, count: int = 1) -> None:
    for _ in range(count):
        c.bank(1 << clog2(length), bits, parts)
    c.take(counter=count, flop=count * clog2(length))


def _basis(c: Circuit) -> None:
    tx, mixer, mixed, basis = c["tx"], c["mixer"], c["mixed"], c["basis"]
    c.round(c["image"], "mixer", 2)
    _ring(c, mixer.width, c.spec.signals["mixer"].count, 2)
    image = c.cmul3(mixer, tx)
    c.round(c.add(tx, image, 2), "mixed", 2)
    boosted = c.dot(mixed, mixed).grown(3)
    c.round(boosted.shifted(-c.spec.order_shift), "envelope")
    c.round(mixed, "basis", 2)
    c.take(
        shifter=2 * boosted.width,
        operand_flop=3 * (mixer.width + tx.width) + 2 * mixed.width,
        product_flop=5 * image.width + 4 * mixed.width,
        flop=8 * tx.width + 2 * mixer.width + boosted.width + c.bits("envelope"),
        pipeline_flop=2 * basis.width * (c.orders**2 + 3),
    )
    for k in range(1, c.orders):
        centre = Word(clog2(2 * k + 1) + 1, c.spec.order_shift)
        factor = c.add(c["envelope"], centre).grown(-1)
        product = c.mul(basis, factor, 2)
        c.take(operand_flop=factor.width, product_flop=2 * product.width)
        if k > 1:
            lower = Word(basis.width + 5, basis.frac + 2 * c.spec.order_shift)
            product = c.add(product, lower, 2)
            c.take(flop=2 * (basis.width + c.bits("envelope")))
        c.round(product, "basis", 2)


def _dot(c: Circuit, a: Word, terms: int, cuts: Cuts, shared: bool = False) -> Word:
    b, fold, lanes = c["basis"], c.spec.layout.fold, _lanes(c.spec, terms)
    product = c.cmul3(a, b, lanes)
    total = c.tree(product.grown(1), lanes + 1, 2)
    if fold > 1:
        c.accumulate(total, 1, 2)
        c.take(multiplexer=2 * (terms - lanes) * (a.width + b.width))
    depth = clog2(lanes + 1) + (fold > 1)
    levels = depth // 3 if cuts.branches else (depth - 1) // 2, 2 * depth // 3
    nodes = [(lanes >> level) + 1 for level in levels]
    sums = cuts.leaves * nodes[0] + cuts.branches * nodes[1] + cuts.total
    c.take(
        operand_flop=(not shared) * cuts.operands * lanes * 3 * (a.width + b.width + 1),
        product_flop=lanes * (3 * cuts.products + 2 * cuts.result) * product.width,
        flop=2 * sums * total.width,
    )
    return total


def _whiten(c: Circuit, name: str, cut: int, count: int = 1) -> Word:
    line, factor = c[name], c["whitening"]
    tail = Word(line.width + factor.width, line.frac + factor.frac)
    c.take(soft_multiplier=4 * count * line.width * c.bits("whitening"))
    c.add(tail, tail, 2 * count)
    whitened = c.add(line, tail, 2 * count)
    c.take(flop=2 * count * (tail.width + cut * whitened.width))
    return whitened


def _direction(c: Circuit, name: str, cut: int, count: int = 1) -> None:
    whitened = _whiten(c, name, cut, count)
    c.take(saturator=2 * count * c.bits("pending"))
    c.round(Word(3 + max(whitened.frac, 0), max(whitened.frac, 0)), "pending", 2 * count)
    _ring(c, c.bits("pending"), c.spec.layout.lag, 2, count)


def _error(c: Circuit, cuts: Cuts) -> None:
    c.registers("residual", 6)
    sizes = _whiten(c, "residual", cuts.whitened).width + c.bits("residual", "tx", "rx")
    c.take(adder=2 * sizes, multiplexer=4 * sizes, flop=4 * _OCTAVE_BITS * (1 + cuts.octave))
    c.take(pipeline_flop=5 * (sum(cuts) + c.spec.signals["mixer"].count), counter=1)
    for bits, parts in ((2, 2), (4, 1), (1, 1)):
        _ring(c, bits, c.spec.layout.lag, parts)


def _weights(c: Circuit, terms: int, cuts: Cuts) -> None:
    c.constants(_SHIFT_LEVELS, terms + 2)
    c.registers("weight", 2 * terms + 2)
    c.registers("image", 2)
    turned = c["pending"].grown(3)
    change = Word(turned.width + MOST_PLACES, turned.frac + CHANGE_BIAS)
    count = 2 * (terms + 1)
    c.round(c.add(c["weight"], change, count), "weight", count)
    c.round(c.add(c["image"], change, 2), "image", 2)
    c.take(
        multiplexer=2 * count * turned.width,
        adder=count * (3 * turned.width + _SHIFT_LEVELS),
        shifter=count * _SHIFT_LEVELS * (turned.width + change.width) / 2,
        flop=count * (cuts.turned * (turned.width + 3) + cuts.change * change.width),
    )


def _steering(c: Circuit, terms: int) -> None:
    loud = c["loud"]
    kept = Word(loud.width + LOUD_MEMORY, loud.frac + LOUD_MEMORY)
    c.round(c.add(c.add(kept, loud), kept), "loud")
    c.registers("loud", 1)
    c.round(c["weight"], "mark", 2 * terms)
    c.registers("mark", 2 * terms)
    c.constants(1, 2 * terms)
    c.take(adder=2 * terms * (c.bits("mark") + 2), flop=5 * terms, counter=8)
    _ring(c, 10, NUDGE_LAG, 1)


def speed(spec: Spec) -> Speed:
    """As routed with all the cuts. What a missing one costs is a guess, on the safe side."""
    return Speed(62.0 - 4 * Cuts.of(spec).count(0), spec.layout.fold)
