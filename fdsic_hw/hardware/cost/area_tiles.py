"""How Yosys cuts a multiplier into DSP tiles, and a memory into RAM cells."""

from functools import cache
from math import ceil
from typing import NamedTuple

from fdsic_hw.hardware.synth.devices import ECP5, XC7


class _Dsp(NamedTuple):
    """The settings of Yosys's mul2dsp.v."""

    widest: tuple[int, int]  # the operands that one tile takes
    slice_bits: int  # a wider operand gives up this many low bits to each further tile
    sign_bits: int  # 1 if a tile takes only signed operands
    least_product: int


_DSPS = {ECP5: _Dsp((18, 18), 18, 0, 0), XC7: _Dsp((25, 18), 17, 1, 9)}
_LEAST_OPERAND = 2


class Tiling(NamedTuple):
    dsps: int
    soft_bits: int  # partial-product bits of the pieces that are too small for a tile
    adder_bits: int  # of the adders that join the pieces


@cache
def tiling(family: str, a: int, b: int, signed: bool = True) -> Tiling:
    """A multiplier of `a` by `b` bits."""
    dsp = _DSPS[family]
    a, b = max(a, b), min(a, b)
    if not signed and not _too_small(dsp, a, b):  # judged before the sign bits are added
        a, b = a + dsp.sign_bits, b + dsp.sign_bits
    return _cut(dsp, a, b)


def _too_small(dsp: _Dsp, a: int, b: int) -> bool:
    return min(a, b) < _LEAST_OPERAND or a + b < dsp.least_product


def _cut(dsp: _Dsp, a: int, b: int) -> Tiling:
    if _too_small(dsp, a, b):
        return Tiling(0, a * b, 0)
    if a <= dsp.widest[0] and b <= dsp.widest[1]:
        return Tiling(1, 0, 0)
    low = dsp.slice_bits + dsp.sign_bits
    if a > dsp.widest[0]:
        first, rest = (low, b), (a - dsp.slice_bits, b)
    else:
        first, rest = (a, low), (a, b - dsp.slice_bits)
    one, others = _cut(dsp, *first), _cut(dsp, *rest)
    return Tiling(
        one.dsps + others.dsps,
        one.soft_bits + others.soft_bits,
        one.adder_bits + others.adder_bits + sum(rest),
    )


class Ram(NamedTuple):
    luts: float  # as distributed RAM
    selector_bits: int  # inputs of the multiplexer that joins its rows of cells
    block_luts: float  # as block RAM, in the LUTs that Yosys would trade for it


_BLOCK_SHAPES = ((512, 36), (1024, 18), (2048, 9), (4096, 4), (8192, 2), (16384, 1))


@cache
def ram(family: str, words: int, bits: int, one_address: bool) -> Ram:
    """A memory with one read port. `one_address` means that it writes where it reads."""
    blocks = min(ceil(words / deep) * ceil(bits / wide) for deep, wide in _BLOCK_SHAPES)
    if family == ECP5:
        rows = ceil(words / 16)
        return Ram(6 * rows * ceil(bits / 4), (rows - 1) * bits, 192 * blocks)
    # Four LUTs hold 32 words of 8 bits, or 64 of 4. A read address of its own takes one of them.
    depth, wide = (32, 2) if words <= 32 else (64, 1)
    rows = ceil(words / depth)
    luts = 4 * rows * ceil(bits / (wide * (3 + one_address)))
    return Ram(luts, (rows - 1) * bits, 64 * blocks)
