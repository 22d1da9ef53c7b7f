"""The words of a bus as numbers: their radix, and their sign."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.readers.cells import lost_sample
from fdsic_hw.inputs.readers.stored import Block, Stored

_RADIXES = {
    "hex": (16, re.compile(r"(?:0x)?([0-9a-f]{1,256})h?")),
    "binary": (2, re.compile(r"([01]{1,1024})b?")),
    "octal": (8, re.compile(r"([0-7]{1,342})")),
    "unsigned": (10, re.compile(r"([0-9]{1,309})(?:\.0*)?")),
    "signed": (10, re.compile(r"([+-]?[0-9]{1,309})(?:\.0*)?")),
}
_OFFSET_MARGIN = 4
"""A full-scale tone in two's complement has 2.2 times the power that it has as offset binary."""


def codes(lines: Sequence[int], cells: Sequence[str], radix: str, width: int | None) -> list[int]:
    """The numbers as they are written, and so negative only in the radix "signed"."""
    if radix not in _RADIXES:
        raise InputError(
            f"has the radix {radix.upper()!r:.40}, which is not read; export it as HEX"
        )
    base, pattern = _RADIXES[radix]
    values: dict[str, int] = {}
    for line, cell in zip(lines, cells, strict=True):
        if cell in values:
            continue
        if not cell:
            raise InputError(lost_sample(line))
        if not (word := pattern.fullmatch(cell)):
            raise InputError(f"line {line}: {cell!r:.40} is not a word in {radix}; export it again")
        values[cell] = int(word[1], base)
        if width and not -(1 << width - 1) <= values[cell] < 1 << width:
            raise InputError(
                f"line {line}: {cell!r:.40} does not fit {width} bits; export it again"
            )
    return [values[cell] for cell in cells]


def radix_of(cells: Sequence[str], width: int) -> str | None:
    """The only radix in which an analyser would have written these. It pads all but decimals."""
    distinct = set(filter(None, cells))
    text, lengths = "".join(distinct), set(map(len, distinct))
    if "-" in text:
        return "signed"
    if {len(cell.removesuffix("b")) for cell in distinct} == {width} and not text.strip("01b"):
        return "binary"
    if re.search("[a-fh]", text) or (lengths == {1} and 0 < width <= 4):  # one digit reads alike
        return "hex"
    if lengths == {-(-width // 4)} or (lengths == {-(-width // 3)} and not re.search("[89]", text)):
        return None if lengths == {-(-width // 4)} else "octal"
    return "unsigned"


def with_sign(column: Stored, width: int) -> Stored:
    """Words that were written without a sign, as two's complement or as offset binary.

    Read in the wrong one, a signal keeps near full scale. Other numbers stay as they are.
    """

    def blocks() -> Iterator[Block]:
        half, as_twos, as_offset, largest = 2.0 ** (min(width, 64) - 1), 0.0, 0.0, 0.0
        for block in column.blocks():
            if (block < 0).any() or (block % 1).any():
                yield from column.blocks()
                return
            largest = block.max(initial=largest)
            as_twos += np.square(_twos_complement(block, half)).sum()
            as_offset += np.square(block - half).sum()
        if largest >= 2 * half:
            raise InputError(f"{largest:.0f} does not fit the declared {width} bits; correct them")
        is_offset = as_twos > _OFFSET_MARGIN * as_offset
        for block in column.blocks():
            yield block - half if is_offset else _twos_complement(block, half)

    return column._replace(blocks=blocks)


def _twos_complement(block: Block, half: float) -> Block:
    return np.where(block >= half, block - 2 * half, block)
