"""The lines of a dump, their cells, and whether they are a simulator's transcript."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from fdsic_hw.errors import InputError
from fdsic_hw.vectors.dump.words import WORD, is_number

_SURVEYED = 10_000
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_MARK = re.compile(r'"?(?:#\s*(?://|--\s)|//|--|#)')
_TOKEN = re.compile(r'[^\s,;|"]+')
_DIGITS = re.compile(r"[0-9]+(?:\.[0-9]+)?")
_TIME_UNITS = ("fs", "ps", "ns", "us", "ms")


class Line(NamedTuple):
    number: int
    text: str
    """Without the mark."""
    mark: str
    """What starts a comment, or a line of a transcript; or nothing."""


class Row(NamedTuple):
    line: int
    cells: Sequence[str]


@dataclass
class Text:
    """A dump's text, and a tally of the lines that were passed over."""

    text: str
    skipped: int = 0

    def __post_init__(self) -> None:
        self.text = _COLOUR.sub("", self.text).lower().replace("\N{MINUS SIGN}", "-")
        plain, marked = (survey(ln for ln in self if ln.mark == mark) for mark in ("", "#"))
        # ModelSim starts each printed line with "#". Beside bare rows, such a line is a comment.
        bare_rows = any(all(map(WORD.fullmatch, tokens(line.text))) for line in plain)
        transcript = not bare_rows and _weight(marked) > _weight(plain)
        self._marks = ("", "#") if transcript else ("",)
        self.surveyed = marked if transcript else plain

    def __iter__(self) -> Iterator[Line]:
        for number, match in enumerate(re.finditer(r"^.*$", self.text, re.MULTILINE), 1):
            text = match[0].strip(" ")
            found = _MARK.match(text.lstrip())
            mark = found[0].lstrip('"') if found else ""
            text = text.lstrip().lstrip('"').lstrip("/#- ") if len(mark) > 1 else text
            text = text.replace("#", "", 1).strip(" ") if mark == "#" else text
            if _TOKEN.search(text):
                yield Line(number, text, mark)

    def is_comment(self, line: Line) -> bool:
        return line.mark not in self._marks

    def typical(self) -> Line:
        """The first line of the kind that holds most of the numbers."""
        weights: Counter[int] = Counter()
        first: dict[int, Line] = {}
        for line in self.surveyed:
            cells = tokens(line.text)
            weights[len(cells)] += longest_run(cells)
            first.setdefault(len(cells), line)
        if not any(weights.values()):
            raise InputError("holds no samples, so nothing could be compared")
        return first[weights.most_common(1)[0][0]]


def survey(lines: Iterable[Line]) -> list[Line]:
    """The first lines that could be samples."""
    return list(islice((line for line in lines if _numbers(line.text)), _SURVEYED))


def tokens(text: str) -> list[str]:
    return _TOKEN.findall(text)


def split(text: str, delimiter: str) -> list[str]:
    """The cells between `delimiter`s, empty ones included."""
    if '"' not in text:
        return [cell.strip() for cell in text.split(delimiter)]
    try:
        cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        cells = text.split(delimiter)
    return [cell.strip() for cell in cells]


def shape(cells: Iterable[str]) -> tuple[str, ...]:
    """What stays the same from one printing of a line to the next."""
    return tuple(
        "0" if is_number(cell) else "ns" if cell in _TIME_UNITS else _masked(cell) for cell in cells
    )


def longest_run(cells: Sequence[str]) -> int:
    """The most words in a row, with a number among them."""
    longest, run, numeric = 0, 0, False
    for cell in cells:
        run, numeric = (run + 1, numeric or is_number(cell)) if WORD.fullmatch(cell) else (0, False)
        longest = max(longest, run * numeric)
    return longest


def unlike(line: Line, other: int) -> InputError:
    return InputError(
        f"line {line.number}: {line.text!r:.60} looks like a sample, but is not laid out as line "
        f"{other} is; mend it, or keep only the lines that hold the core's outputs"
    )


def _masked(cell: str) -> str:
    return re.sub(r"0[fpnum]s\b", "0ns", _DIGITS.sub("0", cell))


def _numbers(text: str) -> int:
    return sum(map(is_number, re.findall(r'[^\s,;|"={}]+', text)))


def _weight(lines: Iterable[Line]) -> int:
    return sum(_numbers(line.text) for line in lines)
