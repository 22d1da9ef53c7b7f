"""Evaluations with a journal, so that a killed job resumes."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, Protocol, Self

from fdsic_hw.errors import InputError
from fdsic_hw.evaluate.cluster import ClusterPool
from fdsic_hw.evaluate.local import LocalPool
from fdsic_hw.evaluate.task import REFUSED, Batch, release
from fdsic_hw.progress import Progress

JOURNAL = ".fdsic-evaluations-1.log"
"""A line for each result: its key, a check of the two, and the result. 1 is the format version."""


class Pool(Protocol):
    def run(self, tasks: Sequence[str]) -> Iterator[tuple[str, str]]: ...
    def close(self) -> None: ...


class Evaluator:
    """A result's key covers the release, the context and the task, so none is ever stale."""

    def __init__(
        self, module: str, context: Any, folder: Path, scheduler: str | None, progress: Progress
    ) -> None:
        batch = Batch(module, json.dumps(context, sort_keys=True), release())
        self._salt = _hash(*batch)
        self._path = folder / JOURNAL
        self._known = _read_journal(self._path)
        self._progress = progress
        self.pool: Pool = ClusterPool(batch, scheduler) if scheduler else LocalPool(batch)
        self.computed = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.pool.close()

    def map(self, label: str, tasks: Sequence[Any]) -> list[Any]:
        """The result of each task, in their order."""
        texts = [json.dumps(task, sort_keys=True) for task in tasks]
        keys = {text: _hash(self._salt, text) for text in texts}
        missing = [text for text, key in keys.items() if key not in self._known]
        if missing:
            with self._progress(label, len(keys)) as advance:
                advance(len(keys) - len(missing))
                for text, answer in self.pool.run(missing):
                    self._keep(keys[text], answer)
                    advance(1)
        return [json.loads(self._known[keys[text]])["result"] for text in texts]

    def _keep(self, key: str, answer: str) -> None:
        if refusal := json.loads(answer).get(REFUSED):
            raise InputError(refusal)
        with self._path.open("a", encoding="ascii") as journal:
            # The newline comes first, and so ends a line that a kill cut short.
            journal.write(f"\n{key} {_hash(key, answer)[:8]} {answer}")
        self._known[key] = answer
        self.computed += 1


def _hash(*texts: str) -> str:
    return hashlib.sha256("\0".join(texts).encode()).hexdigest()[:32]


def _read_journal(path: Path) -> dict[str, str]:
    known = {}
    with suppress(FileNotFoundError), path.open(encoding="ascii", errors="replace") as journal:
        for line in journal:
            key, check, answer = (*line.rstrip("\n").split(" ", 2), "", "")[:3]
            if check == _hash(key, answer)[:8]:
                known[key] = answer
    return known
