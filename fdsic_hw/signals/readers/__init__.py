"""Capture files. A reader gives every signal in a file by name; choosing among them comes after."""

from collections.abc import Callable
from pathlib import Path

from fdsic_hw.arrays import Samples
from fdsic_hw.errors import InputError
from fdsic_hw.reading import check_file
from fdsic_hw.signals.readers.mat import read_mat
from fdsic_hw.signals.readers.table import read_table

MAX_FILE_BYTES = 2 << 30

_READERS: dict[str, Callable[[Path], dict[str, Samples]]] = {
    ".mat": read_mat,
    ".csv": read_table,
    ".tsv": read_table,
    ".txt": read_table,
}


def read_signals(path: Path) -> dict[str, Samples]:
    check_file(path, MAX_FILE_BYTES)
    reader = _READERS.get(path.suffix.lower())
    if reader is None:
        raise InputError(f"{path}: not a known kind of capture; use {', '.join(_READERS)}")
    signals = reader(path)
    if not signals:
        raise InputError(f"{path}: holds no vector of samples")
    return signals
