"""`$readmemh` files: comments, then a two's-complement word on each line."""

import hashlib
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from fdsic_hw.base.arrays import Codes
from fdsic_hw.base.errors import InputError
from fdsic_hw.fixed.format import Format

_DIGITS = np.frombuffer(b"0123456789abcdef", dtype=np.uint8)
_VALUES = np.full(256, -1, dtype=np.int8)
_VALUES[_DIGITS] = _VALUES[np.frombuffer(b"0123456789ABCDEF", dtype=np.uint8)] = np.arange(16)
_NEWLINE = ord("\n")


def digits(fmt: Format) -> int:
    return (fmt.width + 3) // 4


class HexWriter:
    """Appends codes to a file, and keeps its count and hash."""

    def __init__(self, path: Path, fmt: Format, comment: str) -> None:
        self.path = path
        self.format = fmt
        self.count = 0
        self.digest = hashlib.sha256()
        path.touch()
        self._append(f"// {comment}\n".encode("ascii"))

    def write(self, codes: Codes) -> None:
        words = codes.ravel() & ((1 << self.format.width) - 1)
        lines = np.full((len(words), digits(self.format) + 1), _NEWLINE, dtype=np.uint8)
        for place in range(digits(self.format)):
            lines[:, -2 - place] = _DIGITS[(words >> 4 * place) & 15]
        self._append(lines.tobytes())
        self.count += len(words)

    def _append(self, data: bytes) -> None:
        with self.path.open("ab") as file:
            file.write(data)
        self.digest.update(data)


def parse_hex(data: bytes, fmt: Format, place: object) -> Codes:
    """The codes in a file. What `$readmemh` would silently misread is refused."""
    if data and not data.endswith(b"\n"):
        raise InputError(f"{place}: the last line has no newline, so simulators may misread it")
    start = comments = 0
    while data.startswith(b"//", start):
        start, comments = data.index(b"\n", start) + 1, comments + 1
    body, size = np.frombuffer(data, dtype=np.uint8, offset=start), digits(fmt)

    def refuse(faulty: ArrayLike, cause: str) -> None:
        for row in np.flatnonzero(faulty)[:1]:
            raise InputError(f"{place}: line {comments + row + 1} {cause}")

    lengths = np.diff(np.flatnonzero(body == _NEWLINE), prepend=-1) - 1
    refuse(lengths != size, f"should be {size} hex digits, for {fmt}")
    nibbles = _VALUES[body.reshape(-1, size + 1)[:, :size]]
    refuse((nibbles < 0).any(axis=1), "is not a hex number")
    words = np.zeros(len(nibbles), dtype=np.int64)
    for column in nibbles.T:
        words = (words << 4) | column
    refuse(words >> fmt.width != 0, f"has more than {fmt.width} bits; $readmemh would drop them")
    return np.where(words > fmt.high, words - (1 << fmt.width), words)
