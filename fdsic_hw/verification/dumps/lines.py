"""The lines of a dump, without what a simulator puts ahead of them, and their cells."""

import csv
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from fdsic_hw.base.errors import InputError
from fdsic_hw.base.reading import TextFile, read_lines
from fdsic_hw.verification.dumps.words import WORD, is_number

_HEAD_LINES, _HEAD_LETTERS = 20_000, 1 << 22
"""The heading is found from so much of the start."""
_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|\x1a")
_MARK = re.compile(r'\s*"?(?:(?P<comment>(?:#\s*)?//[/#-]*|#\s*--\s|--[/#-]*)|(?P<hash>#+))')
_NOTE = re.compile(
    r"(?:\*\* )?note: "  # Questa and xsim, for a VHDL report
    r"|\S+:\(report note\): "  # GHDL
    r"|uvm_info (?:\S+ )?@ [^:]+: "
)
_FOOTNOTE = re.compile(r"time: [0-9]+ [a-z]+ +iteration: [0-9]+ +(?:process|instance|region): ")
"""What Questa and xsim print after each report."""
_TOKEN = re.compile(r'[^\s,;|"]+')
_DIGITS = re.compile(r"[0-9]+(?:\.[0-9]+)?")
_TIME_UNIT = re.compile(r"(?<![a-z])[fpnum]s\b")


class Line(NamedTuple):
    number: int
    text: str
    """In lower case, and without the mark."""
    mark: str
    """ "//" for a comment, "#" for a comment or a line of Questa's, or nothing."""
    indent: int = 0
    """The letters ahead of the text."""


class Row(NamedTuple):
    line: int
    cells: Sequence[str]
    gap: int = 0
    """The line of a message or a header between this row and the one before, if there is one."""


class Text:
    """A dump, read from the disk each time that it is iterated."""

    def __init__(self, path: TextFile) -> None:
        self._path = path
        self.skipped = 0
        self.head: list[Line] = []
        self._whole, letters = True, 0
        for line in self:
            self.head.append(line)
            letters += len(line.text)
            if line.text.startswith("$enddefinitions"):
                raise InputError("is a VCD; export the outputs as a table, a sample a line")
            if len(self.head) >= _HEAD_LINES or letters >= _HEAD_LETTERS:
                self._whole = False
                break
        plain, marked = (
            [line for line in self.head if line.mark == mark and _has_numbers(line.text)]
            for mark in ("", "#")
        )
        # Questa starts each printed line with "#". Beside bare rows, such a line is a comment.
        bare_rows = any(all(map(WORD.fullmatch, tokens(line.text))) for line in plain)
        transcript = not bare_rows and len(marked) > 2 * len(plain)
        self._marks = ("", "#") if transcript else ("",)
        self.surveyed = marked if transcript else plain
        """The lines of the head that could be samples."""

    def __iter__(self) -> Iterator[Line]:
        for number, text in read_lines(self._path, _tidy, short=True):
            mark, end = "", len(text.rstrip(" "))
            if found := _MARK.match(text):
                mark, text = "#" if found["hash"] else "//", text[found.end() :]
            text = text.strip(" ")
            if ":" in text:
                if _FOOTNOTE.match(text):
                    continue
                if found := _NOTE.match(text):
                    text = text[found.end() :].lstrip(" ")
            if _TOKEN.search(text):
                yield Line(number, text, mark, end - len(text))

    def is_comment(self, line: Line) -> bool:
        return line.mark not in self._marks

    def typical(self) -> Line:
        """The first line of the kind that holds most of the numbers."""
        weights: Counter[int] = Counter()
        runs: defaultdict[int, list[tuple[int, Line]]] = defaultdict(list)
        for line in self.surveyed:
            cells = tokens(line.text)
            if run := longest_run(cells):
                weights[len(cells)] += run
                runs[len(cells)].append((run, line))
        if not weights:
            where = "" if self._whole else f" up to line {self.head[-1].number}"
            raise InputError(
                f"holds no samples{where}, so nothing could be compared; write a sample a line"
            )
        # A header or a message may have as many cells as a sample, and a number among them.
        count, weight = weights.most_common(1)[0]
        usual = [line for run, line in runs[count] if 2 * run * len(runs[count]) >= weight]
        # A title may be "x" or "u", which are also words.
        return next((line for line in usual if _is_data(line.text)), usual[0])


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
        "0" if is_number(cell) else _TIME_UNIT.sub("ns", _DIGITS.sub("0", cell)) for cell in cells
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


def _tidy(text: str) -> str:
    return _INVISIBLE.sub("", text).lower().replace("\N{MINUS SIGN}", "-")


def _has_numbers(text: str) -> bool:
    return any(map(is_number, re.findall(r'[^\s,;|"={}]+', text)))


def _is_data(text: str) -> bool:
    cells = tokens(text)
    numbers = [cell for cell in cells if is_number(cell) and cell not in ("u", "w", "x", "z")]
    return bool(numbers) or all(map(WORD.fullmatch, cells))
