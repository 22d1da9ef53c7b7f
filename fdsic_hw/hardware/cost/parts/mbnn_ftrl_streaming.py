from fdsic_hw.hardware.cost.area_circuit import Circuit, Word
from fdsic_hw.hardware.cost.bits import Part, Parts
from fdsic_hw.hardware.cost.parts import common
from fdsic_hw.hardware.cost.parts.mbnn_stream import network, network_parts
from fdsic_hw.hardware.cost.speed import Speed, parallel
from fdsic_hw.spec import Spec
from fdsic_hw.spec.blocks.mbnn_ftrl_streaming import LEAST_SLOTS


def parts(make: Parts) -> list[Part]:
    weights = make.spec.signals["weight"].count
    return [
        *network_parts(make),
        make.cmul3("error", "basis", weights - 1),
        make.cmul3("error", "sensitivity"),
        make.mul("descent", "gain", 2 * weights),
        make.mul("descent", "descent", 2),
        make.mul("accumulator", "leak"),
        *make.sqrt("accumulator", "root"),
        *make.div(make.format("rate"), "root", "gain"),
        *make.rounders("accumulator", "root", "gain", *["descent"] * weights),
    ]


def _gains(c: Circuit, count: int) -> None:
    descent, held, leak = c["descent"], c["accumulator"], c["leak"]
    c.registers("gain", count)
    c.bank(count, c.bits("accumulator"), 1, one_address=True)
    c.bank(-(-LEAST_SLOTS // count) * count, c.bits("gain"), 1)
    c.constants(c.bits("leak"))
    c.setting(c.orders, c.bits("rate"))
    c.setting(c.orders, c.bits("offset"))
    power = c.dot(descent, descent)
    c.multiplier(held.width - 1, leak.width - 1, signed=False)
    lost = Word(held.width + leak.width, held.frac + leak.frac)
    c.round(c.add(c.add(held, power), lost), "accumulator")
    common.sqrt(c, "accumulator", "root", 11)
    common.div(c, c["rate"].grown(-1), c.add(c["root"], c["offset"]).grown(-1), "gain", 8)
    c.take(multiplexer=2 * (count - 1) * descent.width, counter=6)
    c.take(flop=2 * descent.width + held.width, product_flop=power.width)


def circuit(c: Circuit) -> None:
    terms, limit = network(c), c["limit"]
    count = terms + 1
    c.round(c.cmul3(c["error"], c["basis"], terms, one_a=True), "descent", 2 * terms)
    c.round(c.cmul3(c["error"], c["sensitivity"]), "descent", 2)
    c.take(flop=2 * count * c.bits("descent"))
    c.constants(c.bits("limit"), c.orders)
    _gains(c, count)

    # fdsic_clipped_step: two comparisons with the limit, and a choice of three.
    wanted = c.mul(c["descent"], c["gain"], 2 * count)
    frac = c.add(wanted, limit, 4 * count).frac
    change = Word(limit.width - limit.frac + frac, frac)
    c.take(multiplexer=2 * count * (change.width + limit.width))
    common.update(c, change, count)


def speed(spec: Spec) -> Speed:
    return parallel(spec, 29.1)
