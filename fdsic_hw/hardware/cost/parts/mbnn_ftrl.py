from fdsic_hw.hardware.cost.area_circuit import Circuit, Word
from fdsic_hw.hardware.cost.bits import Part, Parts
from fdsic_hw.hardware.cost.parts import common
from fdsic_hw.hardware.cost.speed import Speed
from fdsic_hw.spec import Spec


def parts(make: Parts) -> list[Part]:
    forward = [
        make.cmul3("weight", "tx", 2),
        make.mul("mixed", "mixed", 2),
        make.mul("basis", "envelope", 2),
        make.cmul3("weight", "basis"),
        *make.rounders("mixed", "envelope", "basis", "basis"),
    ]
    backward = [
        make.cmul3("residual", "weight"),
        make.mul("basis_error", "envelope", 2),
        make.mul("basis_error", "basis", 2),
        make.mul("mixed", "envelope_error", 2),
        make.cmul3("mixed_error", "tx", 2),
        make.cmul3("residual", "basis"),
        *make.rounders("basis_error", "envelope_error", "mixed_error", "gradient", "gradient"),
    ]
    beside_root = make.bits("accumulator", "linear", "linear", "root", "root", "weight")
    beside_divider = make.bits("accumulator", "root", "linear")
    update = [
        make.mul("gradient", "gradient"),
        make.mul("gradient", "rate"),
        make.mul("root", "weight"),
        *make.sqrt("accumulator", "root", beside_root),
        *make.div(make.format("linear"), "root", "weight", beside_divider),
        *make.rounders("accumulator", "root", "linear", "weight"),
    ]
    return forward + backward + update


def basis(c: Circuit, raisers: int) -> None:
    """From `mixed` to the terms, in every MBNN. With no raiser, nothing reads the envelope."""
    mixed = c["mixed"]
    c.round(mixed, "basis", 2)
    if raisers:
        envelope = c.round(c.dot(mixed, mixed.shifted(-c.spec.order_shift)), "envelope")
        c.round(c.mul(c["basis"], envelope, 2 * raisers), "basis", 2 * raisers)


def _forward(c: Circuit, terms: int) -> Word:
    path = c.cmul3(c["weight"], c["tx"], 2)
    c.round(c.add(path, path, 2), "mixed", 2)
    basis(c, 1)
    c.bank(c.taps, c.bits("tx"), 2)
    c.memory(c.taps, 2 * c.bits("mixed"))
    c.memory(c.taps, c.bits("envelope"))
    c.memory(terms, 2 * c.bits("basis"))
    c.take(counter=3, multiplexer=2 * c.bits("tx", "basis", "weight"))
    c.take(flop=2 * c.bits("weight", "weight", "tx", "mixed", "basis") + c.bits("envelope"))
    return c.accumulate(c.cmul3(c["weight"], c["basis"]), terms, 2)


def _backward(c: Circuit) -> Word:
    error, at_mixed, tx = c["basis_error"], c["mixed_error"], c["tx"]
    direct, carried = c.cmul3(c["residual"], c["weight"]), c.mul(error, c["envelope"], 2)
    c.round(c.add(direct, carried, 2), "basis_error", 2)
    at_envelope = c.round(c.accumulate(c.dot(error, c["basis"]), c.orders), "envelope_error")
    through = c.mul(c["mixed"].shifted(1 - c.spec.order_shift), at_envelope, 2)
    c.round(c.add(error, through, 2), "mixed_error", 2)
    # The products with x and with conj(x) have their pre-adders and one multiplier in common.
    share = c.cmul3(at_mixed, tx)
    c.multiplier(at_mixed.width, tx.width + 1, 2)
    c.take(product_adder=2 * share.width, counter=2, multiplexer=2 * c.bits("weight", "basis"))
    c.take(flop=2 * c.bits("basis_error", "mixed_error"))
    return c.accumulate(share, c.taps, 4)


def _update(c: Circuit, at_mixer: Word, count: int) -> None:
    negated = c["residual"].shifted(1).grown(1)
    c.round(c.cmul3(negated, c["basis"]), "gradient", 2)
    c.round(at_mixer.shifted(1).grown(1), "gradient", 2)
    for name in ("accumulator", "root", "linear", "weight"):
        c.bank(count, c.bits(name), 2)
    for name in ("rate", "linear", "root"):
        c.setting(c.orders, c.bits(name))
    state = c.bits("accumulator", "root", "linear", "weight")
    c.take(adder=2 * (negated.width + at_mixer.width), counter=4)
    c.take(multiplexer=state + 2 * at_mixer.width + 3 * c.bits("gradient") + 2 * c.bits("basis"))


def _ftrl(c: Circuit) -> None:
    gradient, linear, root = c["gradient"], c["linear"], c["root"]
    c.round(c.add(c["accumulator"], c.mul(gradient, gradient)), "accumulator")
    stepped = c.add(linear, c.mul(gradient, c["rate"]))
    beside = c.bits("accumulator", "root", "linear")
    common.sqrt(c, "accumulator", "root", beside + stepped.width + c.bits("root", "weight"))
    # The difference of two roots needs a sign bit and no more.
    c.round(c.add(stepped, c.mul(root, c["weight"])), "linear")
    c.take(adder=2 * root.width + 5 * linear.width, multiplexer=2 * linear.width)
    common.div(c, linear.grown(1), root, "weight", beside)


def circuit(c: Circuit) -> None:
    terms = c.taps * c.orders
    common.shell(c, _forward(c, terms))
    _update(c, _backward(c), terms + 2)
    _ftrl(c)


def speed(spec: Spec) -> Speed:
    """With the preset's square root and divider."""
    return Speed(17.9, 4 * spec.taps * (spec.shape.orders + 1) + 62)
