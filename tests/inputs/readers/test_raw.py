"""Raw samples whose type the user names."""

import pytest

from fdsic_hw.inputs.readers.choose import locations
from support.formats import codes
from support.reading import RX, assert_reads, assert_refused


@pytest.mark.parametrize("file", ["samples", "rx.sc16q11", "rx.2.4GHz", "rx.f32"])
def test_a_named_type_outranks_the_suffix(tmp_path, file):
    RX.astype("<c8").tofile(path := tmp_path / file)
    assert_reads(path, RX, "cf32", error=1e-7)
    codes(RX).tofile(path)
    assert_reads(path, codes(RX) @ [1, 1j], "CI16")


@pytest.mark.parametrize("name", [None, "rx"])
def test_an_unknown_suffix_asks_for_the_type(tmp_path, name):
    RX.tofile(path := tmp_path / "samples")
    assert_refused(path, "not a known kind of capture; name the type .* FILE:cf32", name)


def test_a_file_with_a_header_is_never_read_raw(tmp_path):
    (path := tmp_path / "a.csv").write_text("I,Q\n1,2\n3,4\n5,6\n")
    assert_refused(path, 'has no signal "cf32"', "cf32")


def test_i_and_q_in_files_without_a_suffix(tmp_path):
    i, q = tmp_path / "i", tmp_path / "q"
    i.touch()
    q.touch()
    assert locations(f"{i}:rf32,{q}:rf32") == [(i, "rf32"), (q, "rf32")]
