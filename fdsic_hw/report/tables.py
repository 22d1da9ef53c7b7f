"""Tables as CSV files and as aligned text."""

import csv
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

Rows = list[tuple[str, str]]
"""A label and a text each."""
TextTable = tuple[list[str], list[list[str]]]
"""A header and rows, for people."""


def write_csv(path: Path, rows: Sequence[Mapping[str, Any]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]) if rows else [], lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def aligned(header: Sequence[str], rows: Sequence[Sequence[object]], texts: int = 0) -> str:
    """The first column and the last `texts` to the left, and the others to the right."""
    cells = [[str(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    pads = [str.rjust if 0 < i < len(widths) - texts else str.ljust for i in range(len(widths))]
    lines = [
        "  ".join(pad(cell, width) for pad, cell, width in zip(pads, row, widths, strict=True))
        for row in cells
    ]
    return "".join(f"{line.rstrip()}\n" for line in lines)


def cells(rows: Sequence[Mapping[str, Any]]) -> TextTable:
    header = [key.replace("_", " ") for key in rows[0]]
    return header, [
        [f"{v:.4g}" if isinstance(v, float) else str(v) for v in r.values()] for r in rows
    ]
