"""One job at a time in a folder, and in the subfolders that it will replace.

The system holds the lock, so it ends with its process however that ends. Its file says who has it.
"""

import fcntl
import json
import os
import socket
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from fdsic_hw.base.errors import InputError

LOCK = ".fdsic-lock"
# A job that only looks at a lock holds it for an instant, which must not turn another away.
_TRIES, _PAUSE_SECONDS = 5, 0.01
_open: set[int] = set()


class Lock:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._file: int | None = None
        self._subfolders: set[str] = set()

    @property
    def held(self) -> bool:
        """Never on a file system without locks, where a job goes ahead all the same."""
        return self._file in _open

    def acquire(self) -> None:
        for _ in range(_TRIES):
            self.folder.mkdir(parents=True, exist_ok=True)
            if self._try():
                break
            time.sleep(_PAUSE_SECONDS)
        else:
            raise _busy(self.folder, "it", self.folder / LOCK)
        self._announce()
        place = self.folder.resolve()
        for inner, outer in zip((place, *place.parents), place.parents, strict=False):
            if inner.name in _note(outer / LOCK).get("subfolders", ()) and _is_held(outer / LOCK):
                raise _busy(self.folder, f"{outer}, and will replace what is here", outer / LOCK)

    def extend(self, subfolders: Iterable[str]) -> None:
        """Each side announces itself before it looks for the other, so one sees the other."""
        self._subfolders |= (names := set(subfolders))
        self._announce()
        for name in sorted(names):
            for path in filter(_is_held, (self.folder / name).rglob(LOCK)):
                raise _busy(self.folder, f"{path.parent}, which this one would replace", path)

    def release(self) -> None:
        if self._file is not None and self.held:
            with suppress(OSError):
                (self.folder / LOCK).unlink()
            _close(self._file)
        self._file = None

    def _try(self) -> bool:
        """Whether the job may go ahead."""
        path, file = self.folder / LOCK, None
        try:
            try:
                file = _opened(path, os.O_RDWR | os.O_CREAT)
            except PermissionError:  # another user's
                file = _opened(path, os.O_RDONLY)
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            if os.path.samestat(os.fstat(file), path.stat()):  # or its last holder has removed it
                self._file, file = file, None
            return self.held
        except BlockingIOError:
            return False
        except FileNotFoundError:  # a failed job has tidied up, or the folder is read-only
            return file is None and self.folder.exists()
        except OSError:
            if file is not None:
                with suppress(OSError):
                    path.unlink()
            return True
        finally:
            if file is not None:
                _close(file)

    def _announce(self) -> None:
        note = {"process": os.getpid(), "host": socket.gethostname()}
        text = json.dumps({**note, "subfolders": sorted(self._subfolders)}).encode()
        if self._file is not None:
            with suppress(OSError):
                os.ftruncate(self._file, os.pwrite(self._file, text, 0))


def _is_held(path: Path) -> bool:
    with suppress(OSError):
        file = _opened(path, os.O_RDONLY)
        try:
            fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
        except BlockingIOError:
            return True
        finally:
            _close(file)
    return False


def _note(path: Path) -> dict[str, Any]:
    with suppress(OSError, ValueError, RecursionError):
        note = json.loads(path.read_bytes()) if path.is_file() else None
        if isinstance(note, dict) and isinstance(note.get("subfolders"), list):
            return note
    return {}


def _busy(folder: Path, where: str, lock: Path) -> InputError:
    note = _note(lock)
    who = f" (process {note.get('process')} on {note.get('host')})" if note else ""
    return InputError(
        f"{folder}: another job{who} is writing to {where}; wait for it, or use another folder"
    )


def _opened(path: Path, flags: int) -> int:
    _open.add(file := os.open(path, flags | os.O_NOFOLLOW | os.O_NONBLOCK, 0o666))
    return file


def _close(file: int) -> None:
    _open.discard(file)
    os.close(file)


def _close_all() -> None:
    """A forked child would keep its parent's locks after the parent has died."""
    for file in list(_open):
        _close(file)


os.register_at_fork(after_in_child=_close_all)
