"""Each folder that we write to keeps a ledger of the files that each job left there."""

import hashlib
import json
from pathlib import Path

from fdsic_hw.base.errors import InputError
from fdsic_hw.base.writing.files import write_json

LEDGER = ".fdsic-files.json"
_VERSION = 1
# People edit these in place. Once edited, such a file is theirs.
_EDITABLE = (".toml", ".sv", ".svh", ".vhd", ".h", ".f", ".coe", ".core")

Ledger = dict[str, dict[str, str]]
"""Job, then file name, then the hash of an editable file or nothing."""


def read_ledger(folder: Path) -> Ledger:
    try:
        jobs = json.loads((folder / LEDGER).read_bytes())["jobs"]
        return {
            job: {name: str(mark) for name, mark in files.items() if Path(name).name == name}
            for job, files in jobs.items()
        }
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return {}  # then nothing there counts as ours


def write_ledger(folder: Path, ledger: Ledger) -> None:
    write_json(folder / LEDGER, {"format_version": _VERSION, "jobs": ledger})


def fingerprint(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.suffix in _EDITABLE else ""


def is_ours(path: Path, ledger: Ledger) -> bool:
    if path.is_symlink() or not path.is_file():
        return False
    return any(files.get(path.name) == fingerprint(path) for files in ledger.values())


def is_foreign(path: Path, ledger: Ledger) -> bool:
    return (path.exists() or path.is_symlink()) and not is_ours(path, ledger)


def refuse_foreign(path: Path, ledger: Ledger) -> None:
    if is_foreign(path, ledger):
        raise InputError(
            f"{path}: is in the way, and not as fdsic wrote it; move it, or use another folder"
        )
