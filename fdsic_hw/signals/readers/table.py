"""CSV and other text tables: columns of I and Q, or of complex numbers."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path

import numpy as np

from fdsic_hw.errors import InputError
from fdsic_hw.reading import read_text
from fdsic_hw.signals.readers.cells import SPACED_IMAGINARY, Column, number
from fdsic_hw.signals.readers.stored import Arrays, Stored, part_pairs, unnamed

MAX_TEXT_BYTES = 1 << 30
_DELIMITERS = "\t;|, "
_COMMENT_MARKS = ("#", "%", "//")
_HEAD_ROWS = 400  # the titles and the header lie among these
_PROBE_ROWS = 20
_BLOCK_ROWS = 1 << 16
_MOST_COLUMNS = 256
_LOOK_ALIKES = {"\N{MINUS SIGN}": "-", "\N{EN DASH}": "-", "\N{NO-BREAK SPACE}": " ", "\x1a": ""}

Row = tuple[int, list[str]]


def read_table(path: Path) -> Arrays:
    """Each column by its name in the header, or by its number if there is none."""
    text = read_text(path, MAX_TEXT_BYTES)
    for mark, plain in _LOOK_ALIKES.items():
        text = text.replace(mark, plain)
    lines = list(islice(_lines(text), _HEAD_ROWS))
    probe = [row for row in lines if not _is_comment(row[1])][-_PROBE_ROWS:]
    if not probe:
        return {}
    delimiter = max(_DELIMITERS, key=lambda mark: _numeric_share(probe, mark))
    head = list(_rows(lines, delimiter, comments=True))
    body = [row for row in _rows(probe, delimiter) if _numbers_in(row[1])]
    if not body:
        return {}
    width = Counter(len(cells) for _, cells in body).most_common(1)[0][0]
    if width > _MOST_COLUMNS:
        return _lying_down(list(islice(_rows(_lines(text), delimiter), _MOST_COLUMNS)))

    comments = {line for line, content in lines if _is_comment(content)}
    header, start = _header(head, comments, body, width)
    columns = [Column() for _ in range(max(width, len(header or ())))]
    rows = (row for row in _rows(_lines(text), delimiter) if row[0] >= start)
    while block := list(islice(rows, _BLOCK_ROWS)):
        numbers = [line for line, _ in block]
        table = [_fitted(line, cells, width, len(columns)) for line, cells in block]
        for column, cells in zip(columns, zip(*table, strict=True), strict=True):
            column.extend(numbers, cells)
    stored = [Stored((c.rows,), c.is_complex, c.load) for c in columns]
    if header:
        return _by_name(header, stored)
    used = [s for i, s in enumerate(stored) if any(_numbers_in(c[i : i + 1]) for _, c in body)]
    return unnamed(used[1:] if len(used) > 1 and _counts_up(used[0]) else used)


def _lines(text: str) -> Iterator[tuple[int, str]]:
    for line, match in enumerate(re.finditer(r"^.*$", text, re.MULTILINE), 1):
        if match[0].strip(_DELIMITERS + '"'):
            yield line, match[0]


def _is_comment(line: str) -> bool:
    """A spreadsheet's #N/A and #DIV/0! are flawed cells, and not comments."""
    start = line.lstrip()
    return start.startswith(_COMMENT_MARKS) and not re.match(
        r"#(N/A|[A-Z/0]+[!?]|#{3,}[,;\t])", start
    )


def _rows(
    lines: Iterable[tuple[int, str]], delimiter: str, comments: bool = False
) -> Iterator[Row]:
    for line, text in lines:
        if _is_comment(text):
            if not comments:
                continue
            text = text.lstrip("#%/ ")
        if delimiter == " ":
            text = " ".join(SPACED_IMAGINARY.sub(r"\1\2", text).split())
        if '"' not in text:
            yield line, text.split(delimiter)
            continue
        try:
            yield line, next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise InputError(f"line {line}: not a row of a table: {error}") from None


def _numbers_in(cells: list[str]) -> int:
    return sum(number(cell) is not None for cell in cells)


