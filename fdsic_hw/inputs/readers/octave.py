"""Octave's text format, which its `save` writes by default, whatever the file is called."""

import re
from collections.abc import Callable, Iterator
from math import prod
from pathlib import Path

import numpy as np

from fdsic_hw.base.errors import InputError
from fdsic_hw.base.reading import MAX_TEXT_BYTES, check_file, read_lines, start_of
from fdsic_hw.inputs.readers.spool import Spool
from fdsic_hw.inputs.readers.stored import MOST_ELEMENTS, Arrays, Block, Stored

_START = re.compile(r"^ *[#%] *name:.*\n\s*[#%] *type:", re.MULTILINE)
_KEYWORD = re.compile(r"\s*[#%] *(name|type|rows|columns|ndims|length|elements): *(.*)")
_NUMBERS = re.compile(r"(?:float |u?int[0-9]+ )?(complex )?(matrix|scalar)")
_BRACKETS = str.maketrans("(,)", "   ")
_BLOCK_LETTERS = 1 << 18
_DEEPEST = 32

Namer = Callable[[int], str]
"""The name of a cell's element, by its number from 1."""


def is_octave(path: Path) -> bool:
    return bool(_START.search(start_of(path)))


def read_octave(path: Path) -> Arrays:
    """Every numeric array, named as in a MAT file."""
    check_file(path, MAX_TEXT_BYTES)
    parser, arrays = _Parser(path), Arrays()
    while name := parser.next_name():
        line = parser.line - 1
        for found, stored in parser.value(name, 0).items():
            if found in arrays:  # as `save -append` leaves it
                raise InputError(f"line {line}: {found} is saved twice; keep one")
            arrays[found] = stored
    return arrays


