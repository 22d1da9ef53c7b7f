"""Capture files. A reader lists every array in a file by name; choosing among them comes after."""

from collections.abc import Callable
from pathlib import Path

from fdsic_hw.errors import InputError, located
from fdsic_hw.reading import check_file
from fdsic_hw.signals.readers.binary import RAW_SUFFIXES, read_numpy, read_raw, read_sigmf
from fdsic_hw.signals.readers.mat import read_hdf5, read_mat
from fdsic_hw.signals.readers.stored import Arrays, signals_in
from fdsic_hw.signals.readers.table import read_table

MAX_FILE_BYTES = 2 << 30

_READERS: dict[str, Callable[[Path], Arrays]] = {
    ".mat": read_mat,
    **dict.fromkeys((".h5", ".hdf5"), read_hdf5),
    **dict.fromkeys((".csv", ".tsv", ".txt"), read_table),
    **dict.fromkeys((".npy", ".npz"), read_numpy),
    **dict.fromkeys((".sigmf", ".sigmf-meta", ".sigmf-data"), read_sigmf),
    **dict.fromkeys(RAW_SUFFIXES, read_raw),
}


def read_signals(path: Path) -> Arrays:
    check_file(path, MAX_FILE_BYTES)
    with located(str(path)):
        reader = _READERS.get(path.suffix.lower())
        if reader is None:
            raise InputError(f"not a known kind of capture; use {', '.join(_READERS)}")
        try:
            signals = signals_in(reader(path))
        except InputError as error:  # some helpers name the file themselves
            raise InputError(str(error).removeprefix(f"{path}: ")) from None
        if not signals:
            raise InputError("holds no vector of samples")
    return signals
