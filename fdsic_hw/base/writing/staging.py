"""The hidden folder in which a job prepares its files, and their move into place."""

import json
import re
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from fdsic_hw.base.writing.files import write_json

STAGING = ".fdsic-staging-"
_NEW, _MOVES = "new", "moves.json"
_CONTENTS = re.compile(rf"{_NEW}|old\d+|{re.escape(_MOVES)}")


class FileMove(NamedTuple):
    name: Path  # below the output folder, and below the staged one
    arrives: bool  # or else the file that is there is only removed


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """An empty folder, on the file system of `folder`."""
    work = Path(tempfile.mkdtemp(prefix=STAGING, dir=folder))
    try:
        (work / _NEW).mkdir()
        yield work / _NEW
    finally:
        _remove(work)


def move_all(moves: Sequence[FileMove], staged: Path, folder: Path) -> None:
    """After an error all is put back. After a kill, `clear_leftovers` finishes from the list."""
    work = staged.parent
    listed = [(str(name), arrives, _stamp(folder / name)) for name, arrives in moves]
    write_json(work / _MOVES, {"format_version": 1, "moves": listed})
    done: list[tuple[Path, Path]] = []
    try:
        for number, (name, arrives) in enumerate(moves):
            (target := folder / name).parent.mkdir(exist_ok=True)
            steps = [(target, work / f"old{number}")] if target.exists() else []
            for old, new in steps + [(staged / name, target)] * arrives:
                done.append((old, new))
                old.replace(new)
    except BaseException:
        for old, new in reversed(done):
            if new.exists() and not old.exists():
                new.replace(old)
        raise


def clear_leftovers(folder: Path) -> None:
    """Of jobs that were killed. Only for one that knows that no other is alive there."""
    for work in sorted(folder.glob(f"{STAGING}*")):
        with suppress(OSError):  # such as another user's, which then stays
            if not work.is_symlink() and all(_CONTENTS.fullmatch(p.name) for p in work.iterdir()):
                _finish(work, folder)
                _remove(work)


def _finish(work: Path, folder: Path) -> None:
    """Unless a file that was still to be replaced has changed since: it is somebody's work."""
    try:
        listed = json.loads((work / _MOVES).read_bytes())["moves"]
        moves = [(Path(name), arrives, stamp) for name, arrives, stamp in listed]
    except (FileNotFoundError, ValueError, LookupError, TypeError, RecursionError):
        return  # no move had begun
    left = [move for move in moves if not move[1] or (work / _NEW / move[0]).exists()]
    for name, _, stamp in left:
        if name.is_absolute() or ".." in name.parts or _stamp(folder / name) not in (None, stamp):
            return
    for name, arrives, _ in left:
        if arrives:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (work / _NEW / name).replace(folder / name)
        else:
            (folder / name).unlink(missing_ok=True)


def _stamp(path: Path) -> list[int] | None:
    try:
        status = path.lstat()
    except FileNotFoundError:
        return None
    return [status.st_size, status.st_mtime_ns]


def _remove(work: Path) -> None:
    with suppress(OSError):  # first, or a file that is deleted would count as moved
        (work / _MOVES).unlink()
    shutil.rmtree(work, ignore_errors=True)
