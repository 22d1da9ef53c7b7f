"""The lines of a text table, and their cells."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from fdsic_hw.base.errors import InputError
from fdsic_hw.base.reading import TextFile, read_lines
from fdsic_hw.inputs.readers.cells import SPACED_IMAGINARY, number

HEAD_ROWS = 400
"""The titles and the header lie among these."""
MOST_COLUMNS = 256
_DELIMITERS = "\t;|, "
_COMMENT_MARKS = ("#", "%", "//")
_LOOK_ALIKES = {"\N{MINUS SIGN}": "-", "\N{EN DASH}": "-", "\N{NO-BREAK SPACE}": " ", "\x1a": ""}

Line = tuple[int, str]
Row = tuple[int, list[str]]


def lines_of(path: TextFile, *, short: bool = False) -> Iterator[Line]:
    """All but the blank ones. A row of empty cells is not blank."""
    return (line for line in read_lines(path, _plain, short=short) if line[1].strip(" "))


def is_empty(line: str) -> bool:
    return not line.strip(_DELIMITERS + '"')


def delimiter_of(probe: list[Line]) -> str:
    return max(_DELIMITERS, key=lambda mark: _numeric_share(probe, mark))


def is_comment(line: str) -> bool:
    """A spreadsheet's #N/A and #DIV/0! are flawed cells, and not comments."""
    start = line.lstrip()
    return start.startswith(_COMMENT_MARKS) and not re.match(
        r"#(N/A|[A-Z/0]+[!?]|#{3,}[,;\t])", start
    )


def split_rows(lines: Iterable[Line], delimiter: str, comments: bool = False) -> Iterator[Row]:
    for line, text in lines:
        if is_comment(text):
            if not comments:
                continue
            text = text.lstrip("#%/ ")
        yield line, cells_of(line, text, delimiter)


def cells_of(line: int, text: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        text = " ".join(SPACED_IMAGINARY.sub(r"\1\2", text).split())
    if '"' not in text:
        return text.split(delimiter)
    try:
        return next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"line {line}: not a row of a table: {error}") from None


def numbers_in(cells: list[str]) -> int:
    return sum(number(cell) is not None for cell in cells)


def _numeric_share(probe: list[Line], delimiter: str) -> float:
    """How well a delimiter explains some lines. One that stands in few of them explains nothing."""
    if delimiter != " " and 2 * sum(delimiter in text for _, text in probe) < len(probe):
        return -1.0
    rows = [cells[:MOST_COLUMNS] for _, cells in split_rows(probe, delimiter)]
    if delimiter == " ":  # 1,2 alone on a line is two cells, and not one with a decimal comma
        rows = [row for row in rows if len(row) > 1 or not isinstance(number(row[0]), float)]
    cells = [cell for cell in chain(*rows) if cell.strip()]
    share = numbers_in(cells) / max(len(cells), 1)
    # Beside a tab or a semicolon, a comma is a decimal mark, however many words stand there too.
    return share + (share > 0 and delimiter in "\t;|")


def _plain(text: str) -> str:
    for mark, plain in _LOOK_ALIKES.items():
        text = text.replace(mark, plain)
    return text
