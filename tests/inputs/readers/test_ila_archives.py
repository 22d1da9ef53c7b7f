"""Vivado's .ila files, which are zip archives."""

import struct
import zipfile

import pytest

from support.formats import codes
from support.instruments import ila_lines, probes_of
from support.reading import RX, TX, assert_reads, assert_refused

LINES = ila_lines(probes_of(TX, RX))
TABLE = "\r\n".join(LINES)


def save(folder, members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(folder / "iladata.ila", "w", method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return folder / "iladata.ila"


@pytest.mark.parametrize("table", [TABLE, "\n".join([LINES[0], *LINES[2:]])], ids=["radix", "none"])
def test_its_table_is_read_in_place(tmp_path, table):
    path = save(tmp_path, {"waveform.dmp": b"\0\1", "waveform.csv": table, "a.wcfg": "<a/>"})
    assert_reads(path, codes(RX) @ [1, 1j])
    assert_reads(path, codes(TX) @ [1, 1j], "tx_i,tx_q")
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("members", "message"),
    [
        ({"waveform.dmp": "1"}, "holds no waveform.csv; open it in Vivado"),
        ({"a/waveform.csv": TABLE, "b/waveform.csv": TABLE}, "more than one"),
        ({"waveform.csv": "1,2\n3,4"}, "lacks an ILA's titles"),
        ({"waveform.csv": "1," * 2**20}, "a line of over a million letters"),
        ({"waveform.csv": TABLE + "\n60,60"}, "line 63 does not have"),
    ],
    ids=range(5),
)
def test_an_archive_without_one_good_table(tmp_path, members, message):
    assert_refused(save(tmp_path, members), message)


def test_a_damaged_or_a_huge_archive(tmp_path):
    path = save(tmp_path, {"waveform.csv": TABLE}, zipfile.ZIP_STORED)
    whole = path.read_bytes()
    size = whole.index(b"PK\1\2") + 24
    for data, message in (
        (whole[:-30], "not a readable archive"),
        (b"text", "not a readable archive"),
        (whole.replace(b"\n7,7,0,", b"\n7,7,1,"), "Bad CRC"),
        (whole[:size] + struct.pack("<I", 2**30 + 1) + whole[size + 4 :], "limit is 1,073,741,824"),
    ):
        path.write_bytes(data)
        assert_refused(path, message)
