"""Counts what a core's RTL is built from: DSP tiles, and bits of each kind of logic."""

from typing import NamedTuple

from fdsic_hw.fixed.format import Overflow, Rounding
from fdsic_hw.hardware.cost.area_tiles import ram, tiling
from fdsic_hw.hardware.synth.devices import ECP5
from fdsic_hw.spec import Spec

# What is counted, with a first guess at the LUTs that one takes. The fit starts from the guesses.
LUT_TERMS = {
    "adder": 1.0,
    "pre_adder": 1.0,  # a DSP48E1 has adders of its own, so these three stand apart
    "product_adder": 1.0,
    "tile_adder": 1.0,
    "soft_multiplier": 1.0,
    "rounder": 1.0,
    "saturator": 1.0,
    "multiplexer": 0.7,
    "shifter": 0.7,
    "divider": 2.0,
    "root": 2.0,
    "ram": 1.0,
    "ram_selector": 0.7,
    "bank_port": 2.0,
    "register_write": 1.0,
    "register_read": 0.7,
    "counter": 20.0,
    "exact_shell": 100.0,
    "stream_shell": 100.0,
}
FF_TERMS = {
    "flop": 1.0,
    "operand_flop": 1.0,  # a DSP48E1 has registers of its own, too
    "product_flop": 1.0,
    "pipeline_flop": 1.0,
    "counter": 10.0,
    "exact_shell": 30.0,
    "stream_shell": 150.0,
}


class Word(NamedTuple):
    """An exact, signed value: exact_format in the RTL."""

    width: int
    frac: int
    zeros: int = 0  # padded low bits, which the ECP5 flow sees through wires but not registers

    @property
    def live(self) -> int:
        """The bits that a multiplier must take."""
        return self.width - self.zeros

    def grown(self, bits: int) -> "Word":
        return Word(self.width + bits, self.frac)

    def shifted(self, bits: int) -> "Word":
        """The same bits, read as 2^bits times the value."""
        return Word(self.width, self.frac - bits, self.zeros)


def clog2(count: int) -> int:
    return (count - 1).bit_length()


