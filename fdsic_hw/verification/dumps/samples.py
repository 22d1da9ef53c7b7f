"""The samples in a dump: its rows, less those that are not valid, as codes."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.base.errors import InputError
from fdsic_hw.base.reading import start_of
from fdsic_hw.fixed.format import Format
from fdsic_hw.inputs.readers.ila import ILA_SUFFIX, waveform_in
from fdsic_hw.verification.dumps.lines import Row, Text
from fdsic_hw.verification.dumps.pairs import Pairs, is_pairs
from fdsic_hw.verification.dumps.table import Table
from fdsic_hw.verification.dumps.titles import Naming, Whereabouts
from fdsic_hw.verification.dumps.words import SIGNED, UNREADABLE, Decoder, flag

_DECLARED = {"hex": "hex", "binary": "bin", "octal": "oct", "unsigned": "dec", "signed": SIGNED}
"""The radixes in the second line of Vivado's export."""
_BITS = {False: "0", True: "1", None: "z"}


class _Column(NamedTuple):
    """An output's words: from one place in a row, or from a place for each bit."""

    name: str
    places: tuple[int, ...]
    width: int | None
    radix: str | None

    def cell(self, cells: Sequence[str]) -> str:
        if len(self.places) == 1:
            return cells[self.places[0]]
        return "".join([_BITS[flag(cells[place])] for place in self.places])


class Dump:
    """`radix` is the user's, which the file must not deny."""

    def __init__(self, path: Path, naming: Naming, radix: str | None) -> None:
        is_archive = path.suffix.lower() == ILA_SUFFIX and start_of(path).startswith("PK")
        self.text = text = Text(waveform_in(path) if is_archive else path)
        self._sheet = Pairs(text, naming) if is_pairs(text, naming) else Table(text, naming)
        outputs, self._gates = naming.select(self._sheet.titles)
        self.doubt = naming.doubt(self._sheet.titles)
        self.formats: dict[str, Format] = {name: naming.outputs[name] for name in outputs}
        self.columns = [
            column
            for name, source in outputs.items()
            for column in _columns(name, source, self._sheet.radixes, radix)
        ]

    def samples(self) -> Iterator[Row]:
        """A cell for each of `columns`. They are X where valid or ready is neither 0 nor 1."""
        gap = 0
        for row in self._sheet.rows([place for c in self.columns for place in c.places]):
            gap = row.gap or gap
            flags = [self._gate(row, places) for places in self._gates]
            if False not in flags:
                cells = ["x" if None in flags else c.cell(row.cells) for c in self.columns]
                yield Row(row.line, cells, gap)
                gap = 0

    def _gate(self, row: Row, places: Sequence[int]) -> bool | None:
        flags = {flag(row.cells[place]) for place in places}
        if len(flags) > 1:
            titles = " and ".join(f"{self._sheet.titles[place]!r:.80}" for place in places[:4])
            raise InputError(
                f"line {row.line}: {titles} differ; choose the one that marks an output with "
                "--columns=valid=TITLE"
            )
        return flags.pop()


class Reading:
    """A dump's samples as codes, with `radix` for the words that state none."""

    def __init__(self, dump: Dump, radix: str) -> None:
        self._columns, self._radix = dump.columns, radix
        self._decoders = [
            Decoder(dump.formats[c.name], c.radix or radix, c.width) for c in dump.columns
        ]

    @property
    def radix(self) -> str:
        """That of the words so far; "mixed" if they state several."""
        firsts = dict(zip((c.name for c in self._columns[::-1]), self._decoders[::-1], strict=True))
        radixes = {radix for decoder in firsts.values() for radix in decoder.radixes}
        return "mixed" if len(radixes) > 1 else next(iter(radixes), self._radix)

    def read(self, rows: Sequence[Row]) -> tuple[Codes, str]:
        """The codes of the next `rows`, and an error about the first cell that is not a word."""
        found: dict[str, Codes] = {}
        errors = []
        for place, (column, decoder) in enumerate(zip(self._columns, self._decoders, strict=True)):
            cells = [row.cells[place] for row in rows]
            codes = np.array(decoder.decode(cells), dtype=np.int64)
            for i in np.flatnonzero(codes == UNREADABLE)[:1]:
                errors.append((rows[i].line, f"{cells[i]!r:.40} {decoder.complaint(cells[i])}"))
            words = found.setdefault(column.name, codes)
            differ = (words != codes) & (words != UNREADABLE)
            for i in np.flatnonzero(differ)[:1]:
                cause = "differs from the columns of its bits; export the capture again"
                errors.append((rows[i].line, f"{column.name} {cause}"))
            words[differ] = UNREADABLE
        error = "line {}: {}".format(*min(errors)) if errors else ""
        return np.stack(list(found.values()), axis=1), error


def _columns(
    name: str, source: Whereabouts, declared: Sequence[str], given: str | None
) -> Iterator[_Column]:
    if source.place is not None:
        stated = declared[source.place] if declared else None
        radix = _DECLARED.get(stated or "")
        if stated and not radix:
            raise InputError(f"{name} has the radix {stated!r:.40}; export it in hex")
        if radix and given and given != ("dec" if radix == SIGNED else radix):
            raise InputError(f"says that {name} is {stated}, not {given}; leave out --radix")
        yield _Column(name, (source.place,), source.width, radix)
    if source.bits:
        yield _Column(name, source.bits, len(source.bits), "bin")
