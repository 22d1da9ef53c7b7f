"""Results on disk, so that a killed job resumes."""

import hashlib
import json
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from fdsic_hw.base.workers.task import release

JOURNAL = ".fdsic-evaluations-1.log"
"""A line for each result: its key, a check of the two, and the result. 1 is the format version."""


def key_of(*texts: str) -> str:
    return hashlib.sha256("\0".join(texts).encode()).hexdigest()[:32]


class Journal:
    def __init__(self, folder: Path) -> None:
        self._path = folder / JOURNAL
        self.known: dict[str, str] = {}
        with suppress(FileNotFoundError), self._path.open(encoding="ascii", errors="replace") as f:
            for line in f:
                key, check, answer = (*line.rstrip("\n").split(" ", 2), "", "")[:3]
                if check == key_of(key, answer)[:8]:
                    self.known[key] = answer

    def keep(self, key: str, answer: str) -> None:
        with self._path.open("a", encoding="ascii") as file:
            # The newline comes first, and so ends a line that a kill cut short.
            file.write(f"\n{key} {key_of(key, answer)[:8]} {answer}")
        self.known[key] = answer

    def recall(self, task: Any, compute: Callable[[], Any]) -> Any:
        """The result of work that stays in this process. `task` must hold all it depends on."""
        key = key_of(release(), json.dumps(task, sort_keys=True))
        if key not in self.known:
            self.keep(key, json.dumps(compute()))
        return json.loads(self.known[key])
