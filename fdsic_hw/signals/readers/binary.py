"""NumPy files, SigMF recordings, and raw interleaved I and Q."""

import json
import warnings
import zipfile
from functools import partial
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from fdsic_hw.errors import InputError
from fdsic_hw.reading import check_file, is_text, read_text
from fdsic_hw.signals.readers.stored import NUMERIC, UNNAMED, Arrays, Stored, extra, reading
from fdsic_hw.signals.readers.table import read_table

_RAW_TYPES = {"cf32": "<f4", "ci16": "<i2", "cf64": "<f8"}
RAW_SUFFIXES = {
    **dict.fromkeys((".cf32", ".fc32", ".cfile"), "cf32"),
    **dict.fromkeys((".ci16", ".cs16", ".sc16"), "ci16"),
    ".cf64": "cf64",
    **dict.fromkeys((".bin", ".dat", ".iq", ".raw"), None),
}
_MAX_META_BYTES = 1 << 26
_MAX_DATA_BYTES = 2 << 30


def read_raw(path: Path) -> Arrays:
    """Where the suffix does not tell the type, each reading is a candidate, as in FILE:ci16."""
    known = RAW_SUFFIXES[path.suffix.lower()]
    if not known and is_text(path):
        return read_table(path)
    size = path.stat().st_size

    def load(name: str) -> NDArray[Any]:
        part = np.dtype(_RAW_TYPES[name])
        if size % (2 * part.itemsize):
            raise InputError(
                f"{size:,} bytes are not a whole number of {name} samples, of "
                f"{2 * part.itemsize} bytes each; check its type, and that it has no header"
            )
        with reading("file"):
            return np.fromfile(path, dtype=part).astype(np.float64).view(np.complex128)

    return {
        name: Stored((-(-size // (2 * np.dtype(part).itemsize)),), True, partial(load, name))
        for name, part in _RAW_TYPES.items()
        if known in (None, name)
    }


def read_numpy(path: Path) -> Arrays:
    """Only headers are read here. Arrays of objects are passed over: nothing is unpickled."""

    def load(member: str | None, field: str | None) -> NDArray[Any]:
        with reading("NumPy file"), path.open("rb") as file, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            archive = zipfile.ZipFile(file) if member else None
            source = archive.open(member) if archive and member else file
            array = npy.read_array(source, allow_pickle=False)
            if source.read(1):  # which also makes an archive check its sum
                raise ValueError("more follows the array than its header tells")
            return array[field] if field else array

    def listed(file: IO[bytes], member: str | None) -> Arrays:
        old = npy.read_magic(file) == (1, 0)
        shape, _, dtype = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(file)
        stem = member.removesuffix(".npy") if member else UNNAMED
        kinds = {field: dtype[field].kind for field in dtype.names or ()} or {"": dtype.kind}
        return {
            f"{stem}.{field}".strip("."): Stored(shape, kind == "c", partial(load, member, field))
            for field, kind in kinds.items()
            if kind in NUMERIC and not dtype.hasobject
        }

    with reading("NumPy file"), path.open("rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        zipped = file.read(2) == b"PK"
        file.seek(0)
        if not zipped:
            return listed(file, None)
        archive = zipfile.ZipFile(file)
        arrays: Arrays = {}
        for member in archive.namelist():
            if member.endswith(".npy"):
                arrays |= listed(archive.open(member), member)
        return arrays


def read_sigmf(path: Path) -> Arrays:
    """One channel is one signal; of two, the first is tx."""
    sigmf = extra("sigmf", path)
    with reading("SigMF recording"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        archived = path.suffix.lower() == ".sigmf"
        recording = sigmf.fromfile(path) if archived else _sigmf_pair(sigmf, path)
        if any(capture.get("core:header_bytes") for capture in recording.get_captures()[1:]):
            raise InputError("has headers between its captures; save one capture without them")
        shape = (int(recording.sample_count), int(recording.num_channels))
        is_complex = recording.get_global_field("core:datatype").startswith("c")

    def load() -> NDArray[Any]:
        with reading("SigMF recording"):
            return np.array(recording.read_samples())

    return {UNNAMED: Stored(shape, is_complex, load)}


def _sigmf_pair(sigmf: Any, path: Path) -> Any:
    metadata = json.loads(read_text(path.with_suffix(".sigmf-meta"), _MAX_META_BYTES))
    name = metadata["global"].get("core:dataset")
    if name and Path(name).name != name:
        raise InputError(f"core:dataset: {name!r} lies outside the recording's folder")
    data = path.with_name(name) if name else path.with_suffix(".sigmf-data")
    check_file(data, _MAX_DATA_BYTES)
    return sigmf.SigMFFile(metadata=metadata, data_file=data)
