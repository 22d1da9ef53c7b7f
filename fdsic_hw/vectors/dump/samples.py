"""The samples in a dump: its rows, less those that are not valid, as codes."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

import numpy as np

from fdsic_hw.arrays import Codes
from fdsic_hw.errors import InputError, located
from fdsic_hw.fixed.format import Format
from fdsic_hw.reading import read_text
from fdsic_hw.vectors.dump.lines import Text
from fdsic_hw.vectors.dump.pairs import Pairs, is_pairs
from fdsic_hw.vectors.dump.table import Table
from fdsic_hw.vectors.dump.titles import Naming, Source
from fdsic_hw.vectors.dump.words import SIGNED, UNREADABLE, decode, flag

MAX_DUMP_BYTES = 1 << 30
_DECLARED = {
    "hex": "hex",
    "binary": "bin",
    "bin": "bin",
    "octal": "oct",
    "unsigned": "dec",
    "signed": SIGNED,
}


@dataclass
class _Column:
    """One output's cells. Each different one is kept, and decoded, once."""

    name: str
    fmt: Format
    places: tuple[int, ...]
    width: int | None
    radix: str | None
    distinct: dict[str, int] = field(default_factory=dict)
    choices: "array[int]" = field(default_factory=lambda: array("I"))

    def add(self, cells: Sequence[str], known: bool) -> None:
        if not known:
            cell = "x"
        elif len(self.places) == 1:
            cell = cells[self.places[0]]
        else:
            cell = "".join({False: "0", True: "1", None: "z"}[flag(cells[i])] for i in self.places)
        self.choices.append(self.distinct.setdefault(cell, len(self.distinct)))

    def read(self, radix: str, rows: int | None) -> tuple[Codes, set[str]]:
        choices = np.asarray(self.choices[:rows], dtype=np.int64)
        cells = list(islice(self.distinct, int(choices.max(initial=-1)) + 1))
        codes, radixes = decode(cells, self.fmt, self.radix or radix, self.width)
        return np.array(codes, dtype=np.int64)[choices], radixes

    def cell(self, row: int) -> str:
        return next(islice(self.distinct, self.choices[row], None))


@dataclass(frozen=True)
class Reading:
    """A dump in one radix."""

    codes: Codes
    """A row for each sample, in the order of the dump's `formats`."""
    radix: str
    """That of its words, which may state their own; "mixed" if they differ."""
    error: str
    """About the first cell that is not a word, if there is one."""


class Dump:
    """The rows of a file that are samples. `radix` is the user's, which the file must not deny."""

    def __init__(self, path: Path, naming: Naming, radix: str | None = None) -> None:
        self.path = path
        text = Text(read_text(path, MAX_DUMP_BYTES))
        with located(str(path)):
            sheet = Pairs(text, naming) if is_pairs(text, naming) else Table(text, naming)
            outputs, gates = naming.select(sheet.titles)
            self.formats = {name: naming.outputs[name] for name in outputs}
            self._columns = [
                column
                for name, source in outputs.items()
                for column in _columns(name, self.formats[name], source, sheet.radixes, radix)
            ]
            self._lines = array("I")
            used = [place for column in self._columns for place in column.places]
            for line, cells in sheet.rows(used):
                flags = [flag(cells[place]) for place in gates]
                if False not in flags:
                    self._lines.append(line)
                    for column in self._columns:
                        column.add(cells, known=None not in flags)
        self.skipped = text.skipped

    def read(self, radix: str, rows: int | None = None) -> Reading:
        """Its first `rows`, with `radix` for the words that state none."""
        found: dict[str, Codes] = {}
        radixes: set[str] = set()
        errors = []
        for column in self._columns:
            codes, seen = column.read(radix, rows)
            for row in np.flatnonzero(codes == UNREADABLE)[:1]:
                cause = _not_a_word(column, column.radix or radix)
                errors.append((row, f"{column.cell(row)!r:.40} {cause}"))
            if column.name not in found:
                found[column.name] = codes
                radixes |= seen
                continue
            words = found[column.name]
            differ = (words != codes) & (words != UNREADABLE)
            for row in np.flatnonzero(differ)[:1]:
                cause = "differs from the columns of its bits; export the capture again"
                errors.append((row, f"{column.name} {cause}"))
            words[differ] = UNREADABLE
        error = ""
        if errors:
            row, cause = min(errors)
            error = f"{self.path}: line {self._lines[row]}: {cause}"
        name = "mixed" if len(radixes) > 1 else next(iter(radixes), radix)
        return Reading(np.stack(list(found.values()), axis=1), name, error)


def _columns(
    name: str, fmt: Format, source: Source, declared: Sequence[str], given: str | None
) -> list[_Column]:
    columns = []
    if source.place is not None:
        stated = declared[source.place] if declared else None
        radix = _DECLARED.get(stated or "")
        if stated and not radix:
            raise InputError(f"{name} has the radix {stated!r:.40}; export it in hex")
        if radix and given and given != ("dec" if radix == SIGNED else radix):
            raise InputError(f"says that {name} is {stated}, not {given}; leave out --radix")
        columns.append(_Column(name, fmt, (source.place,), source.width, radix))
    if source.bits:
        columns.append(_Column(name, fmt, source.bits, len(source.bits), "bin"))
    return columns


def _not_a_word(column: _Column, radix: str) -> str:
    if radix == "real":
        return f"is not a value of {column.fmt} in the radix real; print codes, or more digits"
    return f"is not a word in the radix {radix}; mend the line" + (
        "" if column.radix else ", or give --radix"
    )
