"""Octave's text format."""

import numpy as np
import pytest

from support.formats import iq
from support.instruments import octave, octave_variable, text
from support.reading import RX, TX, assert_reads, assert_refused

CODES = np.round(iq(RX) * 1000).astype(int)
# As Octave 10.3 writes a range, a sparse matrix, a function that captures rx, and a struct array.
OTHERS = """\
# name: r
# type: double_range
# base, limit, increment
0 2 0.5
# name: sp
# type: sparse matrix
# nnz: 1
# rows: 2
# columns: 2
1 1 1
# name: f
# type: function handle
@<anonymous>
@(x) x + rx
# length: 1
# name: rx
# type: complex matrix
# rows: 1
# columns: 2
 (7,7) (7,7)
# name: runs
# type: struct
# ndims: 2
 1 2
# length: 1
# name: v
# type: cell
# rows: 1
# columns: 2
# name: <cell-element>
# type: bool
1
# name: <cell-element>
# type: global float complex matrix
# ndims: 3
 1 1 2
 (1,2)
 (3,-4)
"""


@pytest.mark.parametrize("file", ["a.txt", "a.mat", "a.dat", "octave-workspace"])
@pytest.mark.parametrize(
    "value", [RX[:, None], RX[None], iq(RX), iq(RX).T, {"in": {"rx": RX[None]}}]
)
def test_each_variable_is_a_signal_of_its_own(tmp_path, file, value):
    path = octave(tmp_path / file, tx=TX[None], note="a\n# name: rx\n# type: x", rx=value, fs=2e7)
    assert_reads(path, RX)
    assert_reads(path, TX, role="tx")


def test_integers_cells_and_other_kinds(tmp_path):
    lines = [*octave_variable("c", ["k", TX[None]]), OTHERS, *octave_variable("rx", CODES)]
    path = text(tmp_path / "a.txt", *lines)
    assert_reads(path, CODES @ [1, 1j])
    assert_reads(path, TX, "c.2")
    assert_reads(path, [1 + 2j, 3 - 4j], "runs.2.v")


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8", "\r"), ("utf-16", "\r\n")])
def test_a_file_that_an_editor_saved_again(tmp_path, encoding, newline):
    path = octave(tmp_path / "a.txt", tx=iq(TX), note="été", rx=iq(RX))
    path.write_text(path.read_text(), encoding=encoding, newline=newline)
    assert_reads(path, RX)


def test_a_row_longer_than_a_piece_of_the_file(tmp_path):
    row = np.tile(RX, 300)
    assert_reads(octave(tmp_path / "a.txt", rx=row[None], tx=TX[None]), row)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda lines: lines[:30], "line 5: 26 numbers follow, and its header declares 60"),
        (lambda lines: lines[:9] + lines[10:], "59 numbers follow"),
        (lambda lines: [*lines[:9], " (1,x)", *lines[10:]], "line 10: holds something other"),
        (lambda lines: [*lines[:9], " 1 2", *lines[10:]], "line 10: holds something other"),
        (lambda lines: lines[:2] + lines[3:], 'line 3: Octave writes "# rows:"'),
        (lambda lines: lines + lines, "line 67: rx is saved twice"),
        (lambda _: octave_variable("s", {"a": 1, "b": 2})[:9], "ends inside a struct"),
    ],
)
def test_a_damaged_variable_is_refused_by_its_line(tmp_path, change, message):
    lines = change(octave_variable("rx", RX[:, None]))
    assert_refused(text(tmp_path / "a.txt", *lines), message)


def test_the_binary_format_is_named(tmp_path):
    (tmp_path / "a.mat").write_bytes(b"Octave-1-L" + bytes(200))
    assert_refused(tmp_path / "a.mat", "Octave's binary .* save it with -v7")


def test_the_result_of_find_displaces_no_variable(tmp_path):
    """Octave 10.3 writes it as a lazy_index around a variable named index_value."""
    found = np.array([[2.0, 3.0, 5.0]])
    variables = {"j": found, "k": found, "s": {"k": found, "v": TX[None]}, "c": [found, RX[None]]}
    path = octave(tmp_path / "a.txt", **variables)
    lazy = "# type: lazy_index\n# name: index_value\n# type: matrix"
    path.write_text(path.read_text().replace("# type: matrix", lazy))
    assert_reads(path, TX, "s.v")
    assert_reads(path, RX, "c.2")
    assert_reads(path, [2, 3, 5], "k")