def _numeric_share(probe: list[tuple[int, str]], delimiter: str) -> float:
    """How well a delimiter explains some lines. One that stands in few of them explains nothing."""
    if delimiter != " " and 2 * sum(delimiter in text for _, text in probe) < len(probe):
        return -1.0
    rows = [cells[:_MOST_COLUMNS] for _, cells in _rows(probe, delimiter)]
    if delimiter == " ":  # 1,2 alone on a line is two cells, and not one with a decimal comma
        rows = [row for row in rows if len(row) > 1 or not isinstance(number(row[0]), float)]
    cells = [cell for cell in chain(*rows) if cell.strip()]
    share = _numbers_in(cells) / max(len(cells), 1)
    # Beside a tab or a semicolon, a comma is a decimal mark, however many words stand there too.
    return share + (share > 0 and delimiter in "\t;|")


def _header(
    head: list[Row], comments: set[int], body: list[Row], width: int
) -> tuple[list[str] | None, int]:
    """The names of the columns, and the line on which the samples start."""
    typical = Counter(_numbers_in(cells) for _, cells in body).most_common(1)[0][0]
    wordy = [
        (line, [cell.strip() for cell in cells])
        for line, cells in head
        if not _numbers_in(cells) and width - 1 <= len(cells) <= width + 1
    ]
    named = next((row for row in wordy if part_pairs(row[1])), None)
    for line, cells in head if named is None else ():
        if line not in comments and part_pairs(cells) and not _numbers_in(cells):
            raise InputError(
                f"line {line} names {len(cells)} columns, but the rows have {width}; with decimal "
                "commas, save it with semicolons between the columns"
            )
    for line, cells in head:
        filled = sum(bool(cell.strip()) for cell in cells)
        if not named and filled > max(width, _numbers_in(cells)):  # a title with numbers in it
            continue
        if line in comments or not _numbers_in(cells) or (named and line < named[0]):
            continue
        # A flawed first sample must be refused, and not passed over as a title.
        if (
            named
            or _numbers_in(cells) >= typical
            or (len(cells) == width and _numbers_in(cells[:1]))
        ):
            above = [row for row in wordy if row[0] < line and len(row[1]) >= width]
            # Words in a comment, or over a single column, are a title unless they name I and Q.
            above = [
                row for row in above if width > 1 and (row[0] not in comments or _roles(row[1]))
            ]
            names = (named or (above[-1] if above else (0, None)))[1]
            if names and sum(map(bool, names)) < min(typical, 2):
                names = None
            if names and len(names) < width and body[-1][1][-1].strip():
                names = ["", *names]  # R writes no name over its row numbers
            return names, line + _is_default_header(cells, body)
    return None, head[-1][0] + 1


def _roles(names: list[str]) -> bool:
    return {name.lower()[:2] for name in names} >= {"tx", "rx"}


def _is_default_header(cells: list[str], body: list[Row]) -> bool:
    """pandas names columns 0, 1, and so on. Above fractions, that is no sample."""
    names = [cell for cell in cells if cell]
    counting = names == [str(index) for index in range(len(names))]
    return counting and all("." in "".join(row) for _, row in body[-2:])


def _fitted(line: int, cells: list[str], width: int, columns: int) -> list[str]:
    if len(cells) == columns:
        return cells
    if len(cells) < width - 1 or len(cells) == 1 or any(map(str.strip, cells[columns:])):
        count = f"{len(cells)} column{'s' * (len(cells) > 1)}"
        raise InputError(f"line {line} has {count}; the others have {width}")
    return [*cells, *[""] * columns][:columns]


def _by_name(header: list[str], columns: list[Stored]) -> Arrays:
    names = [name or f"column {place}" for place, name in enumerate(header, 1)]
    counts = Counter(name.lower() for name in names)
    return {
        name if counts[name.lower()] == 1 else f"{name} #{place}": column
        for place, (name, column) in enumerate(zip(names, columns, strict=False), 1)
    }


def _counts_up(column: Stored) -> bool:
    """Time, or the number of the sample."""
    values = column.load()
    return len(values) > 2 and not values.imag.any() and bool((np.diff(values.real) > 0).all())


def _lying_down(rows: list[Row]) -> Arrays:
    """A signal on each line, as MATLAB writes a row vector, perhaps after its name."""
    names, stored = [], []
    for line, cells in rows:
        if len(cells) > _MOST_COLUMNS:
            names.append("" if _numbers_in(cells[:1]) else cells.pop(0).strip())
            column = Column()
            column.extend([line] * len(cells), cells)
            stored.append(Stored((column.rows,), column.is_complex, column.load))
    return _by_name(names, stored) if any(names) else unnamed(stored)
