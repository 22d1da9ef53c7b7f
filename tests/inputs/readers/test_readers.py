import numpy as np
import pytest
from scipy.io import savemat

from fdsic_hw import Capture, InputError
from support.captures import static_capture

TX, RX = static_capture(500)


def assert_is_the_capture(capture):
    found, expected = (c.record(3, 5).training for c in (capture, Capture(TX, RX)))
    np.testing.assert_array_equal(found, expected)


def csv(path, header, *signals, encoding="utf-8", newline="\n"):
    rows = [
        ",".join(f"{v.real!r},{v.imag!r}" for v in map(complex, row))
        for row in zip(*signals, strict=True)
    ]
    path.write_text("\n".join([header, *rows]) + "\n", encoding=encoding, newline=newline)
    return path


def test_a_mat_file_with_telling_names(tmp_path):
    savemat(tmp_path / "a.mat", {"rxSamples": RX[:, None], "txSamples": TX, "noise": RX, "fs": 2e7})
    assert_is_the_capture(Capture.read(tmp_path / "a.mat"))


def test_ambiguous_variables_are_listed_and_can_be_named(tmp_path):
    path = tmp_path / "a.mat"
    savemat(path, {"a": TX, "b": RX})
    with pytest.raises(InputError, match=r"among a, b; name it with --tx FILE:NAME"):
        Capture.read(path)
    assert_is_the_capture(Capture.read(f"{path}:a", f"{path}:b"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_two_csv_files(tmp_path, encoding):
    tx = csv(tmp_path / "tx.csv", "I,Q", TX, encoding=encoding, newline="\r\n")
    assert_is_the_capture(Capture.read(tx, csv(tmp_path / "rx.csv", "", RX)))


def test_one_csv_file_goes_by_its_header(tmp_path):
    assert_is_the_capture(Capture.read(csv(tmp_path / "a.csv", "RX_I,RX_Q,tx_re,tx_im", RX, TX)))


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.csv", b"I,Q\n1,2\n3,oops\n", "line 3.*'oops'"),
        ("a.csv", b"I,Q\n1,2\nnan,2\n", "line 3.*'nan'"),
        ("a.csv", b"I,Q\n1,2\n3\n", "line 3 has 1 column"),
        ("a.csv", b"", "holds no"),
        ("a.csv", b"I,Q\n1,2\n3,4\n", "cannot be both tx and rx"),
        ("a.mat", b"not a MAT file at all", "not a readable MAT file"),
        ("a.docx", b"text", "not a known kind of capture"),
    ],
)
def test_bad_files_are_refused(tmp_path, name, content, message):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        Capture.read(tmp_path / name)
