"""WAV files. SDR programs put I in the left channel and Q in the right.

The wave module reads no floats, and SciPy takes a file that is cut short and loads 24 bits whole.
"""

import re
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import IO

import numpy as np

from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.readers.faults import reading
from fdsic_hw.inputs.readers.members import Member
from fdsic_hw.inputs.readers.raw import stream
from fdsic_hw.inputs.readers.stored import UNNAMED, Arrays, Block, Stored

_PCM, _FLOAT, _EXTENSIBLE = 1, 3, 0xFFFE
_SIZES = {_PCM: (1, 2, 3, 4), _FLOAT: (4, 8)}
_UNKNOWN_SIZE = 0xFFFF_FFFF
_MOST_CHUNKS = 1000
_MOST_MISSING = 0.01
"""Of the declared bytes. A writer may count its header among them; a broken copy lacks more."""
_CHUNK_NAME = re.compile(rb"\w[\w ]{3}")
_ID3_V2, _ID3_V1_BYTES = re.compile(rb"ID3[\2-\4]\0"), 128


def read_wav(path: Path) -> Arrays:
    """Full scale is 1, whatever the width."""
    file = Member.of(path)
    with reading("WAV file"), file.open() as opened:
        form, start, size = _find_data(opened)
        tag, count, rate, _, frame = struct.unpack_from("<2H2IH", form)
        tag = struct.unpack_from("<H", form, 24)[0] if tag == _EXTENSIBLE else tag
        width, spare = divmod(frame, count)
    if spare or width not in _SIZES.get(tag, ()):
        raise InputError(
            f"has the format tag {tag} and {8 * width} bits, which is not read; save it as PCM of "
            "8 to 32 bits, or as floats"
        )
    size, notes = _true_size(file, start, size, frame)
    spans, half = [(start, size)], 2.0 ** (8 * width - 1)
    if tag == _FLOAT:
        samples = stream(file, f"<f{width}", spans, is_complex=False)
    elif width == 3:
        samples = Stored((), False, lambda: _from_24_bits(file, spans))
    else:
        part, zero = ("u1", half) if width == 1 else (f"<i{width}", 0)
        samples = stream(file, part, spans, is_complex=False, zero=zero, factor=1 / half)
    return {UNNAMED: samples._replace(shape=(size // frame, count), rate=rate or None, notes=notes)}


def _true_size(file: Member, start: int, declared: int, frame: int) -> tuple[int, tuple[str, ...]]:
    """The bytes of samples, and a note if the header says otherwise.

    A recorder that is killed leaves the length that it last wrote there, or none.
    """
    present = file.size - start
    whole = present - present % frame
    if declared == _UNKNOWN_SIZE or (declared < whole and _samples_follow(file, start + declared)):
        says = "no length" if declared in (0, _UNKNOWN_SIZE) else f"{declared // frame:,} samples"
        return whole, (
            f"its header gives {says}, as when a recorder is killed; all {whole // frame:,} "
            "samples in the file were read",
        )
    if 0 < declared - present <= _MOST_MISSING * declared:
        return whole, (
            f"its header declares {declared - present:,} bytes that are not there; the "
            f"{whole // frame:,} samples in the file were read",
        )
    if declared > present or declared % frame:
        raise InputError(
            f"is cut short: it has {present:,} bytes of samples, and declares {declared:,}, "
            f"at {frame} a sample; copy it again"
        )
    return declared, ()


def _samples_follow(file: Member, end: int) -> bool:
    """Whether what lies past `end` is neither a chunk, nor a music player's tag, nor padding."""
    with reading("WAV file"), file.open() as opened:
        (riff_size,) = struct.unpack("<4xI", opened.read(8))
        opened.seek(end)
        head = opened.read(9)
    # A chunk that is cut short is still one, if the header has room for it.
    room = max(file.size, 8 + riff_size * (riff_size != _UNKNOWN_SIZE)) - end
    for pad in range(1 + end % 2):  # not every writer pads a chunk of odd size
        rest, size = head[pad:], int.from_bytes(head[pad + 4 : pad + 8], "little")
        is_chunk = _CHUNK_NAME.match(rest) and pad + 8 + size <= room
        is_tag = rest.startswith(b"TAG") and file.size - end - pad == _ID3_V1_BYTES
        if is_chunk or is_tag or _ID3_V2.match(rest):
            return False
    return any(block.any() for block in file.blocks(np.dtype("u1"), [(end, file.size - end)]))


def _find_data(file: IO[bytes]) -> tuple[bytes, int, int]:
    """The format chunk, and the start and size of the samples. RF64 keeps that size in ds64."""
    if file.read(4) not in (b"RIFF", b"RF64") or file.read(8)[4:] != b"WAVE":
        raise ValueError("it does not start with RIFF or RF64, and WAVE")
    chunks: dict[bytes, bytes] = {}
    for _ in range(_MOST_CHUNKS):
        if len(head := file.read(8)) < 8:
            break
        (name, size), start = struct.unpack("<4sI", head), file.tell()
        if name == b"data" and b"fmt " in chunks:
            if b"ds64" in chunks:
                (size,) = struct.unpack_from("<Q", chunks[b"ds64"], 8)
            return chunks[b"fmt "], start, size
        chunks[name] = file.read(min(size, 40))
        file.seek(start + size + size % 2)
    raise ValueError("it has no format and data")


def _from_24_bits(file: Member, spans: list[tuple[int, int]]) -> Iterator[Block]:
    for block in file.blocks(np.dtype([("low", "<u2"), ("high", "i1")]), spans):
        yield block["high"] * 2.0**-7 + block["low"] * 2.0**-23
