"""NumPy files. Arrays of objects are passed over: nothing is unpickled."""

import warnings
from collections.abc import Iterator
from functools import partial
from math import prod
from pathlib import Path

from numpy.lib import format as npy

from fdsic_hw.inputs.readers.faults import reading
from fdsic_hw.inputs.readers.members import Member, zip_members
from fdsic_hw.inputs.readers.stored import NUMERIC, UNNAMED, Arrays, Block, Stored


def read_numpy(path: Path) -> Arrays:
    with reading("NumPy file"):
        with path.open("rb") as file:
            if file.read(2) != b"PK":
                return _listed(Member.of(path), UNNAMED)
        arrays: Arrays = {}
        for member in zip_members(path):
            if member and member.name.endswith(".npy"):
                arrays |= _listed(member, member.name.removesuffix(".npy"))
        return {} if _is_sparse(arrays) else arrays


def _is_sparse(arrays: Arrays) -> bool:
    """The insides of a matrix, as `scipy.sparse.save_npz` writes them."""
    return {"data", "shape"} <= arrays.keys() and bool({"indptr", "row", "coords"} & arrays.keys())


def _listed(member: Member, stem: str) -> Arrays:
    with member.open() as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        old = npy.read_magic(file) == (1, 0)
        header = npy.read_array_header_1_0 if old else npy.read_array_header_2_0
        (shape, by_columns, dtype), start = header(file), file.tell()
    size = prod(shape) * dtype.itemsize

    def blocks(field: str) -> Iterator[Block]:
        with reading("NumPy file"):
            if start + size != member.size:
                raise ValueError(f"{member.size - start:,} bytes follow a header for {size:,}")
        for block in member.blocks(dtype, [(start, size)]):
            yield block[field] if field else block

    kinds = {field: dtype[field].kind for field in dtype.names or ()} or {"": dtype.kind}
    return {
        f"{stem}.{field}".strip("."): Stored(
            shape[::-1] if by_columns else shape, kind == "c", partial(blocks, field)
        )
        for field, kind in kinds.items()
        if kind in NUMERIC and not dtype.hasobject
    }
