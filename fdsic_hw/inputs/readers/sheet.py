"""The cells of a logic analyser's export, by column, and checked to be one unbroken capture."""

import re
from collections.abc import Iterator
from itertools import compress, islice

import numpy as np

from fdsic_hw.base.analyser_titles import RADIX_ROW, radixes_of
from fdsic_hw.base.errors import InputError
from fdsic_hw.base.reading import TextFile
from fdsic_hw.inputs.readers.cells import lost_sample, number
from fdsic_hw.inputs.readers.rows import Line, Row, cells_of, is_comment, is_empty, lines_of

MAX_ROWS = 1 << 20
COUNTER = re.compile(r"sample in (?:buffer|window)|time unit:.*", re.IGNORECASE)
_BLOCK_CELLS = 1 << 16
_DELIMITERS = ",;\t|"


class Sheet:
    def __init__(self, path: TextFile, header: Line) -> None:
        # SignalTap has bars inside its titles, so the first delimiter is the one.
        self._delimiter = next((mark for mark in header[1] if mark in _DELIMITERS), ",")
        self.titles = [cell.strip() for cell in cells_of(*header, self._delimiter)]
        while len(self.titles) > 1 and not self.titles[-1]:
            self.titles.pop()
        self.radixes: list[str] = []
        self.lines: list[int] = []
        # A string a block, since a string a cell would take twenty times the file's size.
        self._columns: list[list[str]] = [[] for _ in self.titles]
        rows = self._known(self._rows(path, header[0]))
        while block := list(islice(rows, _BLOCK_CELLS // len(self.titles) + 1)):
            self.lines += [line for line, _ in block]
            if len(self.lines) > MAX_ROWS:
                raise InputError(f"has over {MAX_ROWS:,} rows, which is the limit")
            by_column = zip(*(cells for _, cells in block), strict=True)
            for column, cells in zip(self._columns, by_column, strict=True):
                column.append("\n".join(cells))
        for place, title in enumerate(self.titles):
            if COUNTER.fullmatch(title):
                self._check_counter(title, self.column(place))

    def column(self, place: int) -> list[str]:
        """In lower case."""
        return [cell for block in self._columns[place] for cell in block.split("\n")]

    def _rows(self, path: TextFile, header: int) -> Iterator[Row]:
        count = len(self.titles)
        for line, text in lines_of(path, short=True):
            if line <= header or is_comment(text):
                continue
            if not self.radixes and RADIX_ROW.search(text):
                self.radixes = radixes_of(line, text, self.titles)
            elif is_empty(text):
                if self._delimiter in text:
                    yield line, [""] * count
            else:
                cells = cells_of(line, text.lower(), self._delimiter)
                if len(cells) < count or any(map(str.strip, cells[count:])):
                    raise InputError(
                        f"line {line} does not have the header's {count} columns; export it again"
                    )
                yield line, [cell.strip() for cell in cells[:count]]

    def _known(self, rows: Iterator[Row]) -> Iterator[Row]:
        """Without the rows of X, or of nothing, before the first sample and after the last."""
        started, gap = False, ""
        # The time is known in every row, and so may a clock be.
        probed = ["[" in title for title in self.titles]
        if not any(probed):
            probed = [not COUNTER.fullmatch(title) for title in self.titles]
        for line, cells in rows:
            if not (words := "".join(compress(cells, probed))).strip("xh"):
                if started and not gap:
                    gap = _not_stored(line) if words else lost_sample(line)
            elif gap:
                raise InputError(gap)
            else:
                started = True
                yield line, cells

    def _check_counter(self, title: str, cells: list[str]) -> None:
        counts = [number(cell) for cell in cells]
        if len(counts) < 2 or not all(isinstance(count, float) for count in counts):
            return
        steps = np.diff(np.array(counts))
        usual = np.median(steps)
        for row in np.flatnonzero(np.abs(steps - usual) > abs(usual) / 2)[:1]:
            cause = "a second window starts" if steps[row] < 0 else "rows are missing"
            raise InputError(
                f"line {self.lines[row + 1]}: {title!r:.40} goes from {cells[row]} to "
                f"{cells[row + 1]}, so {cause}; export one whole window"
            )


def _not_stored(line: int) -> str:
    return (
        f"line {line}: a row of X marks clocks that were not stored; capture without a storage "
        "qualifier, or delete those rows if it stored every sample"
    )
