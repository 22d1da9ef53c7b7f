"""Each folder that we write to keeps a ledger of the files that each job left there."""

import hashlib
import json
from pathlib import Path
from typing import NamedTuple, Self

from fdsic_hw.base.errors import InputError
from fdsic_hw.base.writing.files import write_json

LEDGER = ".fdsic-files.json"
_VERSION = 1
# People edit these in place. Once edited, such a file is theirs.
_EDITABLE = (".toml", ".sv", ".svh", ".vhd", ".h", ".f", ".coe", ".core")


def fingerprint(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.suffix in _EDITABLE else ""


class Ledger(NamedTuple):
    jobs: dict[str, dict[str, str]]
    """Job, then file name, then the hash of an editable file or nothing."""

    @classmethod
    def read(cls, folder: Path) -> Self:
        try:
            jobs = {
                job: {name: str(mark) for name, mark in files.items() if Path(name).name == name}
                for job, files in json.loads((folder / LEDGER).read_bytes())["jobs"].items()
            }
        except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
            jobs = {}  # then nothing there counts as ours
        return cls(jobs)

    def write(self, folder: Path) -> None:
        write_json(folder / LEDGER, {"format_version": _VERSION, "jobs": self.jobs})

    def is_ours(self, path: Path) -> bool:
        if path.is_symlink() or not path.is_file():
            return False
        return any(files.get(path.name) == fingerprint(path) for files in self.jobs.values())

    def is_foreign(self, path: Path) -> bool:
        return (path.exists() or path.is_symlink()) and not self.is_ours(path)

    def refuse_foreign(self, path: Path) -> None:
        if self.is_foreign(path):
            raise InputError(
                f"{path}: is in the way, and not as fdsic wrote it; move it, or use another folder"
            )
