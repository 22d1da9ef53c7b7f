"""A job's hold on its output folder, and which files it puts there."""

import errno
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from fdsic_hw.base.errors import InputError
from fdsic_hw.base.reading import describe
from fdsic_hw.base.writing.ledger import LEDGER, Ledger, fingerprint
from fdsic_hw.base.writing.lock import Lock
from fdsic_hw.base.writing.staging import STAGING, FileMove, clear_leftovers, move_all, staging

# A command reserves its folder, then its job does, and then the job stages its files. These share
# one lock. What starts after that, or in another thread, is another job.
_reserved: ContextVar[Lock | None] = ContextVar("reserved", default=None)


@contextmanager
def output_folder(folder: Path, job: str, expected: Iterable[str] = ()) -> Iterator[Path]:
    """A staging folder whose files move into `folder` if the block ends well.

    They replace all that `job` wrote there before; a subfolder counts as a job of its own name.
    Names in `expected` are checked at once, so that a long job is not refused at its end. The
    verdicts and manifests among them arrive last, after the files that they speak of.
    """
    names = [Path(name) for name in expected]
    subfolders = [name.parts[0] for name in names if name.parts[1:]]
    with reserved(folder, subfolders) as lock, _as_reserved(None), writing_to(folder):
        for name in names:
            Ledger.read((folder / name).parent).refuse_foreign(folder / name)
        with staging(folder) as staged:
            yield staged
            lock.extend(path.name for path in staged.iterdir() if path.is_dir())
            move_all(_in_order(_plan(staged, folder, Path(), job), names), staged, folder)


@contextmanager
def reserved(folder: Path, subfolders: Iterable[str] = ()) -> Iterator[Lock]:
    """Refuses a folder that another job is writing to, and clears up after one that was killed."""
    outer = _reserved.get()
    lock = outer if outer and outer.folder == folder else Lock(folder)
    created: list[Path] = []
    try:
        with writing_to(folder):
            if lock is not outer:
                if folder.exists() and not folder.is_dir():
                    raise InputError(f"{folder}: is a file; give a folder to write to")
                created = [path for path in (folder, *folder.parents) if not path.exists()]
                lock.acquire()
            lock.extend(subfolders := list(subfolders))
            below = {p.parent for name in subfolders for p in (folder / name).rglob(f"{STAGING}*")}
            for place in [folder, *sorted(below)] if lock.held else ():
                clear_leftovers(place)
        with _as_reserved(lock):
            yield lock
        created = []
    finally:
        if lock is not outer:
            lock.release()
        for path in created:
            with suppress(OSError):
                path.rmdir()


@contextmanager
def writing_to(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno == errno.ENOMEM:
            raise
        raise InputError(f"{folder}: cannot be written: {describe(error)}") from None


def claim(folder: Path, staged: Path) -> None:
    """Have a job replace all of our files below `folder`, even if it writes none there. A file of
    ours that has been edited is refused now, and not at the job's end."""
    if folder.is_file():
        raise InputError(f"{folder}: is a file, where a folder is to go; move it")
    for ledger in sorted(folder.rglob(LEDGER)):
        (staged / ledger.parent.relative_to(folder)).mkdir(parents=True, exist_ok=True)
        known = Ledger.read(ledger.parent)
        for name in known.jobs.get(ledger.parent.name, {}):
            known.refuse_foreign(ledger.parent / name)


@contextmanager
def _as_reserved(lock: Lock | None) -> Iterator[None]:
    token = _reserved.set(lock)
    try:
        yield
    finally:
        _reserved.reset(token)


def _in_order(moves: list[FileMove], expected: list[Path]) -> list[FileMove]:
    """Ledgers come first: after a kill midway, the files that did arrive are still known."""

    def turn(move: FileMove) -> tuple[bool, ...]:
        speaks = move.name in expected and move.name.suffix in (".json", ".html")
        return move.name.name != LEDGER, speaks, speaks and not move.name.parts[1:]

    return sorted(moves, key=turn)


def _plan(staged: Path, folder: Path, place: Path, job: str) -> list[FileMove]:
    """For `place` below both folders, and all below that."""
    source, target = staged / place, folder / place
    if target.exists() and not target.is_dir():
        raise InputError(f"{target}: is a file, where a folder is to go; move it")
    ledger = Ledger.read(target)
    moves, written = [FileMove(place / LEDGER, True)], {}
    for path in sorted(source.iterdir()):
        if path.is_dir():
            moves += _plan(staged, folder, place / path.name, path.name)
        else:
            ledger.refuse_foreign(target / path.name)
            written[path.name] = fingerprint(path)
            moves.append(FileMove(place / path.name, True))
    for name in sorted(ledger.jobs.get(job, {}).keys() - written.keys()):
        if ledger.is_ours(target / name):
            moves.append(FileMove(place / name, False))
    others = {
        other: {name: mark for name, mark in files.items() if name not in written}
        for other, files in ledger.jobs.items()
    }
    Ledger({**others, job: written}).write(source)
    return moves
