"""Output folders: results appear whole or not at all, and replace only our own earlier files.

Each folder that we write to keeps a ledger of the files that each job left there.
"""

import errno
import hashlib
import json
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from fdsic_hw.errors import InputError
from fdsic_hw.reading import describe

LEDGER = ".fdsic-files.json"
_LEDGER_VERSION = 1
# People edit these in place. Once edited, such a file is theirs.
_EDITABLE = (".toml", ".sv", ".svh", ".vhd", ".h", ".f", ".coe", ".core")

Ledger = dict[str, dict[str, str]]
"""Job, then file name, then the hash of an editable file or nothing."""


@contextmanager
def output_folder(folder: Path, job: str, expected: Iterable[str] = ()) -> Iterator[Path]:
    """A staging folder whose files move into `folder` if the block ends well.

    They replace all that `job` wrote there before; a subfolder counts as a job of its own name.
    Names in `expected` are checked at once, so that a long job is not refused at its end.
    """
    created: list[Path] = []
    try:
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{folder}: is a file; give a folder to write to")
        for name in expected:
            _refuse_foreign(folder / name, _read_ledger((folder / name).parent))
        created = [path for path in (folder, *folder.parents) if not path.exists()]
        folder.mkdir(parents=True, exist_ok=True)
        work = Path(tempfile.mkdtemp(prefix=".fdsic-staging-", dir=folder))
        try:
            (work / "new").mkdir()
            yield work / "new"
            _move_all(_plan(work / "new", folder, job), work)
        finally:
            shutil.rmtree(work, ignore_errors=True)
    except BaseException as error:
        for path in created:
            with suppress(OSError):
                path.rmdir()
        if isinstance(error, OSError) and error.errno != errno.ENOMEM:
            raise InputError(f"{folder}: cannot be written: {describe(error)}") from None
        raise


def claim(folder: Path, staged: Path) -> None:
    """Have a job replace all of our files below `folder`, even if it writes none there. A file of
    ours that has been edited is refused now, and not at the job's end."""
    if folder.is_file():
        raise InputError(f"{folder}: is a file, where a folder is to go; move it")
    for ledger in sorted(folder.rglob(LEDGER)):
        (staged / ledger.parent.relative_to(folder)).mkdir(parents=True, exist_ok=True)
        known = _read_ledger(ledger.parent)
        for name in known.get(ledger.parent.name, {}):
            _refuse_foreign(ledger.parent / name, known)


def write_text(path: Path, text: str) -> None:
    """The same bytes on every system."""
    path.write_bytes(text.encode("utf-8", errors="backslashreplace"))


def write_json(path: Path, document: Any) -> None:
    write_text(path, json.dumps(document, indent=2, allow_nan=False) + "\n")


def _plan(staged: Path, folder: Path, job: str) -> list[tuple[Path | None, Path]]:
    """Each file to put in place, with its target; a target without a file is to be removed."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: is a file, where a folder is to go; move it")
    ledger = _read_ledger(folder)
    moves: list[tuple[Path | None, Path]] = []
    written = {}
    for path in sorted(staged.iterdir()):
        if path.is_dir():
            moves += _plan(path, folder / path.name, path.name)
        else:
            _refuse_foreign(folder / path.name, ledger)
            written[path.name] = _fingerprint(path)
            moves.append((path, folder / path.name))
    for name in ledger.get(job, {}).keys() - written.keys():
        if _is_ours(folder / name, ledger):
            moves.append((None, folder / name))
    others = {
        other: {name: mark for name, mark in files.items() if name not in written}
        for other, files in ledger.items()
    }
    write_json(
        staged / LEDGER, {"format_version": _LEDGER_VERSION, "jobs": {**others, job: written}}
    )
    # The ledger moves first: after a kill midway, the files that did arrive are still known.
    return [(staged / LEDGER, folder / LEDGER), *moves]


def _move_all(moves: list[tuple[Path | None, Path]], work: Path) -> None:
    done: list[tuple[Path, Path]] = []
    try:
        for number, (source, target) in enumerate(moves):
            target.parent.mkdir(exist_ok=True)
            steps = [(target, work / f"old{number}")] if target.exists() else []
            for old, new in steps + ([(source, target)] if source else []):
                done.append((old, new))
                old.replace(new)
    except BaseException:
        for old, new in reversed(done):
            if new.exists() and not old.exists():
                new.replace(old)
        raise


def _read_ledger(folder: Path) -> Ledger:
    try:
        jobs = json.loads((folder / LEDGER).read_bytes())["jobs"]
        return {
            job: {name: str(mark) for name, mark in files.items() if Path(name).name == name}
            for job, files in jobs.items()
        }
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return {}  # then nothing there counts as ours


def _fingerprint(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.suffix in _EDITABLE else ""


def _is_ours(path: Path, ledger: Ledger) -> bool:
    if path.is_symlink() or not path.is_file():
        return False
    return any(files.get(path.name) == _fingerprint(path) for files in ledger.values())


def _refuse_foreign(path: Path, ledger: Ledger) -> None:
    if (path.exists() or path.is_symlink()) and not _is_ours(path, ledger):
        raise InputError(
            f"{path}: is in the way, and not as fdsic wrote it; move it, or use another folder"
        )
