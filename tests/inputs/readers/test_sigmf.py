"""SigMF recordings, and the archives that SigMF and iq-tar share."""

import gzip
import hashlib
import json
import tarfile
import zipfile

import numpy as np
import pytest

from fdsic_hw.inputs.readers import members
from support.formats import iq
from support.instruments import sigmf_members, sigmf_pair, tar
from support.reading import RX, TX, assert_reads, assert_refused, notes_on

DATA = RX.tobytes()
BOTH = sigmf_members("tx/tx", TX, "cf64_le") | sigmf_members("rx/rx", RX, "cf64_le")


@pytest.mark.parametrize("order", ["_le", "_be"])
@pytest.mark.parametrize("kind", ["f32", "f64", "i32", "i16", "i8", "u32", "u16", "u8"])
def test_every_datatype(tmp_path, kind, order):
    bits = int(kind[1:])
    words = iq(RX) if kind[0] == "f" else np.round((iq(RX) + (kind[0] == "u")) * 2 ** (bits - 1))
    data = words.astype(f"{'<' if order == '_le' else '>'}{kind[0]}{bits // 8}")
    order *= bits > 8
    error = max(2.0 ** (1 - bits), 1e-7 * (kind == "f32"))
    assert_reads(sigmf_pair(tmp_path, "a", data, f"c{kind}{order}"), RX, error=error)
    assert_reads(
        sigmf_pair(tmp_path, "a", data, f"r{kind}{order}", num_channels=2), RX, error=error
    )


@pytest.mark.parametrize("offset", [0, 1000])
def test_headers_and_a_trailer_are_not_samples(tmp_path, offset):
    data = b"head" + DATA[:320] + b"between" + DATA[320:] + b"end"
    captures = [
        {"sample_start": offset + n, "header_bytes": h} for n, h in ((0, 4), (20, 7), (30, 0))
    ]
    path = sigmf_pair(tmp_path, "a", data, "cf64_le", captures, trailing_bytes=3, offset=offset)
    assert_reads(path, RX)


@pytest.mark.parametrize(
    ("name", "mode"), [("a.sigmf", "w"), ("a.sigmf.gz", "w:gz"), ("a.sigmf.xz", "w:xz")]
)
def test_each_recording_of_an_archive(tmp_path, name, mode):
    path = tar(tmp_path / name, BOTH | {"rx/._rx.sigmf-meta": b"\0\5"}, mode)
    assert_reads(path, RX)
    assert_reads(path, TX, role="tx")
    assert_reads(path, TX, "tx")
    assert list(tmp_path.iterdir()) == [path]


def test_a_zipped_archive_and_a_collection(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.sigmf.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in BOTH.items():
            archive.writestr(name, data)
            (tmp_path / name[3:]).write_bytes(data)
    streams = {"collection": {"core:streams": [{"name": "tx"}, ["rx", "00"]]}}
    (tmp_path / "a.sigmf-collection").write_text(json.dumps(streams))
    assert_reads(tmp_path / "a.sigmf.zip", RX)
    assert_reads(tmp_path / "a.sigmf-collection", RX)


def test_recordings_whose_names_do_not_tell_are_listed(tmp_path):
    runs = sigmf_members("a/run", TX, "cf64_le") | sigmf_members("b/run", RX, "cf64_le")
    assert_refused(tar(tmp_path / "a.sigmf", runs), "among a.run, b.run; name it")
    assert_reads(tmp_path / "a.sigmf", RX, "b.run")


def test_a_checksum_is_verified(tmp_path):
    digest = hashlib.sha512(DATA).hexdigest()
    assert_reads(sigmf_pair(tmp_path, "a", DATA, "cf64_le", sha512=digest), RX)
    assert_refused(sigmf_pair(tmp_path, "a", TX, "cf64_le", sha512=digest), "core:sha512")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"datatype": "ci12_le"}, "core:datatype: 'ci12_le' is not"),
        ({"trailing_bytes": 3}, "not a whole number of samples, of 8 bytes"),
        ({"trailing_bytes": 8000}, "do not fit the 960 bytes"),
        ({"trailing_bytes": -8}, "core:trailing_bytes: -8 should be"),
        ({"dataset": "../a.bin"}, "outside the recording's folder"),
        ({"metadata_only": True}, "core:metadata_only"),
        (
            {"captures": [{"sample_start": 0}, {"sample_start": 20, "global_index": 70}]},
            "50 samples were lost before sample 20",
        ),
        (
            {"captures": [{"frequency": 1e9}, {"sample_start": 20, "frequency": 2e9}]},
            "core:frequency: changes at sample 20",
        ),
    ],
)
def test_what_could_be_misread_is_refused(tmp_path, options, message):
    assert_refused(sigmf_pair(tmp_path, "a", DATA, **options), message)


