"""The RTL modules that several cores use, for the area model. Each is named after its module."""

from fdsic_hw.fixed.format import Overflow
from fdsic_hw.hardware.cost.area_circuit import Circuit, Word
from fdsic_hw.spec.blocks.streaming import LAG

_QUEUE = 16


def shell(c: Circuit, total: Word) -> None:
    c.setting(1, c.bits("dc"), 2)
    _subtraction(c, total)
    c.take(exact_shell=1, flop=2 * c.bits("tx", "rx", "estimate", "residual"))
    c.take(multiplexer=2 * c.bits("estimate"))


def stream_shell(c: Circuit, total: Word) -> None:
    c.constants(c.bits("dc"), 2)
    target = _subtraction(c, total)
    for bits in (target.width, c.bits("estimate"), c.bits("residual")):
        c.memory(_QUEUE, 2 * bits)
    c.round(c["residual"], "error", 2)
    lookback(c, "error", LAG)
    # The bus has a register each way, as wide as the widest word of the state.
    c.take(stream_shell=1, flop=2 * c.bits("tx", "weight"))


def _subtraction(c: Circuit, total: Word) -> Word:
    target = c.add(c["rx"], c["dc"], 2)
    c.round(c.add(target, c.round(total, "estimate", 2), 2), "residual", 2)
    return target


def lookback(c: Circuit, name: str, lag: int) -> None:
    c.registers(name, 2 * lag)
    c.take(multiplexer=2 * (lag - 1) * c.bits(name))


def weights(c: Circuit, count: int) -> Word:
    """Returns the coefficient."""
    c.registers("weight", 2 * count)
    return c.round(c["weight"], "coefficient", 2 * count)


def fir(c: Circuit, coefficient: Word, operand: str, terms: int) -> Word:
    """fdsic_filter."""
    product = c.cmul3(coefficient, c[operand], terms)
    total = c.tree(product, terms, 2)
    c.take(product_flop=2 * terms * product.width, flop=2 * total.width)
    return total


def correction(c: Circuit) -> Word:
    c.constants(c.bits("step"))
    c.take(operand_flop=2 * c.bits("correction"))
    c.round(c.mul(c["error"], c["step"], 2), "correction", 2)
    return c["correction"]


def update(c: Circuit, change: Word, count: int = 1) -> None:
    """The adders that put `change` on `count` complex weights."""
    c.round(c.add(c["weight"], change, 2 * count), "weight", 2 * count)


def barrel_shift(
    c: Circuit, value: Word, name: str, levels: int, bias: int, count: int = 1
) -> Word:
    moved = Word(value.width + 2**levels - 1, value.frac + bias)
    c.take(shifter=2 * count * levels * (value.width + c.bits(name)) / 2)
    return c.round(moved, name, 2 * count)


def sqrt(c: Circuit, radicand: str, root: str, tag_bits: int) -> None:
    given, frac = c.formats[radicand], c.formats[root].frac
    steps = max((given.width - given.frac + 1) // 2 + frac + 1, 1)
    c.round(Word(steps + 2, frac + 2), root)
    c.take(
        root=steps * (steps + 1),
        pipeline_flop=steps * (min(given.width, 2 * steps) + steps) + (steps + 2) * (tag_bits + 1),
        flop=c.bits(root),
    )


def div(c: Circuit, dividend: Word, divisor: Word, quotient: str, tag_bits: int = 0) -> None:
    """The operands' words are those of their magnitudes."""
    result = c.formats[quotient]
    shift = result.frac + 1 - dividend.frac + divisor.frac
    digits = dividend.width + max(shift, 0)
    below = divisor.width + (0 if c.rising else max(-shift, 0))  # a finer quotient shortens it
    steps = digits if result.overflow is Overflow.WRAP else min(digits, result.width + 1)
    waiting = max(steps - max(shift, 0), 0)  # the dividend's bits that enter one a stage
    c.round(Word(steps + 2, result.frac + 2), quotient)
    c.take(
        divider=steps * below,
        adder=below + result.signed * (dividend.width + steps),
        multiplexer=result.width,
        pipeline_flop=steps * (below + divisor.width + steps / 2)
        + waiting**2 / 2
        + (steps + 2) * (tag_bits + 2),
        flop=result.width,
    )
