"""CSV and other text tables, with a column for I and one for Q."""

import csv
import re
from pathlib import Path

import numpy as np

from fdsic_hw.arrays import Floats, Samples, from_pairs
from fdsic_hw.errors import InputError
from fdsic_hw.reading import read_text

MAX_TEXT_BYTES = 1 << 30
_PART = re.compile(r"(?P<stem>.*?)[\s_.-]*(?:(?P<re>i|re|real)|(?P<im>q|im|imag))")


def read_table(path: Path) -> dict[str, Samples]:
    """A signal for each pair of columns: by their names, or in order if there are none."""
    rows = _rows(path)
    header = rows.pop(0)[1] if rows and not any(map(_is_number, rows[0][1])) else None
    if not rows:
        return {}
    width = len(header or rows[0][1])
    table = np.array([_numbers(path, line, cells, width) for line, cells in rows])
    return _by_name(path, header, table) if header else _in_order(path, table)


def _rows(path: Path) -> list[tuple[int, list[str]]]:
    lines = read_text(path, MAX_TEXT_BYTES).split("\n")
    first = next((line for line in lines if line.strip()), "")
    delimiter = next((mark for mark in "\t;," if mark in first), " ")
    try:
        cells = list(csv.reader(map(str.strip, lines), delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"{path}: not a table: {error}") from None
    return [(line, row) for line, row in enumerate(cells, 1) if any(map(str.strip, row))]


def _is_number(cell: str) -> bool:
    try:
        float(cell)
    except ValueError:
        return False
    return True


def _numbers(path: Path, line: int, cells: list[str], width: int) -> list[float]:
    if len(cells) != width:
        raise InputError(f"{path}: line {line} has {len(cells)} columns; the first has {width}")
    for cell in cells:
        if not _is_number(cell) or not np.isfinite(float(cell)):
            raise InputError(f"{path}: line {line}: {cell!r:.40} is not a finite number")
    return [float(cell) for cell in cells]


def _by_name(path: Path, header: list[str], table: Floats) -> dict[str, Samples]:
    columns: dict[tuple[str, bool], int] = {}
    for index, title in enumerate(header):
        if match := _PART.fullmatch(title.strip().lower()):
            key = (match["stem"], bool(match["im"]))
            if columns.setdefault(key, index) != index:
                raise InputError(f'{path}: two columns are named "{title}"; rename one')
    signals = {
        stem or "iq": from_pairs(table[:, [index, columns[stem, True]]])
        for (stem, imaginary), index in columns.items()
        if not imaginary and (stem, True) in columns
    }
    if not signals:
        raise InputError(f"{path}: no I and Q columns; name them I,Q or tx_i,tx_q,rx_i,rx_q")
    return signals


def _in_order(path: Path, table: Floats) -> dict[str, Samples]:
    if table.shape[1] not in (2, 4):
        raise InputError(
            f"{path}: has {table.shape[1]} columns without names; give it a header such as I,Q"
        )
    names = ("iq",) if table.shape[1] == 2 else ("tx", "rx")
    return {name: from_pairs(table[:, 2 * i : 2 * i + 2]) for i, name in enumerate(names)}