def test_a_member_is_never_written_to_its_path(tmp_path):
    (folder := tmp_path / "in").mkdir()
    assert_reads(tar(folder / "a.sigmf", sigmf_members("../a", RX, "cf64_le")), RX)
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["a.sigmf", "in"]


def test_a_link_is_not_followed(tmp_path):
    (tmp_path / "outside").write_bytes(DATA)
    path = tar(tmp_path / "a.sigmf", {"rx.sigmf-meta": BOTH["rx/rx.sigmf-meta"]})
    link = tarfile.TarInfo("rx.sigmf-data")
    link.type, link.linkname = tarfile.SYMTYPE, str(tmp_path / "outside")
    with tarfile.open(path, "a") as archive:
        archive.addfile(link)
    assert_refused(path, "has no file 'rx.sigmf-data'")


@pytest.mark.parametrize(
    ("kind", "message"),
    [(tarfile.REGTYPE, "unpacks to more than 2,147,483,648"), (tarfile.XHDTYPE, "too long")],
)
def test_a_huge_member_is_refused_by_its_header(tmp_path, kind, message):
    info = tarfile.TarInfo("a.sigmf-data")
    info.type, info.size = kind, 3 << 30
    (tmp_path / "a.sigmf").write_bytes(gzip.compress(info.tobuf() + bytes(4096)))
    assert_refused(tmp_path / "a.sigmf", message)


def test_other_bad_archives(tmp_path):
    path = tmp_path / "a.sigmf"
    many = {str(n): b"" for n in range(members.MAX_MEMBERS + 1)}
    assert_refused(tar(path, many), "over 1,000 members")
    assert_refused(tar(path, BOTH | {"./rx/rx.sigmf-data": DATA}), "twice")
    assert_refused(tar(path, {"notes": b"a"}), "holds no .sigmf-meta")
    whole = tar(path, BOTH).read_bytes()
    for data, message in (
        (whole[:4500], "unexpected end of data"),
        (whole[:2700], "follows its last whole one"),
        (whole + whole, "follows its last whole one"),
        (gzip.compress(whole)[:-8] + bytes(8), "CRC check failed"),
    ):
        path.write_bytes(data)
        assert_refused(path, message)


def stamped(folder, time, rate):
    """At 40 samples a second, the third segment is due at 12:00:01."""
    captures = [
        {"sample_start": 0, "datetime": "2026-03-01T12:00:00.000000000Z"},
        {"sample_start": 20},
        {"sample_start": 40, "datetime": f"2026-03-01T{time}"},
    ]
    return sigmf_pair(folder, "a", DATA, "cf64_le", captures, sample_rate=rate)


@pytest.mark.parametrize(
    ("time", "rate", "message"),
    [
        ("12:10:01Z", 40, "sample 40 starts 600.000 s after the end"),
        ("12:00:01.250Z", 40, "0.250 s after"),
        ("11:00:01", 40, "3,600.000 s before"),
        ("13:00:00Z", None, "not one recording"),
    ],
)
def test_segments_that_are_far_apart_are_refused(tmp_path, time, rate, message):
    assert_refused(stamped(tmp_path, time, rate), f"core:datetime: .*{message}")


@pytest.mark.parametrize(
    ("time", "rate"),
    [("12:00:01.0004Z", 40), ("12:00:02Z", 40), ("12:00:00.0Z", 40), ("", 40), ("12:00:00.02Z", 0)],
)
def test_times_that_show_no_gap(tmp_path, time, rate):
    assert_reads(path := stamped(tmp_path, time, rate), RX)
    assert not notes_on(path)


def test_a_gap_that_may_be_the_host_s_delay_gets_a_note(tmp_path):
    assert_reads(path := stamped(tmp_path, "12:00:01.020Z", 40), RX)
    assert "starts 0.020 s after the end of the one before; samples may be" in notes_on(path)
