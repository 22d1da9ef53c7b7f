"""`mbnn-chain`. The functions of the area model are named after the modules in rtl_ref/chain."""

from fdsic_hw.hardware.cost.area_circuit import Circuit, Word, clog2, complex_product
from fdsic_hw.hardware.cost.bits import Part, Parts
from fdsic_hw.hardware.cost.parts.mbnn_pnlms import shifter
from fdsic_hw.hardware.cost.speed import Speed
from fdsic_hw.hardware.synth.devices import ECP5
from fdsic_hw.spec import Role, Spec
from fdsic_hw.spec.antennas import ONE_PAIR
from fdsic_hw.spec.blocks.chain_layout import ChainShape
from fdsic_hw.spec.blocks.mbnn_chain import MOST_SCALE, SCALE_BIAS
from fdsic_hw.spec.blocks.mbnn_live import CHANGE_BIAS, LOUD_MEMORY, MOST_PLACES

_SHIFT_LEVELS = MOST_PLACES.bit_length()
_OCTAVE_BITS = 18  # of a part's sign and thermometer
_CLOCKS_A_LUT = 8
_ONE = Word(2, 0)
_ROUTED_MHZ, _SEVERAL_ANTENNAS_MHZ = 62.0, 50.0
_ROUNDED_TO = {"weight": "coefficient", "image": "mixer", "curve": "bend", "distortion": "flaw"}


