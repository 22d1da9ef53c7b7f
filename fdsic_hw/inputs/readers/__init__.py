"""Capture files. A reader lists every array in a file by name; choosing among them comes after."""

from collections.abc import Callable
from functools import partial
from itertools import islice
from pathlib import Path

from fdsic_hw.base.errors import InputError
from fdsic_hw.base.reading import MAX_TEXT_BYTES, check_file, is_text
from fdsic_hw.inputs.readers import sigmf
from fdsic_hw.inputs.readers.analyser import find_titles, read_analyser
from fdsic_hw.inputs.readers.combine import signals_in
from fdsic_hw.inputs.readers.domain import only_against_time
from fdsic_hw.inputs.readers.faults import within
from fdsic_hw.inputs.readers.hdf5 import read_hdf5
from fdsic_hw.inputs.readers.ila import ILA_SUFFIX, waveform_in
from fdsic_hw.inputs.readers.iqtar import read_iq_tar
from fdsic_hw.inputs.readers.mat import read_mat
from fdsic_hw.inputs.readers.npy import read_numpy
from fdsic_hw.inputs.readers.octave import is_octave, read_octave
from fdsic_hw.inputs.readers.rates import with_rates
from fdsic_hw.inputs.readers.raw import RAW_SUFFIXES, read_iqw, read_raw, type_in
from fdsic_hw.inputs.readers.rows import HEAD_ROWS, lines_of
from fdsic_hw.inputs.readers.stored import MAX_BYTES, Arrays
from fdsic_hw.inputs.readers.table import read_table
from fdsic_hw.inputs.readers.wav import read_wav


def _read_text(path: Path) -> Arrays:
    check_file(path, MAX_TEXT_BYTES)
    if is_octave(path):
        return read_octave(path)
    head = list(islice(lines_of(path), HEAD_ROWS))
    titles = find_titles(head)
    return read_analyser(path, titles) if titles else read_table(path, head)


def _read_ila(path: Path) -> Arrays:
    table = waveform_in(path)
    titles = find_titles(list(islice(lines_of(table, short=True), HEAD_ROWS)))
    if not titles:
        raise InputError("its table lacks an ILA's titles; open it in Vivado, and export it as CSV")
    return read_analyser(table, titles)


def _read_text_or_raw(path: Path) -> Arrays:
    return _read_text(path) if is_text(path) else read_raw(path)


_READERS: dict[str, Callable[[Path], Arrays]] = {
    ".mat": read_mat,
    **dict.fromkeys((".h5", ".hdf5"), read_hdf5),
    **dict.fromkeys((".csv", ".tsv", ".txt"), _read_text),
    **dict.fromkeys((".npy", ".npz"), read_numpy),
    **dict.fromkeys((".sigmf", ".sigmf.gz", ".sigmf.xz", ".sigmf.zip"), sigmf.read_archive),
    **dict.fromkeys((".sigmf-meta", ".sigmf-data"), sigmf.read_recording),
    ".sigmf-collection": sigmf.read_collection,
    ILA_SUFFIX: _read_ila,
    ".wav": read_wav,
    ".iq.tar": read_iq_tar,
    ".iqw": read_iqw,
    **dict.fromkeys(RAW_SUFFIXES, read_raw),
    **dict.fromkeys((".bin", ".dat", ".iq", ".raw"), _read_text_or_raw),
}


def _reader(path: Path, raw_type: str | None) -> Callable[[Path], Arrays]:
    reader = next((r for end, r in _READERS.items() if path.name.lower().endswith(end)), None)
    if reader is None and is_octave(path):
        return read_octave
    if raw_type and reader in (None, read_raw):
        return partial(read_raw, named=raw_type)
    if reader is None:
        raise InputError(
            "not a known kind of capture; name the type of raw samples, as in FILE:cf32 or "
            f"FILE:ci16, or use {', '.join(_READERS)}"
        )
    return reader


def read_signals(path: Path, name: str | None = None) -> Arrays:
    """Every signal in a file. `name` is that of FILE:NAME, and counts only if it is a raw type.

    So a caller that caches the result gives `Location.raw_type`, and a table is parsed once.
    """
    check_file(path, MAX_BYTES)
    with within(str(path)):
        arrays = _reader(path, type_in(name))(path)
        signals = signals_in(with_rates(only_against_time(arrays)))
        if not signals:
            raise InputError("holds no vector of samples")
    return signals
