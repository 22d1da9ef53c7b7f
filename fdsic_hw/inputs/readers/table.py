"""CSV and other text tables: columns of I and Q, or of complex numbers."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

import numpy as np

from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.readers.cells import CellColumn
from fdsic_hw.inputs.readers.declared import decode_named, decode_unnamed
from fdsic_hw.inputs.readers.header import find_header
from fdsic_hw.inputs.readers.naming import part_pairs, plain_roles
from fdsic_hw.inputs.readers.preamble import Preamble, read_preamble
from fdsic_hw.inputs.readers.rows import (
    MOST_COLUMNS,
    Line,
    Row,
    cells_of,
    delimiter_of,
    is_comment,
    is_empty,
    lines_of,
    numbers_in,
    split_rows,
)
from fdsic_hw.inputs.readers.spool import Spool
from fdsic_hw.inputs.readers.stored import Arrays, Stored

_PROBE_ROWS = 20
_BLOCK_CELLS = 1 << 14
_LABEL_WORDS = 4


def read_table(path: Path, first_lines: list[Line]) -> Arrays:
    """Each column by its name in the header, or by its number if there is none."""
    preamble = read_preamble(first_lines)
    lines = [(n, text) for n, text in first_lines if n not in preamble.lines and not is_empty(text)]
    probe = [line for line in lines if not is_comment(line[1])][-_PROBE_ROWS:]
    if not probe:
        return {}
    delimiter = delimiter_of(probe)
    body = [row for row in split_rows(probe, delimiter) if numbers_in(row[1][:MOST_COLUMNS])]
    if not body:
        return {}
    width = Counter(len(cells) for _, cells in body).most_common(1)[0][0]
    if width > MOST_COLUMNS:
        return _lying_down(split_rows(lines_of(path), delimiter), preamble)

    comments = {line: text for line, text in lines if is_comment(text)}
    head = list(split_rows(lines, delimiter, comments=True))
    header, start = find_header(head, set(comments), body, width)
    spool = Spool()
    columns = [CellColumn(spool) for _ in range(max(width, len(header or ())))]
    titles = {text.strip() for line, text in comments.items() if line < start}
    rows = _one_table((line for line in lines_of(path) if line[0] >= start), delimiter, titles)
    while block := list(islice(rows, _BLOCK_CELLS // len(columns))):
        numbers = [line for line, _ in block]
        table = [_fitted(line, cells, width, len(columns)) for line, cells in block]
        for column, cells in zip(columns, zip(*table, strict=True), strict=True):
            column.extend(numbers, cells)
    stored = [column.stored() for column in columns]
    if header:
        return decode_named(_by_name(header, stored), preamble)
    used = [s for i, s in enumerate(stored) if any(numbers_in(c[i : i + 1]) for _, c in body)]
    return decode_unnamed(used[1:] if len(used) > 1 and _counts_up(used[0]) else used, preamble)


def _one_table(lines: Iterable[Line], delimiter: str, titles: set[str]) -> Iterator[Row]:
    """The rows of samples, where a row of empty cells has just one."""
    label = 0
    for line, text in lines:
        if is_comment(text):
            label = label or line * _is_label(text, titles)
        elif is_empty(text):
            if '"' in text or (delimiter != " " and delimiter in text):
                yield line, [""]
        elif label:
            raise InputError(
                f"line {label} starts a second table; save each signal in a file or in columns of "
                "its own, or delete that comment"
            )
        else:
            yield line, cells_of(line, text, delimiter)


def _is_label(comment: str, titles: set[str]) -> bool:
    """What stands between two tables that were written to one file."""
    words = re.findall(r"[^\W\d]\w*", comment[:200])
    if not words or comment.strip() in titles:
        return bool(words)
    return len(words) <= _LABEL_WORDS and bool(part_pairs(words) or any(map(plain_roles, words)))


def _fitted(line: int, cells: list[str], width: int, columns: int) -> list[str]:
    if len(cells) == columns:
        return cells
    short = len(cells) < width - 1 or len(cells) == 1
    if cells != [""] and (short or any(map(str.strip, cells[columns:]))):
        count = f"{len(cells)} column{'s' * (len(cells) > 1)}"
        raise InputError(f"line {line} has {count}; the others have {width}. Mend or delete it")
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
    last, count = -np.inf, 0
    for block in filter(len, column.blocks()):
        if block.imag.any() or not (np.diff(block.real, prepend=last) > 0).all():
            return False
        last, count = block.real[-1], count + len(block)
    return count > 2


def _lying_down(rows: Iterable[Row], preamble: Preamble) -> Arrays:
    """A signal on each line, as MATLAB writes a row vector, perhaps after its name."""
    names, stored, spool = [], [], Spool()
    for line, cells in islice(rows, MOST_COLUMNS):
        if len(cells) > MOST_COLUMNS:
            names.append("" if numbers_in(cells[:1]) else cells.pop(0).strip())
            column = CellColumn(spool)
            column.extend([line] * len(cells), cells)
            stored.append(column.stored())
    if any(names):
        return decode_named(_by_name(names, stored), preamble)
    return decode_unnamed(stored, preamble)
