"""WAV files whose header gives the wrong length."""

import struct

import numpy as np
import pytest

from support.formats import iq
from support.instruments import wav
from support.reading import RX, TX, assert_reads, assert_refused, notes_on

SIZE = 8 * len(RX)


def saved(folder, declared=SIZE, tail=b"", riff=None):
    path = wav(folder / "a.wav", np.c_[iq(TX), iq(RX)])
    data = bytearray(path.read_bytes())
    start = len(data) - SIZE
    struct.pack_into("<I", data, start - 4, declared)
    struct.pack_into("<I", data, 4, riff or min(start - 8 + declared, 2**32 - 1))
    path.write_bytes(data + tail)
    return path


@pytest.mark.parametrize("tail", [b"", b"\1\2\3"])
@pytest.mark.parametrize("riff", [None, 112 + SIZE])
@pytest.mark.parametrize(
    ("declared", "says"),
    [(160, "20 samples"), (163, "20 samples"), (0, "no length"), (2**32 - 1, "no length")],
)
def test_samples_past_a_stale_length_are_read(tmp_path, declared, says, riff, tail):
    path = saved(tmp_path, declared, tail, riff)
    assert_reads(path, RX, error=2**-15)
    for name in (None, "tx", "1,2", "3"):
        assert notes_on(path, name) == (
            f"its header gives {says}, as when a recorder is killed; all 60 samples in the file "
            "were read"
        )


def test_a_length_that_is_a_little_too_long(tmp_path):
    assert_reads(path := saved(tmp_path, SIZE + 4), RX, error=2**-15)
    assert "declares 4 bytes that are not there; the 60 samples" in notes_on(path)
    assert_refused(saved(tmp_path, 2 * SIZE), "is cut short")


@pytest.mark.parametrize(
    ("tail", "riff"),
    [
        (b"", None),
        (b"LIST\x0c\0\0\0INFOISFT\0\0\0\0", None),
        (b"LIST\x40\0\0\0INFO", 112 + SIZE + 72),
        (b"TAG" + b"a title".ljust(125), None),
        (b"ID3\4\0" + bytes(40), None),
        (bytes(512), None),
    ],
    ids=["nothing", "chunk", "cut chunk", "ID3v1", "ID3v2", "padding"],
)
def test_what_else_follows_the_samples_is_not_read(tmp_path, tail, riff):
    assert_reads(path := saved(tmp_path, tail=tail, riff=riff), RX, error=2**-15)
    assert not notes_on(path)
