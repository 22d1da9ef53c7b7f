"""Vivado's .ila file: a zip archive, in which waveform.csv is the capture as it is exported."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import IO

from fdsic_hw.base.errors import InputError
from fdsic_hw.base.reading import MAX_TEXT_BYTES, TextFile
from fdsic_hw.inputs.readers.faults import reading
from fdsic_hw.inputs.readers.members import members_of

ILA_SUFFIX = ".ila"
_TABLE = "waveform.csv"


def waveform_in(path: Path) -> TextFile:
    members = members_of(path).values()
    tables = [member for member in members if PurePosixPath(member.name).name.lower() == _TABLE]
    if len(tables) != 1:
        raise InputError(
            f"holds {'more than one' if tables else 'no'} {_TABLE}; open it in Vivado, and export "
            "it as CSV"
        )
    (table,) = tables
    if table.size > MAX_TEXT_BYTES:
        raise InputError(f"{_TABLE} has {table.size:,} bytes; the limit is {MAX_TEXT_BYTES:,}")

    @contextmanager
    def opened() -> Iterator[IO[bytes]]:
        with reading("archive"), table.open() as file:
            yield file

    return opened
