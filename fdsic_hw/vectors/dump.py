"""Output dumps of other simulators: a sample a line, a word a column."""

import re
from array import array
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from fdsic_hw.arrays import Codes
from fdsic_hw.errors import InputError, suggest
from fdsic_hw.fixed.format import Format
from fdsic_hw.reading import read_text

MAX_DUMP_BYTES = 1 << 30
UNKNOWN = 1 << 60
"""Stands for a word with an X or a Z in it. No format reaches it."""
SKIP, VALID = "-", "valid"
RADIXES = {
    "hex": re.compile(r"(?:0x)?([0-9a-f]{1,16})"),
    "dec": re.compile(r"([+-]?[0-9]{1,18})"),
    "bin": re.compile(r"(?:0b)?([01]{1,64})"),
    "real": re.compile(r"([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]{1,3})?)"),
}
_BITS_A_DIGIT = {"hex": 4, "bin": 1}
_NOT_DRIVEN = re.compile(r"(?:0[xb](?=.))?[0-9a-f]*[xzu][0-9a-fxzu]*")
_CELL = re.compile(r'[^\s,;|"]+')
_COMMENT_MARKS = ("//", "#", "--")


class WordError(InputError):
    def __init__(self, path: Path, line: int, cell: str, radix: str) -> None:
        super().__init__(f"{path}: line {line}: {cell!r:.40} is not a word in the radix {radix}")
        self.line = line


class Dump:
    """The columns come from `names`, or from a header, or are all of `outputs` in order."""

    def __init__(self, path: Path, outputs: Mapping[str, Format], names: Sequence[str]) -> None:
        self._path = path
        self._text = read_text(path, MAX_DUMP_BYTES).lower()
        self._start = 0
        header: list[str] = []
        for line, cells, comment in self._lines():
            if outputs.keys() & set(cells) and not (comment and header):
                header, self._start = cells, line
            elif not comment:
                break
        else:
            raise InputError(f"{path}: holds no samples, so nothing could be compared")
        for name in (name for name in names if name not in (*outputs, SKIP, VALID)):
            raise InputError(f'columns: "{name}" is not an output; {suggest(name, outputs)}')
        if header and len(header) != len(cells):  # a comment such as "// root: fxp-u25/10"
            header = [name for name in header if name in outputs]
        self._names = list(names) or header or list(outputs)
        self.formats = {name: outputs[name] for name in self._names if name in outputs}
        if len(cells) != len(self._names) or not self.formats:
            raise InputError(
                f"{path}: line {line} has {len(cells)} columns, and the outputs are "
                f"{', '.join(outputs)}; name the columns in a header, or with --columns"
            )
        for name in (name for name in self.formats if self._names.count(name) > 1):
            raise InputError(f"{path}: two columns are named {name}; keep one")

    def codes(self, radix: str, most: int | None = None) -> Codes:
        """A row for each sample, in the order of `formats`. Rows whose `valid` is 0 are dropped."""
        used = [(self._names.index(name), fmt) for name, fmt in self.formats.items()]
        valid = self._names.index(VALID) if VALID in self._names else None
        words = array("q")
        for line, cells, comment in self._lines():
            if comment or line <= self._start:
                continue
            if len(cells) != len(self._names):
                raise InputError(
                    f"{self._path}: line {line} has {len(cells)} columns; the first has "
                    f"{len(self._names)}"
                )
            if valid is not None and cells[valid] == "0":
                continue
            for place, fmt in used:
                code = _code(cells[place], fmt, radix)
                if code is None:
                    raise WordError(self._path, line, cells[place], radix)
                words.append(code if valid is None or cells[valid] == "1" else UNKNOWN)
            if most and len(words) >= most * len(used):
                break
        return np.array(words, dtype=np.int64).reshape(-1, len(used))

    def _lines(self) -> Iterator[tuple[int, list[str], bool]]:
        for line, match in enumerate(re.finditer(r"^.*$", self._text, re.MULTILINE), 1):
            text = match[0].strip()
            comment = text.startswith(_COMMENT_MARKS)
            if cells := _CELL.findall(text.lstrip("/#-").replace(":", " ") if comment else text):
                yield line, cells, comment


def _code(cell: str, fmt: Format, radix: str) -> int | None:
    """A word outside `fmt` keeps its excess bits, and so cannot match."""
    match = RADIXES[radix].fullmatch(cell)
    if not match:
        return (
            UNKNOWN if _NOT_DRIVEN.fullmatch(cell) and not RADIXES["hex"].fullmatch(cell) else None
        )
    if radix == "real":
        scaled = max(min(float(cell) * 2.0**fmt.frac, UNKNOWN / 2), -UNKNOWN / 2)
        # Printing may round a value, but not by so much that it could be either of two codes.
        return round(scaled) if abs(scaled - round(scaled)) <= 0.25 else None
    word = int(match[1], {"hex": 16, "dec": 10, "bin": 2}[radix])
    bits = len(match[1]) * _BITS_A_DIGIT.get(radix, 0)
    if fmt.signed and fmt.high < word < 1 << fmt.width:
        return word - (1 << fmt.width)
    if fmt.signed and bits > fmt.width and word - (1 << bits) >= fmt.low:  # sign-extended
        return word - (1 << bits)
    return max(min(word, UNKNOWN // 2), -UNKNOWN // 2)
