"""MAT files of versions 5 to 7: nested elements, each behind a tag of its type and size.

SciPy loads every variable, at four times a complex signal's size, and a wrong tag can crash it.
So the tags are followed here, to the places where the numbers lie.
"""

import io
import struct
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from math import prod
from pathlib import Path
from typing import IO, Any

import numpy as np

from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.readers.members import MAX_HEADER_BYTES, Member, too_large
from fdsic_hw.inputs.readers.stored import (
    BLOCK_BYTES,
    MAX_BYTES,
    MOST_ELEMENTS,
    Arrays,
    Stored,
    join,
)

_HEADER_BYTES = 128
_ORDERS = {b"\0\1IM": "<", b"\1\0MI": ">"}
_MATRIX, _COMPRESSED = 14, 15
_TYPES = {
    1: "i1",
    2: "u1",
    3: "i2",
    4: "u2",
    5: "i4",
    6: "u4",
    7: "f4",
    9: "f8",
    12: "i8",
    13: "u8",
}
_CELL, _STRUCT, _CHAR, _NUMBERS, _IS_COMPLEX = 1, 2, 4, range(6, 16), 0x800
_LONGEST_TEXT = 64


def read_version_5(path: Path) -> tuple[Arrays, dict[str, str]]:
    """The numeric arrays, and the short texts."""
    whole, room = Member.of(path), MAX_BYTES
    arrays: Arrays = {}
    texts: dict[str, str] = {}
    with whole.open() as file:
        order = _ORDERS.get(file.read(_HEADER_BYTES)[_HEADER_BYTES - 4 :])
        if order is None:
            raise ValueError("its header is not MATLAB's")
        while (start := file.tell()) < whole.size:
            kind, size = struct.unpack(f"{order}2I", file.read(8))
            if start + 8 + size > whole.size:
                raise ValueError("it is cut short")
            packed = kind == _COMPRESSED
            source = whole._replace(open=partial(_inflated, path, start + 8)) if packed else whole
            with source.open() as opened:
                opened.seek(0 if packed else start)
                walk = _Walk(source, opened, order, texts)
                found, room = walk.variable(room)
                if packed and opened.read(1):  # which also checks its sum
                    raise ValueError("a variable is longer than its tag says")
            for name in found.keys() & arrays.keys():
                raise InputError(f"{name!r:.80} is saved twice; keep one")
            arrays |= found
            file.seek(start + 8 + size + (0 if packed else -size % 8))
    return arrays, texts


class _Walk:
    """Through one variable, never backwards."""

    def __init__(self, source: Member, file: IO[bytes], order: str, texts: dict[str, str]) -> None:
        self._source, self._file, self._order, self._texts = source, file, order, texts
        self._end = 0

    def variable(self, room: int) -> tuple[Arrays, int]:
        """Its arrays, and what it leaves of `room` bytes."""
        size = self._matrix_size()
        if size > room:
            raise too_large()
        self._end = self._file.tell() + size
        return self._matrix(None, size), room - size

    def _matrix(self, name: str | None, size: int) -> Arrays:
        end = self._file.tell() + size
        if end > self._end:
            raise ValueError("a variable is cut short")
        arrays = self._contents(name) if size else {}
        if self._file.tell() > end + 7:  # the last element's padding may be left out
            raise ValueError("a variable is longer than its tag says")
        self._file.seek(max(end, self._file.tell()))
        return arrays

    def _contents(self, name: str | None) -> Arrays:
        flags = self._integers()[0]
        kind = flags & 0xFF
        if kind not in (_CELL, _STRUCT, _CHAR, *_NUMBERS):  # sparse, an object or a function
            return {}
        shape, own_name = self._integers()[::-1], self._bytes().decode("latin-1")
        name = own_name if name is None else name
        if not name:  # the insides of objects
            return {}
        if kind in _NUMBERS:
            real = self._numbers(shape)
            if flags & _IS_COMPLEX:
                return {name: join(real, self._numbers(shape))}
            return {name: real}
        if kind == _CHAR:
            if prod(shape) <= _LONGEST_TEXT:
                self._texts[name] = self._bytes().replace(b"\0", b"").decode("latin-1")
            return {}
        if prod(shape) > MOST_ELEMENTS:
            return {}
        fields = self._fields() if kind == _STRUCT else [""]
        arrays: Arrays = {}
        for number in range(1, prod(shape) + 1):
            for field in fields:
                place = name if prod(shape) == 1 else f"{name}.{number}"
                arrays |= self._matrix(place + field, self._matrix_size())
        return arrays

    def _fields(self) -> list[str]:
        """Long names are cut, and so may repeat. Those are numbered, as SciPy does it."""
        step, names = self._integers()[0], self._bytes().decode("latin-1")
        fields, seen = [], Counter[str]()
        for start in range(0, len(names), max(step, 1)):
            field = names[start : start + step].partition("\0")[0]
            fields.append(f"._{seen[field]}_{field}" if seen[field] else f".{field}")
            seen[field] += 1
        return fields

    def _numbers(self, shape: tuple[int, ...]) -> Stored:
        kind, size, padded = self._tag()
        if kind not in _TYPES:
            raise ValueError(f"unknown data type {kind}")
        dtype, start = np.dtype(self._order + _TYPES[kind]), self._file.tell()
        if size != prod(shape) * dtype.itemsize or start + size > self._end:
            raise ValueError("a variable does not have the size that it declares")
        self._file.seek(start + padded)
        return Stored(shape, False, partial(self._source.blocks, dtype, [(start, size)]))

    def _integers(self) -> tuple[int, ...]:
        data = self._bytes()
        return struct.unpack(f"{self._order}{len(data) // 4}I", data)

    def _bytes(self) -> bytes:
        _, size, padded = self._tag()
        if size > MAX_HEADER_BYTES:
            raise ValueError("a variable's header is too long")
        return self._file.read(padded)[:size]

    def _matrix_size(self) -> int:
        kind, size, _ = self._tag()
        if kind != _MATRIX:
            raise ValueError(f"unknown data type {kind}")
        return size

    def _tag(self) -> tuple[int, int, int]:
        """The type, the size, and the size with its padding."""
        (kind,) = struct.unpack(f"{self._order}I", self._file.read(4))
        if kind >> 16:  # up to four bytes share the tag
            return kind & 0xFFFF, min(kind >> 16, 4), 4
        (size,) = struct.unpack(f"{self._order}I", self._file.read(4))
        return kind, size, size + -size % 8


@contextmanager
def _inflated(path: Path, start: int) -> Iterator[IO[bytes]]:
    with path.open("rb") as file:
        file.seek(start)
        yield io.BufferedReader(_Inflater(file))


class _Inflater(io.RawIOBase):
    """A zlib stream, as a file that can only go forwards."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file, self._zlib, self._place = file, zlib.decompressobj(), 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def readinto(self, buffer: Any, /) -> int:
        data = b""
        while not data and not self._zlib.eof:
            packed = self._zlib.unconsumed_tail or self._file.read(BLOCK_BYTES // 4)
            data = self._zlib.decompress(packed, len(buffer))
            if not packed and not data:
                raise ValueError("it is cut short")
        buffer[: len(data)] = data
        self._place += len(data)
        return len(data)

    def seek(self, target: int, whence: int = io.SEEK_SET, /) -> int:
        target += self._place * (whence == io.SEEK_CUR)
        while self._place < target and self.read(min(target - self._place, BLOCK_BYTES)):
            pass
        return self._place
