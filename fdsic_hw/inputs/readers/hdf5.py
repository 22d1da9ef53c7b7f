"""HDF5 files, and so MAT files of version 7.3."""

from collections.abc import Iterator
from functools import partial
from math import prod
from pathlib import Path
from typing import Any

import numpy as np

from fdsic_hw.inputs.readers.faults import extra, reading
from fdsic_hw.inputs.readers.naming import part_pairs
from fdsic_hw.inputs.readers.rates import is_rate, rate_of
from fdsic_hw.inputs.readers.stored import BLOCK_BYTES, NUMERIC, Arrays, Block, Stored

_NUMERIC_CLASSES = ("double", "single", "int", "uint")

Fields = tuple[str, ...]


def read_hdf5(path: Path) -> Arrays:
    h5py = extra("h5py", path)
    arrays: Arrays = {}

    def blocks(name: str, fields: Fields, parts: Fields) -> Iterator[Block]:
        with reading("HDF5 file"), h5py.File(path, "r") as file:
            for block in _pieces(file[name]):
                for field in fields:
                    block = block[field]
                if parts:
                    block = np.stack([block[part] for part in parts], axis=1, dtype=np.float64)
                    block = block.view(np.complex128).reshape(-1)
                yield block

    def visit(name: str, item: Any) -> None:
        # "#refs#" holds the insides of cells and objects. Data kept in other files is not followed.
        if name.startswith("#") or not isinstance(item, h5py.Dataset) or item.shape is None:
            return
        if item.external or item.is_virtual or "MATLAB_empty" in item.attrs:
            return
        if not _class_of(item, "double").startswith(_NUMERIC_CLASSES) or _is_inside_a_value(item):
            return
        (factor, zero), rate = _scaling(item), _rate(item)
        for fields, parts, is_complex in _numbers(item.dtype, ()):
            stored = Stored(item.shape, is_complex, partial(blocks, name, fields, parts), rate)
            stored = stored.scaled(factor, complex(zero, zero) if is_complex else zero)
            arrays[".".join((*name.split("/"), *fields))] = stored

    with reading("HDF5 file"), h5py.File(path, "r") as file:
        file.visititems(visit)
    return arrays


def _class_of(item: Any, default: str) -> str:
    kind = item.attrs.get("MATLAB_class", default)
    return kind.decode() if isinstance(kind, bytes) else str(kind)


def _is_inside_a_value(item: Any) -> bool:
    """MATLAB also makes a group of a sparse matrix, an object or a function, as of a struct."""
    while item.name != "/":
        item = item.parent
        if "MATLAB_sparse" in item.attrs or _class_of(item, "struct") != "struct":
            return True
    return False


def _scaling(item: Any) -> tuple[float, float]:
    """The factor and the zero of (x - zero) * factor."""
    # A Keysight oscilloscope describes its codes on the channel's group. Its floats are volts.
    for holder in (item, item.parent) if item.dtype.kind in "iu" else ():
        if step := _attribute(holder, "YInc"):
            return step, _attribute(holder, "YReference") - _attribute(holder, "YOrg") / step
    factor = _attribute(item, "scale_factor") or 1.0
    return factor, -_attribute(item, "add_offset") / factor


def _numbers(dtype: np.dtype[Any], fields: Fields) -> Iterator[tuple[Fields, Fields, bool]]:
    """The way to each number in a compound, the names of its I and Q, and whether it is complex."""
    names = list(dtype.names or ())
    if dtype.kind in NUMERIC:
        yield fields, (), dtype.kind == "c"
    elif len(names) == 2 and all(dtype[name].kind in "iuf" for name in names):
        pairs = {"": ("r", "i")} if set(names) == {"r", "i"} else part_pairs(names)
        if "" in pairs:
            yield fields, pairs[""], True
            return
    for name in names:
        yield from _numbers(dtype[name], (*fields, name))


def _pieces(dataset: Any) -> Iterator[Block]:
    """Whole chunks at a time along the longest axis, so that none is unpacked over and over."""
    if not dataset.shape:
        yield np.asarray(dataset[()]).reshape(-1)
        return
    axis = int(np.argmax(dataset.shape))
    chunk = dataset.chunks[axis] if dataset.chunks else 1
    row = dataset.dtype.itemsize * prod(dataset.shape[axis + 1 :])
    step = max(BLOCK_BYTES // (row * chunk), 1) * chunk
    for index in np.ndindex(dataset.shape[:axis]):
        for start in range(0, dataset.shape[axis], step):
            yield dataset[(*index, slice(start, start + step))].reshape(-1)


def _rate(item: Any) -> float | None:
    """From an attribute of the dataset, or of the nearest group that has one."""
    for key in item.attrs:
        if is_rate(key):
            return rate_of(key, _attribute(item, key))
    return None if item.name == "/" else _rate(item.parent)


def _attribute(item: Any, key: str) -> float:
    value = np.asarray(item.attrs.get(key, 0))
    return float(value.item()) if value.size == 1 and value.dtype.kind in "iuf" else 0.0
