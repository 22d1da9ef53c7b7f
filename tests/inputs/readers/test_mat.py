"""MAT files of versions 5 to 7, as SciPy writes them and, for the other byte order, by hand."""

import struct
import zlib

import numpy as np
import pytest
from scipy.io import savemat

from support.reading import RX, TX, assert_reads, assert_refused


@pytest.mark.parametrize("packed", [False, True])
def test_arrays_of_each_kind_and_place(tmp_path, packed):
    long = np.resize(RX, 40_001)
    runs = np.array([(TX, "a"), (RX, {"gain": 2})], dtype=[("v", object), ("note", object)])
    variables = {
        "none": np.empty((0, 0)),
        "bare": {},
        "c": np.array(["a", [], {"deep": long}], dtype=object),
        "runs": runs,
        "columns": np.c_[long * 0, long],
        "rows": np.c_[long * 0, long].T.astype("c8"),
        "tiny": np.array([1, -2, 3], "i1"),
    }
    savemat(path := tmp_path / "a.mat", variables, do_compression=packed)
    assert_reads(path, long, "c.3.deep")
    assert_reads(path, RX, "runs.2.v")
    assert_reads(path, long, "columns.2")
    assert_reads(path, long, "rows.2", error=1e-7)
    assert_reads(path, [1, -2, 3], "tiny")


def element(kind, data):
    return struct.pack(">2I", kind, len(data)) + data + bytes(-len(data) % 8)


HEADER = b"MATLAB 5.0 MAT-file".ljust(124) + b"\1\0MI"
# MATLAB stores each part of a double in the smallest type that holds it.
VARIABLE = element(
    14,
    element(6, struct.pack(">2I", 0x806, 0))
    + element(5, struct.pack(">2i", 1, 2))
    + struct.pack(">2H4s", 2, 1, b"rx")
    + element(3, struct.pack(">2h", -300, 2))
    + element(2, bytes([200, 4])),
)


def packed(data):
    return struct.pack(">2I", 15, len(data)) + data


def test_big_endian_numbers_in_smaller_types(tmp_path):
    (tmp_path / "a.mat").write_bytes(HEADER + VARIABLE)
    assert_reads(tmp_path / "a.mat", [-300 + 200j, 2 + 4j])


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (VARIABLE * 2, "'rx' is saved twice"),
        (VARIABLE[:-8], "cut short"),
        (packed(zlib.compress(VARIABLE)[:-4] + bytes(4)), "incorrect data check"),
        (packed(zlib.compress(struct.pack(">2I", 14, 3 << 30))), "unpacks to more than"),
    ],
    ids=range(4),
)
def test_bad_files(tmp_path, body, message):
    (tmp_path / "a.mat").write_bytes(HEADER + body)
    assert_refused(tmp_path / "a.mat", message)
