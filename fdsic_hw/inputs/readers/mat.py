"""Files named .mat: MATLAB's versions 4, 5 to 7 and 7.3, which is HDF5, and Octave's text."""

import warnings
from pathlib import Path

import numpy as np
from scipy.io import loadmat

from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.readers.faults import reading
from fdsic_hw.inputs.readers.hdf5 import read_hdf5
from fdsic_hw.inputs.readers.mat5 import read_version_5
from fdsic_hw.inputs.readers.octave import is_octave, read_octave
from fdsic_hw.inputs.readers.stored import NUMERIC, Arrays, Stored

_HDF5_MARK = b"\x89HDF\r\n\x1a\n"


def read_mat(path: Path) -> Arrays:
    """Every numeric array, those in structs and cells included, as `struct.field`."""
    if is_octave(path):
        return read_octave(path)
    with reading("MAT file"):
        with path.open("rb") as file:
            head = file.read(520)
        if _HDF5_MARK in (head[:8], head[512:]):
            return read_hdf5(path)
        if head.startswith((b"Octave-1-", b"\x1f\x8b")):
            raise InputError("is in Octave's binary or gzip format; save it with -v7 or -text")
        arrays, texts = _read_version_4(path) if 0 in head[:4] else read_version_5(path)
    if texts.get("Format", "").strip().lower() == "polar":  # as R&S instruments write it
        raise InputError("Format: polar is not read from a MAT file; export it as complex")
    return arrays


def _read_version_4(path: Path) -> tuple[Arrays, dict[str, str]]:
    with path.open("rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        plain = {n: value for n, value in loadmat(file).items() if type(value) is np.ndarray}
    return (
        {name: Stored.of(value) for name, value in plain.items() if value.dtype.kind in NUMERIC},
        {name: "".join(value.flat) for name, value in plain.items() if value.dtype.kind == "U"},
    )