class Circuit:
    """Each method adds `count` copies of one RTL module, and returns its result's word.

    Some bits make a core smaller: they leave nothing to round or to saturate, or tip a memory into
    block RAM. Others are always zero, and cost nothing. With `rising` none of these savings is
    taken, so that every bit has a price.
    """

    def __init__(self, spec: Spec, family: str, rising: bool = False) -> None:
        self.spec, self.family, self.rising = spec, family, rising
        self.taps, self.orders = spec.taps, (spec.order + 1) // 2
        self.formats = dict(spec.formats.items())
        self._words = {
            name: Word(fmt.width + (not fmt.signed), fmt.frac) for name, fmt in self.formats.items()
        }
        self.dsps = 0
        self.counts: dict[str, float] = dict.fromkeys((*LUT_TERMS, *FF_TERMS), 0)

    def __getitem__(self, name: str) -> Word:
        """A signal as an operand. An unsigned one gains a sign bit."""
        return self._words[name]

    def bits(self, *names: str) -> int:
        total = 0
        for name in names:
            total += self.formats[name].width
        return total

    def take(self, **counts: float) -> None:
        for term, count in counts.items():
            self.counts[term] += count

    def multiplier(self, a: int, b: int, count: int = 1, signed: bool = True) -> None:
        """One `*` of `a` by `b` bits."""
        dsps, soft_bits, adder_bits = tiling(self.family, a, b, signed)
        self.dsps += count * dsps
        self.counts["soft_multiplier"] += count * soft_bits
        self.counts["tile_adder"] += count * adder_bits

    def mul(self, a: Word, b: Word, count: int = 1) -> Word:
        self.multiplier(a.live, b.live, count)
        return Word(a.width + b.width, a.frac + b.frac)

    def dot(self, a: Word, b: Word, count: int = 1) -> Word:
        self.multiplier(a.live, b.live, 2 * count)
        self.counts["product_adder"] += count * (a.width + b.width + 1)
        return complex_product(a, b)

    def cmul3(self, a: Word, b: Word, count: int = 1, one_a: bool = False) -> Word:
        """With `one_a` every copy has the same `a`, and so they share its pre-adder."""
        self.multiplier(a.width + 1, b.live, count)
        self.multiplier(a.live, b.width + 1, 2 * count)
        self.counts["pre_adder"] += (1 if one_a else count) * a.width + 2 * count * b.width
        self.counts["product_adder"] += 2 * count * (a.width + b.width + 1)
        return complex_product(a, b)

    def add(self, a: Word, b: Word, count: int = 1) -> Word:
        """Below the coarser operand's last bit there is nothing to add."""
        integer = max(a.width - a.frac, b.width - b.frac) + 1
        fine, coarse = (a.frac, b.frac) if a.frac > b.frac else (b.frac, a.frac)
        self.counts["adder"] += count * (integer + coarse)
        return Word(integer + fine, fine)

    def tree(self, term: Word, terms: int, count: int = 1) -> Word:
        total = term.grown(clog2(terms))
        self.counts["adder"] += count * (terms - 1) * total.width
        return total

    def accumulate(self, term: Word, terms: int, count: int = 1) -> Word:
        total = term.grown(clog2(terms))
        self.counts["product_adder"] += count * total.width
        self.counts["flop"] += count * total.width
        return total

    def round(self, value: Word, name: str, count: int = 1, half_up_is_free: bool = False) -> Word:
        """fdsic_requantize, into the signal `name`. `self[name]` is that word after a register."""
        out, result = self.formats[name], self._words[name]
        dropped = value.frac - out.frac
        excess = value.width - dropped - result.width  # integer bits that do not fit
        if out.rounding is not Rounding.FLOOR and (dropped > 0 or self.rising):
            # Half-up adds at the highest dropped bit. The others carry through all of them.
            chain = max(value.width - dropped, 0) + 1
            if out.rounding is not Rounding.HALF_UP:
                chain += max(dropped, 1) + (out.rounding is Rounding.HALF_EVEN)
            elif half_up_is_free:  # the adder before it takes the half as one more bit
                chain = 1
            self.counts["rounder"] += count * chain
            excess += 1
        if out.overflow is Overflow.SATURATE and (excess > 0 or self.rising):
            self.counts["saturator"] += count * (out.width + 1 + max(excess, 0) / 3)
        elif dropped < 0 and out.signed and self.family == ECP5 and not self.rising:
            return Word(result.width, result.frac, min(-dropped, result.width))
        return result

    def memory(
        self,
        words: int,
        bits: int,
        count: int = 1,
        one_address: bool = False,
        clocked: bool = False,
    ) -> None:
        """An array. Only one whose read is `clocked` can become block RAM."""
        if words == 1:
            self.counts["flop"] += count * bits
            return
        luts, selector_bits, block_luts = ram(self.family, words, bits, one_address)
        if clocked and block_luts < luts:
            if not self.rising:
                return
            luts = block_luts
        self.counts["ram"] += count * luts
        if not (clocked and self.rising):
            self.counts["ram_selector"] += count * selector_bits

    def bank(
        self, words: int, bits: int, parts: int, one_address: bool = False, clocked: bool = False
    ) -> None:
        """fdsic_bank: a memory that the core and the register port both write."""
        self.memory(words, bits, parts, one_address, clocked)
        self.counts["bank_port"] += parts * bits + clog2(words) + 2

    def setting(self, words: int, bits: int, parts: int = 1) -> None:
        """fdsic_setting: a memory that only the register port writes."""
        self.memory(words, bits, parts)
        self.counts["bank_port"] += parts * bits / 2 + clog2(words) + 2

    def registers(self, name: str, count: int) -> None:
        """fdsic_registers: `count` real words in flip-flops."""
        self.constants(self.formats[name].width, count)
        self.counts["register_write"] += count * self.formats[name].width

    def constants(self, bits: int, count: int = 1) -> None:
        """fdsic_constants. Each word has a decoder, as large as a few of its bits."""
        self.counts["flop"] += count * bits
        self.counts["register_read"] += count * (bits + 3)


def complex_product(a: Word, b: Word) -> Word:
    return Word(a.width + b.width + 1, a.frac + b.frac)
