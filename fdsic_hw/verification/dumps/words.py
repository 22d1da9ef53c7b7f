"""The words of a dump as codes. A word outside its format keeps its excess, and so cannot match."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from fdsic_hw.fixed.format import Format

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
_SIGNS = "signs"
"""The habit of writing a minus, or of extending the sign. The others are lengths of bare words."""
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
_NOT_DRIVEN = re.compile(r"[0-9a-f]*+[xzuw?][0-9a-fxzuw?]*|[+-]?(?:nan|inf)")
WORD = re.compile("|".join(p.pattern for p in (_BARE["hex"], _REAL, _LITERAL, _NOT_DRIVEN)))
"""A word in any radix."""
_NUMBER = re.compile(r"[0-9]|^[xzuw?]+$|^f{3,}$")
_FLAG = re.compile(r"(?:[0-9]*'[hdob]|0[xb])?0*([01])(?:\.0*(?:e\+00)?)?|'([01])'")


class _Word(NamedTuple):
    code: int
    radix: str = ""
    """Empty if the word says nothing about it."""
    habit: str = ""
    """What it shows about how its column is written."""
    unless: str = ""
    """A habit that, seen anywhere in the column, makes the code `otherwise`."""
    otherwise: int = UNKNOWN


class Decoder:
    """Reads one column, a block at a time. `width` is the column's, if its title gives one.

    What a word means can depend on how the others are written. Beside -5, 262143 is no 18-bit -1,
    but a sum that failed to wrap. Beside 00123, 0x123 is not C's notation, but has an X in it.
    """

    def __init__(self, fmt: Format, radix: str, width: int | None) -> None:
        self._fmt, self._width = fmt, width
        self._signed, self._radix = radix == SIGNED, "dec" if radix == SIGNED else radix
        self._habits: set[str] = set()
        self._assumed_absent: set[str] = set()
        self.radixes: set[str] = set()
        """Those that the words so far were written in."""

    def decode(self, cells: Sequence[str]) -> list[int]:
        words = {cell: self._read(cell) for cell in set(cells)}
        self.radixes |= {word.radix for word in words.values() if word.radix and word.code}
        self._habits |= {word.habit for word in words.values() if word.habit}
        codes = {c: w.otherwise if w.unless in self._habits else w.code for c, w in words.items()}
        # Earlier blocks cannot be read again, so a habit that would change them stops the check.
        codes |= {c: UNREADABLE for c, w in words.items() if w.habit in self._assumed_absent}
        self._assumed_absent |= {w.unless for w in words.values() if w.unless} - self._habits
        return [codes[cell] for cell in cells]

    def complaint(self, cell: str) -> str:
        """Why `cell` was unreadable."""
        if self._read(cell).code != UNREADABLE:
            return "is not written as the words above it are; print them all in one way"
        if self._radix == "real":
            return f"is not a value of {self._fmt} in the radix real; print codes, or more digits"
        return f"is not a word in the radix {self._radix}; mend the line, or give --radix"

    def _read(self, cell: str) -> _Word:
        fmt, radix = self._fmt, self._radix
        if len(cell) > _LONGEST:
            return _Word(UNREADABLE)
        if radix != "real" and (match := _BARE[radix].fullmatch(cell)):
            word = _integer(match[1], fmt, radix, self._width, self._signed)
            return word if radix == "dec" else word._replace(habit=word.habit or str(len(cell)))
        # NumPy and pandas may write a code as a float.
        as_float = radix == "dec" and ("." in cell or "e+" in cell)
        if (radix == "real" or as_float) and _REAL.fullmatch(cell):
            return _float(cell, fmt, radix)
        if match := _PREFIXED.fullmatch(cell):
            word = _integer(match[1], fmt, "hex", self._width, False)
            return word if word.unless else word._replace(unless=str(len(cell)))
        if match := _LITERAL.fullmatch(cell):
            return _literal(match, fmt)
        return _Word(UNKNOWN if _NOT_DRIVEN.fullmatch(cell) else UNREADABLE)


def is_number(cell: str) -> bool:
    """A word that could not be prose, as "a", "add" and "bad" could."""
    return bool(WORD.fullmatch(cell) and _NUMBER.search(cell))


def flag(cell: str) -> bool | None:
    """A one-bit signal, or None if it is neither 0 nor 1."""
    if match := _FLAG.fullmatch(cell):
        return "1" in match.groups()
    return {"false": False, "true": True}.get(cell)


def _float(cell: str, fmt: Format, radix: str) -> _Word:
    frac, slack = (fmt.frac, 0.25) if radix == "real" else (0, 0.0)
    scaled = max(min(float(cell) * 2.0**frac, _LIMIT), -_LIMIT)
    # Printing may round a value, but not by so much that it could be either of two codes.
    return _Word(round(scaled) if abs(scaled - round(scaled)) <= slack else UNREADABLE, radix)


def _integer(text: str, fmt: Format, radix: str, width: int | None, signed: bool) -> _Word:
    value = int(text, _BASES[radix])
    bits = len(text) * _BITS_A_DIGIT[radix]
    if value < 0 or signed:
        code = _held(value, fmt.signed, width) if width and value < 0 else _clipped(value)
        return _Word(code, radix, _SIGNS * (value < 0))
    if width:
        code = _held(value, fmt.signed, width)
        return _Word(code, radix, "", _SIGNS * (code < 0), _clipped(value))
    if fmt.signed and fmt.high < value < 1 << fmt.width:
        return _Word(value - (1 << fmt.width), radix, "", _SIGNS, value)
    if fmt.signed and bits > fmt.width and value - (1 << bits) >= fmt.low:  # sign-extended
        return _Word(value - (1 << bits), radix, _SIGNS)
    return _Word(_clipped(value), radix)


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
        plain = _Word(_clipped(value), radix, _SIGNS * (value < 0))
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
