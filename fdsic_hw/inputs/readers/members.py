"""Files, and files inside archives. Those are read where they lie, and never extracted."""

import bz2
import gzip
import io
import lzma
import tarfile
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Any, NamedTuple, Self

import numpy as np

from fdsic_hw.base.errors import InputError
from fdsic_hw.base.reading import check_file
from fdsic_hw.inputs.readers.faults import reading
from fdsic_hw.inputs.readers.stored import BLOCK_BYTES, MAX_BYTES, Block

MAX_MEMBERS = 1000
MAX_HEADER_BYTES = 1 << 26
_PACKINGS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ": lzma.open,
    b"BZh91AY": bz2.open,
}


class Member(NamedTuple):
    name: str
    size: int
    open: Callable[[], AbstractContextManager[IO[bytes]]]

    @classmethod
    def of(cls, path: Path) -> Self:
        check_file(path, MAX_BYTES)
        return cls(path.name, path.stat().st_size, lambda: path.open("rb"))

    def header(self) -> bytes:
        """All of a member that describes the samples."""
        if self.size > MAX_HEADER_BYTES:
            raise InputError(f"has {self.size:,} bytes; the limit is {MAX_HEADER_BYTES:,}")
        with reading("file"), self.open() as file:
            return file.read(self.size)

    def blocks(self, dtype: np.dtype[Any], spans: Iterable[tuple[int, int]]) -> Iterator[Block]:
        """The items in some rising spans, each given as its first byte and its size in bytes."""
        step = max(BLOCK_BYTES // dtype.itemsize, 1) * dtype.itemsize
        with reading("file"), self.open() as file:
            for start, size in spans:
                if start - file.tell() < BLOCK_BYTES:  # after a seek, zipfile may check no sum
                    file.read(start - file.tell())
                else:
                    file.seek(start)
                for left in range(size, 0, -step):
                    data = file.read(min(left, step))
                    if len(data) < min(left, step):
                        raise InputError("is cut short; copy it again")
                    yield np.frombuffer(data, dtype)


def members_of(path: Path) -> dict[str, Member]:
    """The ordinary files in a tar archive, packed or not, or in a zip. Links are not followed."""
    with reading("archive"):
        with path.open("rb") as file:
            zipped = file.read(4) == b"PK\3\4"
        found: dict[str, Member] = {}
        total = 0
        for count, member in enumerate(zip_members(path) if zipped else _tar_members(path), 1):
            if count > MAX_MEMBERS:
                raise InputError(f"has over {MAX_MEMBERS:,} members, which is the limit")
            if member is None:
                continue
            if (total := total + member.size) > MAX_BYTES:
                raise too_large()
            name = PurePosixPath(member.name)
            if str(name) in found:
                raise InputError(f"holds {member.name!r:.80} twice; pack it again")
            if not name.name.startswith("._"):  # macOS adds one of these for each file
                found[str(name)] = member._replace(name=str(name))
        return found


def too_large() -> InputError:
    return InputError(
        f"unpacks to more than {MAX_BYTES:,} bytes, which is the limit; save the signals alone"
    )


def zip_members(path: Path) -> Iterator[Member | None]:
    """None stands for a folder."""

    @contextmanager
    def open_member(name: str) -> Iterator[IO[bytes]]:
        with zipfile.ZipFile(path) as archive, archive.open(name) as file:
            yield file

    with zipfile.ZipFile(path) as archive:
        for info in archive.infolist():
            opener = partial(open_member, info.filename)
            yield None if info.is_dir() else Member(info.filename, info.file_size, opener)


def _tar_members(path: Path) -> Iterator[Member | None]:
    @contextmanager
    def open_member(info: tarfile.TarInfo) -> Iterator[IO[bytes]]:
        with _open_tar(path) as archive:
            file = archive.extractfile(info)
            assert file is not None
            yield file

    with _open_tar(path) as archive:
        for info in archive:
            opener = partial(open_member, info)
            yield Member(info.name, info.size, opener) if info.isreg() else None
        # tarfile takes a damaged header for the end. Reading on also checks a packed one's sum.
        assert archive.fileobj is not None
        archive.fileobj.seek(archive.offset)
        while rest := archive.fileobj.read(BLOCK_BYTES):
            if rest.strip(b"\0"):
                raise ValueError("something other than a member follows its last whole one")


@contextmanager
def _open_tar(path: Path) -> Iterator[tarfile.TarFile]:
    with path.open("rb") as raw:
        head = raw.read(8)
    opener = next((o for mark, o in _PACKINGS.items() if head.startswith(mark)), io.FileIO)
    with opener(path) as file, tarfile.TarFile(fileobj=_Bounded(file)) as archive:
        yield archive


class _Bounded(io.BufferedReader):
    """tarfile reads or skips as much as a header claims, however little the archive weighs."""

    def read(self, size: int | None = -1, /) -> bytes:
        if size is None or not 0 <= size <= MAX_HEADER_BYTES:
            raise ValueError("a member's header is too long")
        if self.tell() > MAX_BYTES:
            raise too_large()
        return super().read(size)

    def seek(self, target: int, whence: int = 0, /) -> int:
        if target > MAX_BYTES:
            raise too_large()
        return super().seek(target, whence)
