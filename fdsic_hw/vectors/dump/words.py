"""The words of a dump as codes. A word outside its format keeps its excess, and so cannot match."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from fdsic_hw.fixed.format import Format
from fdsic_hw.vectors.hexfile import digits

RADIXES = ("hex", "dec", "bin", "real")
"""Those that are tried on a word that does not state its own."""
SIGNED = "signed"
"""Decimal, in a column that is declared to write its negative words with a minus."""
UNKNOWN = 1 << 60
"""Stands for a word with an X or a Z in it. No format reaches it."""
UNREADABLE = UNKNOWN + 1
"""Stands for a cell that is not a word in the radix."""

_LIMIT = UNKNOWN // 2
_LONGEST = 160
_BASES = {"hex": 16, "dec": 10, "oct": 8, "bin": 2}
_BITS_A_DIGIT = {"hex": 4, "oct": 3, "bin": 1, "dec": 0}
_LETTERS = {radix[0]: radix for radix in _BASES}
_BARE = {
    "hex": re.compile(r"([0-9a-f]+)"),
    "dec": re.compile(r"([+-]?[0-9]+)"),
    "oct": re.compile(r"([0-7]+)"),
    "bin": re.compile(r"(?:0b)?([01]+)"),
}
_PREFIXED = re.compile(r"0x([0-9a-f]+)")
_LITERAL = re.compile(r"([+-]?)([1-9][0-9]{0,3})?'(s?)([hdob])([0-9a-fxz?][0-9a-fxz?_]*)")
_REAL = re.compile(r"[+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]+)(?:e[+-]?[0-9]{1,3})?")
_NOT_DRIVEN = re.compile(r"[0-9a-f]*+[xzu?][0-9a-fxzu?]*|[+-]?(?:nan|inf)")
WORD = re.compile("|".join(p.pattern for p in (_BARE["hex"], _REAL, _LITERAL, _NOT_DRIVEN)))
"""A word in any radix."""
_NUMBER = re.compile(r"[0-9]|^[xzu?]+$|^f{3,}$")
_FLAG = re.compile(r"(?:[0-9]*'[hdob]|0[xb])?0*([01])(?:\.0*(?:e\+00)?)?|'([01])'")


class _Word(NamedTuple):
    code: int
    radix: str = ""
    """Empty if the word says nothing about it."""
    unsigned: int | None = None
    """For a word that is negative only if its top bit is the format's sign: its other reading."""
    negative: bool = False
    """It is negative by a minus, or by a sign that was extended past the format."""


def is_number(cell: str) -> bool:
    """A word that could not be prose, as "a", "add" and "bad" could."""
    return bool(WORD.fullmatch(cell) and _NUMBER.search(cell))


def flag(cell: str) -> bool | None:
    """A one-bit signal, or None if it is neither 0 nor 1."""
    if match := _FLAG.fullmatch(cell):
        return "1" in match.groups()
    return {"false": False, "true": True}.get(cell)


def decode(
    cells: Sequence[str], fmt: Format, radix: str, width: int | None
) -> tuple[list[int], set[str]]:
    """The codes of one column's cells, and the radixes that they were written in.

    `width` is the column's, if its title gives one. The cells are read together, since what one
    of them means can depend on how the rest are written.
    """
    signed, radix = radix == SIGNED, "dec" if radix == SIGNED else radix
    lengths = _lengths_with_an_x(cells, fmt)
    # NumPy and pandas write a whole column of integers as floats, never a part of it.
    floats = radix == "dec" and all("." in c or _NOT_DRIVEN.fullmatch(c) for c in cells)

    def read(cell: str) -> _Word:
        if len(cell) > _LONGEST:
            return _Word(UNREADABLE)
        if radix == "real" or floats:
            if _REAL.fullmatch(cell):
                return _float(cell, fmt, radix)
        elif match := _BARE[radix].fullmatch(cell):
            return _integer(match[1], fmt, radix, width, signed)
        if len(cell) not in lengths and (match := _PREFIXED.fullmatch(cell)):
            return _integer(match[1], fmt, "hex", width, False)
        if match := _LITERAL.fullmatch(cell):
            return _literal(match, fmt)
        return _Word(UNKNOWN if _NOT_DRIVEN.fullmatch(cell) else UNREADABLE)

    words = [read(cell) for cell in cells]
    # Beside -5, the word 262143 is no 18-bit -1: it is a sum that failed to wrap or saturate.
    has_signs = any(word.negative for word in words)
    codes = [w.unsigned if has_signs and w.unsigned is not None else w.code for w in words]
    return codes, {word.radix for word in words if word.radix and word.code}


def _lengths_with_an_x(cells: Sequence[str], fmt: Format) -> set[int]:
    """The lengths at which `0x123` is not C's notation, but a word whose second digit is X."""
    prefixed = {len(cell) for cell in cells if cell.startswith("0x")}
    if not prefixed:
        return set()
    bare = {len(cell) for cell in cells if _BARE["hex"].fullmatch(cell)}
    return bare | (prefixed & {digits(fmt), fmt.width} if len(prefixed) == 1 else set())


def _float(cell: str, fmt: Format, radix: str) -> _Word:
    frac, slack = (fmt.frac, 0.25) if radix == "real" else (0, 0.0)
    scaled = max(min(float(cell) * 2.0**frac, _LIMIT), -_LIMIT)
    # Printing may round a value, but not by so much that it could be either of two codes.
    return _Word(round(scaled) if abs(scaled - round(scaled)) <= slack else UNREADABLE, radix)


def _integer(text: str, fmt: Format, radix: str, width: int | None, signed: bool) -> _Word:
    value = int(text, _BASES[radix])
    if width is not None:
        code = _clipped(value) if signed and value > 0 else _held(value, fmt.signed, width)
        return _Word(code, radix, _clipped(value) if code < 0 < value else None, value < 0)
    if fmt.signed and not signed and fmt.high < value < 1 << fmt.width:
        return _Word(value - (1 << fmt.width), radix, unsigned=value)
    bits = len(text) * _BITS_A_DIGIT[radix]
    if fmt.signed and bits > fmt.width and value - (1 << bits) >= fmt.low:
        value -= 1 << bits
    return _Word(_clipped(value), radix, negative=value < 0)


def _literal(match: re.Match[str], fmt: Format) -> _Word:
    sign, size, signed, letter, text = match.groups()
    radix, text = _LETTERS[letter], text.replace("_", "")
    if text.strip("0123456789abcdef"):
        return _Word(UNKNOWN)
    try:
        value = int(sign + text, _BASES[radix])
    except ValueError:
        return _Word(UNREADABLE)
    if not size:
        plain = _Word(_clipped(value), radix, negative=value < 0)
        return plain if signed or sign else _integer(text, fmt, radix, None, False)
    width = int(size)
    if width >= fmt.width:
        return _Word(_held(value, fmt.signed, width), radix)
    if value.bit_length() > width:
        return _Word(UNREADABLE)
    # Verilog extends a narrow literal by its own sign, not by the format's.
    return _Word(_held(value, bool(signed) or value < 0, width), radix)


def _held(value: int, signed: bool, width: int) -> int:
    """The code in `width` bits that were printed as `value`, with or without a sign."""
    if not -(1 << (width - 1)) <= value < 1 << width:
        return _clipped(value)
    bits = value % (1 << width)
    return _clipped(bits - (1 << width) if signed and bits >> (width - 1) else bits)


def _clipped(value: int) -> int:
    return max(min(value, _LIMIT), -_LIMIT)
