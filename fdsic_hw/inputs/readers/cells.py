"""Numbers as people and their programs write them in a table."""

import cmath
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

import numpy as np

from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.readers.spool import Spool
from fdsic_hw.inputs.readers.stored import Block, Stored

_UNSIGNED = r"(?:[0-9]+(?:\.[0-9]*|,[0-9]+)?|[.,][0-9]+)(?:e[+-]?[0-9]+)?"
SPACED_IMAGINARY = re.compile(rf"(?<=[0-9.]) *([+-]) *({_UNSIGNED}) ?\*?(?=[ij]\b)", re.IGNORECASE)
"""The second half of `1 + 2i`, which must not be taken for a cell of its own."""
_NUMBER = re.compile(
    rf"[+-]?(?:{_UNSIGNED}|nan|inf)(?:[ij]|(?:[+-]|\+-)(?:{_UNSIGNED}|nan|inf)[ij])?", re.IGNORECASE
)
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")


def number(cell: str) -> complex | float | None:
    """The value of a cell, with a point or a comma for decimals and i or j for the unit."""
    text = SPACED_IMAGINARY.sub(r"\1\2", cell.strip())
    # Python brackets a complex number. Around a real one, brackets may mean minus.
    if text.startswith("(") and text.lower().endswith(("i)", "j)")):
        text = text[1:-1].strip()
    if not _NUMBER.fullmatch(text):
        return None
    text = text.replace(",", ".").replace("+-", "-")
    return complex(f"{text[:-1]}j") if text[-1] in "ijIJ" else float(text)


def lost_sample(line: int) -> str:
    return f"line {line}: a cell is empty, so a sample is lost; fill it, or cut the signal there"


class CellColumn:
    """Collects a column, block by block. Its first flaw is raised only if it is used."""

    def __init__(self, spool: Spool) -> None:
        self._spool, self._rows, self._is_complex = spool, 0, False
        self._kept: list[Callable[[], Block]] = []
        self._flaw: str | None = None
        self._gap: int | None = None  # the line of its first empty cell
        self._marks: dict[str, int] = {}  # where a point and a comma first stand
        self._grouped: str | None = None
        self._surely_decimal = self._has_whole = False

    def extend(self, lines: Sequence[int], cells: Sequence[str]) -> None:
        self._rows += len(cells)
        if self._flaw:
            return
        text = "".join(cells)
        for mark in ".,":
            if mark in text and mark not in self._marks:
                self._marks[mark] = next(n for n, c in zip(lines, cells, strict=True) if mark in c)
        if "." in text or "," in text:
            self._look_for_thousands(lines, cells)
        else:
            self._has_whole = True
        if self._gap is None and "_" not in text:
            with suppress(ValueError):
                plain = [cell.replace(",", ".") for cell in cells] if "," in text else cells
                block = np.fromiter(map(float, plain), np.float64, len(cells))
                if np.isfinite(block).all():
                    self._kept.append(self._spool.keep(block))
                    return
        self._kept.append(self._spool.keep(np.array(self._cell_by_cell(lines, cells))))

    def stored(self) -> Stored:
        return Stored((self._rows,), self._is_complex, self._blocks)

    def _blocks(self) -> Iterator[Block]:
        if self._flaw:
            raise InputError(self._flaw)
        if len(self._marks) == 2:
            raise InputError(
                f"line {self._marks['.']} has a point and line {self._marks[',']} a comma; use one "
                "decimal mark, and none for thousands"
            )
        if self._grouped and self._has_whole and not self._surely_decimal:
            raise InputError(f"{self._grouped} may mark decimals or thousands; save it ungrouped")
        return (fetch() for fetch in self._kept)

    def _cell_by_cell(self, lines: Sequence[int], cells: Sequence[str]) -> list[complex | float]:
        values = []
        for line, cell in zip(lines, cells, strict=True):
            if not cell.strip():  # a column may end before the others, but not go on again
                self._gap = self._gap or line
                continue
            value = number(cell)
            self._is_complex |= isinstance(value, complex)
            if self._gap:
                self._flaw = self._flaw or lost_sample(self._gap)
            elif value is None or not cmath.isfinite(value):
                flaw = f"line {line}: {cell!r:.40} is not a finite number; mend it"
                self._flaw = self._flaw or flaw
            else:
                values.append(value)
        return values

    def _look_for_thousands(self, lines: Sequence[int], cells: Sequence[str]) -> None:
        """1.234 beside 567, and never 0.5 or 1.23, is what a spreadsheet makes of ADC codes."""
        for line, cell in zip(lines, cells, strict=True):
            if self._surely_decimal:
                return
            if "." not in cell and "," not in cell:
                self._has_whole = True
            elif _GROUPED.fullmatch(cell.strip()):
                self._grouped = self._grouped or f"line {line}: {cell!r}"
            else:
                self._surely_decimal = True