class _Parser:
    def __init__(self, path: Path) -> None:
        self._lines = read_lines(path, chopped=True)
        self._spool = Spool()
        self.line = 0
        self._text: str | None = ""
        """The line in hand, or None at the end."""

    def next_name(self) -> str | None:
        while self._text is not None:
            key, value = self._keyword()
            self._advance()
            if key == "name":
                return value
        return None

    def value(self, name: str, depth: int, namer: Namer | None = None) -> Arrays:
        if depth > _DEEPEST:
            raise InputError(f"line {self.line}: is nested too deeply; save the signals alone")
        kind = self._take("type").removeprefix("global ")
        if numbers := _NUMBERS.fullmatch(kind):
            shape = self._shape() if numbers[2] == "matrix" else (1,)
            return {name: self._numbers(shape, bool(numbers[1]))}
        if kind == "lazy_index":  # what `find` and `sort` return: a matrix, under a name of its own
            self._inner_name()
            return self.value(name, depth + 1)
        if kind == "cell":
            return self._cell(name, depth, namer)
        if kind in ("struct", "scalar struct"):
            return self._struct(name, depth, kind == "scalar struct")
        self._pass_over(depth, is_string=kind.endswith("string"))
        return {}

    def _cell(self, name: str, depth: int, namer: Namer | None) -> Arrays:
        count, arrays = prod(self._shape()), Arrays()
        for number in range(1, count + 1):
            self._inner_name()
            place = name if count == 1 else namer(number) if namer else f"{name}.{number}"
            found = self.value(place, depth + 1)
            arrays |= found if count <= MOST_ELEMENTS else {}
        return arrays

    def _struct(self, name: str, depth: int, is_scalar: bool) -> Arrays:
        """Each field of a struct array is a cell, with a value for each element."""
        if self._next_key() == "ndims":
            self._shape()
        arrays = Arrays()
        for _ in range(self._count("length")):
            field = self._inner_name()

            def namer(number: int, field: str = field) -> str:
                return f"{name}.{number}.{field}"

            arrays |= self.value(f"{name}.{field}", depth + 1, None if is_scalar else namer)
        return arrays

    def _pass_over(self, depth: int, *, is_string: bool) -> None:
        """A string may look like a header, and a function or an object has variables of its own."""
        while self._text is not None and (key := self._keyword()[0]) != "name":
            if key != "length":
                self._advance()
            elif is_string:
                left = self._count("length")
                while left > 0 and self._text is not None:
                    left -= len(self._text.encode()) + 1
                    self._advance()
            else:
                for _ in range(self._count("length")):
                    self.value(self._inner_name(), depth + 1)
                return

    def _shape(self) -> tuple[int, ...]:
        """With the index that runs fastest last."""
        if self._next_key() != "ndims":
            return self._count("rows"), self._count("columns")
        count = self._count("ndims")
        self._next_key()
        sizes = (self._text or "").split()
        if len(sizes) != count or not all(re.fullmatch("[0-9]{1,18}", size) for size in sizes):
            raise self._damaged(f"{count} sizes")
        self._advance()
        return tuple(map(int, reversed(sizes)))

    def _numbers(self, shape: tuple[int, ...], is_complex: bool) -> Stored:
        start, count, flaw = self.line, 0, ""
        kept: list[Callable[[], Block]] = []
        for lines in self._body():
            try:
                block = _parsed(" ".join(text for _, text in lines), is_complex)
            except ValueError:
                line = next((n for n, text in lines if not _parses(text, is_complex)), start)
                flaw = flaw or f"line {line}: holds something other than numbers; mend it"
                continue
            count += len(block)
            kept.append(self._spool.keep(block))
        if count != prod(shape):
            flaw = flaw or (
                f"line {start}: {count:,} numbers follow, and its header declares "
                f"{prod(shape):,}; save it again"
            )

        def blocks() -> Iterator[Block]:
            if flaw:
                raise InputError(flaw)
            return (fetch() for fetch in kept)

        return Stored(shape, is_complex, blocks)

    def _body(self) -> Iterator[list[tuple[int, str]]]:
        lines: list[tuple[int, str]] = []
        letters = 0
        while self._text is not None:
            if not self._text.lstrip().startswith(("#", "%")):
                lines.append((self.line, self._text))
                letters += len(self._text) + 1
            elif self._keyword()[0] == "name":
                break
            if letters > _BLOCK_LETTERS:
                yield lines
                lines, letters = [], 0
            self._advance()
        yield lines

    def _inner_name(self) -> str:
        if (name := self.next_name()) is None:
            raise InputError(f"line {self.line}: ends inside a struct or a cell; save it again")
        return name

    def _count(self, key: str) -> int:
        if self._next_key() != key or not re.fullmatch("[0-9]{1,18}", self._keyword()[1]):
            raise self._damaged(f'"# {key}:" and a number')
        return int(self._take(key))

    def _take(self, key: str) -> str:
        if self._next_key() != key:
            raise self._damaged(f'"# {key}:"')
        value = self._keyword()[1]
        self._advance()
        return value

    def _next_key(self) -> str:
        while self._text is not None and not self._text.strip():
            self._advance()
        return self._keyword()[0]

    def _keyword(self) -> tuple[str, str]:
        match = _KEYWORD.match(self._text or "")
        return (match[1], match[2].strip()) if match else ("", "")

    def _advance(self) -> None:
        self.line, self._text = next(self._lines, (self.line, None))

    def _damaged(self, expected: str) -> InputError:
        return InputError(f"line {self.line}: Octave writes {expected} here; save it again")


def _parsed(text: str, is_complex: bool) -> Block:
    if is_complex:
        words = text.translate(_BRACKETS).split()
        if not len(words) == 2 * text.count("(") == 2 * text.count(")"):
            raise ValueError
    else:
        words = text.split()
    numbers = np.array([float("nan" if word == "NA" else word) for word in words])
    return numbers.view(np.complex128) if is_complex else numbers


def _parses(text: str, is_complex: bool) -> bool:
    try:
        _parsed(text, is_complex)
    except ValueError:
        return False
    return True
