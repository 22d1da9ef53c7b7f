"""Evaluations with a journal, so that a killed job resumes."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Self

from fdsic_hw.base.errors import InputError
from fdsic_hw.base.progress import Progress
from fdsic_hw.base.workers.cluster import ClusterPool
from fdsic_hw.base.workers.journal import Journal, key_of
from fdsic_hw.base.workers.local import LocalPool
from fdsic_hw.base.workers.task import REFUSED, Batch, release


class Evaluator:
    """A result's key covers the release, the context and the task, so none is ever stale."""

    def __init__(
        self, module: str, context: Any, folder: Path, scheduler: str | None, progress: Progress
    ) -> None:
        batch = Batch(module, json.dumps(context, sort_keys=True), release())
        self._salt = key_of(*batch)
        self._journal = Journal(folder)
        self._progress = progress
        self.pool = ClusterPool(batch, scheduler) if scheduler else LocalPool(batch)
        self.computed = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.pool.close()

    def map(self, label: str, tasks: Sequence[Any]) -> list[Any]:
        """The result of each task, in their order."""
        texts = [json.dumps(task, sort_keys=True) for task in tasks]
        keys = {text: key_of(self._salt, text) for text in texts}
        missing = [text for text, key in keys.items() if key not in self._journal.known]
        if missing:
            with self._progress(label, len(keys)) as advance:
                advance(len(keys) - len(missing))
                for text, answer in self.pool.run(missing):
                    self._keep(keys[text], answer)
                    advance(1)
        return [json.loads(self._journal.known[keys[text]])["result"] for text in texts]

    def _keep(self, key: str, answer: str) -> None:
        if refusal := json.loads(answer).get(REFUSED):
            raise InputError(refusal)
        self._journal.keep(key, answer)
        self.computed += 1