def _lanes(spec: Spec, words: int) -> int:
    return -(-words // ChainShape.of(spec.shape).layout.fold)


def _words_of(shape: ChainShape) -> dict[str, int]:
    """In one learner of each signal."""
    counts = shape.pair_taps, shape.image_taps, shape.curves, 1, shape.terms
    return dict(zip(shape.weight_counts, counts, strict=True))


def parts(make: Parts) -> list[Part]:
    spec, shape = make.spec, ChainShape.of(make.spec.shape)
    (tx, rx), words, pair = shape.antennas, _words_of(shape), _lanes(spec, 2)
    bent, distorts, sensed = tx * bool(shape.curves), rx * shape.receiver, spec.signals["backward"]
    learners = {"weight": tx * rx, "image": tx, "curve": tx, "distortion": rx}
    lanes = {name: count * _lanes(spec, words[name]) for name, count in learners.items()}
    once = ["envelope", "amplifier"] * bent + ["heard", "excess", "term", "term"] * distorts
    once += ["mixed", "amplified", "recent_half"] * tx + ["error_half", "offset", "loud"] * rx
    whitened = {"amplified": tx, "recent_half": tx, "residual": rx, "error_half": rx}
    return [
        make.cmul3("mixer", "tx", lanes["image"]),
        make.mul("mixed", "mixed", pair * bent),
        make.mul("envelope", "basis", tx * max(pair * (shape.curves - 1) - (pair - 1), 0)),
        make.mul("bend", "basis", 2 * lanes["curve"]),
        make.cmul3("amplifier", "mixed", bent),
        make.cmul3("coefficient", "amplified", lanes["weight"]),
        make.mul("heard", "heard", pair * distorts),
        make.mul("heard", "excess", pair * distorts),
        make.cmul3("flaw", "term", lanes["distortion"]),
        *(make.mul(line, "whitening", 4 * count) for line, count in whitened.items()),
        make.mul("pending", "trail", 4 * (sum(lanes.values()) + bent)),
        make.mul("backward", "trail", 4 * sensed.count),
        *[shifter(make.bits("pending") + MOST_PLACES, _SHIFT_LEVELS)] * (sum(lanes.values()) + rx),
        *make.rounders(*once),
        *make.rounders(
            *["basis", "pending"] * tx * shape.curves, *["pending"] * 2 * (tx + distorts)
        ),
        *make.rounders(*["backward"] * sensed.count),
        *make.rounders(*(n for w, c in _ROUNDED_TO.items() for n in (w, c, "mark") * lanes[w])),
    ]


def circuit(c: Circuit) -> None:
    shape = ChainShape.of(c.spec.shape)
    _shell(c, shape)
    for _ in range(shape.antennas.tx):
        _transmitter(c, shape)
        _feed(c, shape)
        _queue(c, shape.tx_lag)
        c.take(adder=5 * (shape.antennas.rx - 1), multiplexer=9 * (shape.antennas.rx - 1))
    for _ in range(shape.antennas.rx):
        _receiver(c, shape, _echo(c, shape))
        _errors(c, shape)
        _queue(c, shape.lag)
        _queue(c, shape.lag)


def _queue(c: Circuit, lag: int) -> None:
    _ring(c, 2, 1 << clog2(lag), 2)
    _ring(c, 5, 1 << clog2(lag), 1)


def _shell(c: Circuit, shape: ChainShape) -> None:
    """With the settings and the counts that the antennas share."""
    fold, (tx, rx) = shape.layout.fold, shape.antennas
    queue = 128 if fold == 1 else 64 if fold < 5 else 32
    _setting(c, c.bits("dc"), 2 * rx)
    target = c.add(c["rx"], c["dc"], 2 * rx)
    c.round(c.add(target, c["estimate"], 2 * rx), "residual", 2 * rx)
    for bits in (target.width, c.bits("estimate", "residual")):
        c.memory(queue, 2 * rx * bits, clocked=True)
    banks = len(c.spec.with_role(Role.STATE))
    c.take(stream_shell=1, counter=8, flop=6 * tx * c.bits("tx") + 2 * rx * c.bits("rx") + banks)
    # The bus has a register each way, and one behind each part. The tags pass through them all.
    c.take(flop=3 * (1 + tx + rx) * c.bits("weight"))
    _delays(c, 5 * (shape.tx_lag + 8))
    _setting(c, c.bits("whitening"), 4)
    for bits in (7, 9, 3, 8):
        _words(c, bits, 1)


def _delays(c: Circuit, bit_clocks: int) -> None:
    """They never stall, so the 7 series has them in shift registers, several clocks to a LUT."""
    if c.family == ECP5:
        c.take(pipeline_flop=bit_clocks)
    else:
        c.take(ram=bit_clocks / _CLOCKS_A_LUT)


def _port(c: Circuit, bits: int, parts: int) -> None:
    c.take(flop=bits + parts + 2, register_read=parts * bits + 12)


def _setting(c: Circuit, bits: int, words: int = 1) -> None:
    _port(c, bits, 1)
    c.take(flop=words * bits, register_read=(words - 1) * bits + words)


def _words(c: Circuit, bits: int, words: int) -> None:
    _setting(c, bits, words)
    c.take(register_write=words * bits)


def _lanes_of(c: Circuit, bits: int, words: int, parts: int = 2, fold: bool = True) -> int:
    """fdsic_chain_lanes. Returns the count of lanes."""
    lanes = _lanes(c.spec, words) if fold else words
    c.memory(phases := -(-words // lanes), bits, parts * lanes, one_address=True)
    _port(c, bits, parts)
    c.take(flop=parts * bits + 2 * clog2(words) + 2, register_write=lanes * parts * bits)
    c.take(register_read=lanes * parts * (bits + 1) + words, flop=lanes * clog2(phases))
    return lanes


def _ring(c: Circuit, bits: int, length: int, parts: int, reads: int = 1) -> None:
    c.memory(length, bits, parts * reads, clocked=True)
    _port(c, bits, parts)
    slots = clog2(length)
    c.take(flop=2 * parts * bits + 3 * slots, register_write=parts * bits + 4 * slots)
    c.take(adder=(2 + reads) * slots)


def _deal(c: Circuit, bits: int, words: int) -> None:
    lanes = _lanes(c.spec, words)
    c.take(flop=lanes * bits, multiplexer=(words - lanes) * bits)


def _learner(c: Circuit, name: str, direction: Word, fold: bool = True) -> Word:
    """Returns the coefficient."""
    words = _words_of(ChainShape.of(c.spec.shape))[name]
    count = 2 * _lanes_of(c, c.bits(name), words, fold=fold)
    for bits, parts in ((4, 1), (c.bits("mark"), 2), (1, 2)):
        _lanes_of(c, bits, words, parts, fold)
    turned = direction.grown(3)
    change = Word(turned.width + MOST_PLACES, turned.frac + CHANGE_BIAS)
    c.round(c.add(c[name], change, count), name, count)
    c.round(c[name], "mark", count)
    coefficient = c.round(c[name], _ROUNDED_TO[name], count) if name in _ROUNDED_TO else c[name]
    c.take(
        multiplexer=2 * count * turned.width,
        adder=count * (3 * turned.width + _SHIFT_LEVELS + c.bits("mark") + 2) + 8,
        shifter=count * _SHIFT_LEVELS * (turned.width + change.width) / 2,
        flop=count * (turned.width + change.width + coefficient.width + 6) + 20,
    )
    return coefficient


def _cmul3(c: Circuit, a: Word, b: Word, count: int = 1) -> Word:
    product = c.cmul3(Word(a.width, a.frac), Word(b.width, b.frac), count)
    c.take(operand_flop=3 * count * (a.width + b.width + 1), product_flop=5 * count * product.width)
    return product


def _dot(c: Circuit, a: Word, b: Word, words: int, real: bool = False) -> Word:
    lanes, total = _lanes(c.spec, words), complex_product(a, b).grown(clog2(words))
    if real:
        c.multiplier(a.width, b.width, 2 * lanes)
        c.take(product_flop=2 * lanes * total.width)
    else:
        _cmul3(c, a, b, lanes)
    levels = clog2(lanes)
    cuts = sum(((lanes - 1) >> level) + 1 for level in range(levels, 0, -2))
    c.take(adder=2 * (lanes - 1) * total.width, flop=2 * cuts * total.width)
    if words > lanes:
        c.accumulate(total, 1, 2)
    return total


def _pair(c: Circuit, first: tuple[Word, Word], second: tuple[Word, Word] | None) -> None:
    """Unless it is folded, a second product with a constant takes no multiplier."""
    products = [(a.width, b.width) for a, b in filter(None, (first, second))]
    if c.spec.layout.fold > 1:
        products = [(max(a for a, _ in products), max(b for _, b in products))]
        c.take(multiplexer=sum(products[0]), operand_flop=sum(products[0]), flop=sum(products[0]))
    for a, b in products:
        c.multiplier(a, b)
        c.take(product_flop=a + b)


def _coarse(c: Circuit, value: Word, count: int) -> None:
    c.take(saturator=count * c.bits("pending"))
    c.round(Word(3 + max(value.frac, 0), max(value.frac, 0)), "pending", count)


def _octave(c: Circuit, value: Word) -> None:
    c.take(adder=2 * value.width, multiplexer=3 * value.width, flop=2 * _OCTAVE_BITS)


def _transmitter(c: Circuit, shape: ChainShape) -> None:
    tx, taps, pending = c["tx"], shape.image_taps, c.bits("pending")
    _coarse(c, tx, 2)
    _octave(c, tx)
    _ring(c, pending, shape.rings.tx_pending, 2, taps)
    _words(c, tx.width, 2 * taps)
    _setting(c, c.bits("leak"), 2)
    _deal(c, 2 * (tx.width + pending), taps)
    total = _dot(c, _learner(c, "image", c["pending"]), tx, taps)
    direct = c.add(tx, c["leak"], 2)
    exact = c.add(total, direct, 2)
    mixed = c.round(exact, "mixed", 2)
    _delays(c, 6 * tx.width + 10 * direct.width)
    c.take(flop=2 * (exact.width + mixed.width))
    if shape.curves:
        mixed = _cmul3(c, _amplifier(c, shape), c["mixed"])
    c.round(mixed, "amplified", 2)
    c.take(flop=4 * c.bits("amplified"))


def _amplifier(c: Circuit, shape: ChainShape) -> Word:
    """Returns its gain."""
    curves, mixed, basis, pending = shape.curves, c["mixed"], c["basis"], c.bits("pending")
    stage = 3 if shape.layout.fold == 1 else 5
    for name in ("crest", "centre", "coupling", "backoff"):
        if words := c.spec.signals[name].count // shape.antennas.tx:
            _setting(c, c.bits(name), words)
    _setting(c, 3, curves)
    _pair(c, (mixed, mixed), (mixed, mixed))
    power = Word(2 * mixed.width + 1, 2 * mixed.frac)
    c.round(power, "envelope")
    c.take(product_adder=power.width, adder=power.width, flop=power.width + c.bits("envelope"))
    for k in range(curves):
        above = factor = c.add(c["envelope"], c["centre"]).grown(-1)
        if k:
            shared = k > 1 or shape.layout.fold > 1
            _pair(c, (factor, basis), (c["coupling"], basis if k > 1 else _ONE) if shared else None)
            above = Word(factor.width + basis.width + 1, factor.frac + basis.frac)
            c.take(product_adder=above.width, flop=above.width)
        c.round(above.grown(MOST_SCALE).shifted(-SCALE_BIAS), "basis")
        c.take(shifter=3 * (basis.width + MOST_SCALE), flop=factor.width + basis.width)
        _delays(c, stage * (c.bits("envelope") * bool(k) + basis.width * k))
        _coarse(c, basis, 1)
        _ring(c, pending, shape.rings.tx_pending, 1)
    _octave(c, c["pending"].grown(3))
    _deal(c, basis.width + pending, curves)
    bent = _dot(c, _learner(c, "curve", c["pending"]), basis, curves, real=True)
    c.take(adder=8 * pending, flop=2 * c.bits("amplifier") + 5 * pending)
    _delays(c, (stage * curves + 6) * (2 * mixed.width + 12))
    c.round(c.add(bent, c["backoff"]), "amplifier", 2)
    return c["amplifier"]


def _whiten(c: Circuit, line: str, half: str) -> Word:
    factor = c["whitening"]
    for name in (line, half):
        _words(c, c.bits(name), 4)
        tail = Word(c[name].width + factor.width, c[name].frac + factor.frac)
        c.take(soft_multiplier=4 * c[name].width * c.bits("whitening"), flop=2 * tail.width)
        c.add(tail, tail, 2)
        whitened = c.add(c[name], tail, 2)
        if name == line:
            c.round(whitened, half, 2)
    c.take(shifter=4 * whitened.width, flop=2 * whitened.width + 6)
    return whitened.grown(3)


def _feed(c: Circuit, shape: ChainShape) -> None:
    taps, clusters = shape.pair_taps, shape.distant + 1
    for bits in (c.bits("amplified"), c.bits("pending")):
        lanes = _lanes_of(c, bits, taps)
        c.take(flop=2 * bits * (lanes + (taps > lanes)), multiplexer=2 * bits * clusters)
    if shape.distant:
        _ring(c, c.bits("amplified"), shape.rings.past, 2, shape.distant)
    _coarse(c, _whiten(c, "amplified", "recent_half"), 2)
    _ring(c, c.bits("pending"), shape.rings.pending, 2, clusters)


def _echo(c: Circuit, shape: ChainShape) -> Word:
    pairs, sensed = shape.antennas.tx, shape.antennas.tx * len(range(*shape.sensed))
    for _ in range(pairs):
        total = _dot(c, _learner(c, "weight", c["pending"]), c["amplified"], shape.pair_taps)
    echo = total.grown(clog2(pairs) + 3)
    c.take(adder=2 * (pairs - 1) * total.width, flop=2 * (pairs > 1) * total.width)
    c.round(c["weight"], "backward", 2 * sensed)
    c.memory(32, 2 * sensed * c.bits("backward"), clocked=True)
    c.take(shifter=4 * echo.width, flop=2 * echo.width + 4 * sensed * c.bits("backward"))
    return echo


def _receiver(c: Circuit, shape: ChainShape, echo: Word) -> None:
    exact = c.add(echo, _learner(c, "offset", _ONE, fold=False), 2)
    if shape.receiver:
        heard, excess, term, pending = c["heard"], c["excess"], c["term"], c.bits("pending")
        _setting(c, c.bits("middle"))
        c.round(echo, "heard", 2)
        _pair(c, (heard, heard), (heard, heard))
        c.round(c.add(Word(2 * heard.width + 1, 2 * heard.frac), c["middle"]), "excess")
        _pair(c, (heard, excess), (heard, excess))
        c.round(Word(heard.width + excess.width, heard.frac + excess.frac), "term", 2)
        c.round(heard.grown(1), "term", 2)
        for _ in range(2):
            _coarse(c, term, 2)
            _ring(c, pending, shape.rings.errors, 2)
        _deal(c, 2 * (pending + term.width * (shape.layout.fold > 1)), 2)
        clocks = 9 if shape.layout.fold == 1 else 15
        c.take(product_adder=2 * heard.width, flop=4 * term.width + excess.width)
        _delays(c, clocks * (2 * exact.width + heard.width + 6))
        exact = c.add(exact, _dot(c, _learner(c, "distortion", c["pending"]), term, 2), 2)
    c.round(exact, "estimate", 2)
    c.take(flop=2 * (exact.width + c.bits("estimate")))


def _errors(c: Circuit, shape: ChainShape) -> None:
    sensed, loud, turned = len(range(*shape.sensed)), c["loud"], c["backward"].grown(3)
    moved = turned.grown(MOST_PLACES)
    for value in (_whiten(c, "residual", "error_half"), c["residual"]):
        _octave(c, value)
    for _ in range(shape.antennas.tx):
        _octave(c, c.tree(moved, sensed, 2))
        c.take(
            multiplexer=4 * sensed * turned.width,
            adder=6 * sensed * turned.width,
            shifter=sensed * _SHIFT_LEVELS * (turned.width + moved.width),
            flop=2 * sensed * (turned.width + moved.width) + 2 * moved.width,
        )
    c.take(flop=2 * c.bits("residual"))
    kept = Word(loud.width + LOUD_MEMORY, loud.frac + LOUD_MEMORY)
    c.round(c.add(c.add(kept, loud, 2), kept, 2), "loud", 2)
    for bits in (c.bits("loud"), 13, 5, 4) * 2 + (4 * sensed, 4 * sensed):
        _words(c, bits, 1)
    c.take(counter=12)


def speed(spec: Spec) -> Speed:
    """Its pipeline is the same at every size, but several antennas fill much of a device."""
    several = spec.shape.antennas != ONE_PAIR
    return Speed(_SEVERAL_ANTENNAS_MHZ if several else _ROUTED_MHZ, spec.layout.fold)
