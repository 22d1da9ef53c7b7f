"""How long jobs tell a caller where they are."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext

Advance = Callable[[int], None]
Progress = Callable[[str, int], AbstractContextManager[Advance]]
"""`with progress(label, total) as advance`, then `advance(amount)` as the work gets done."""


def _silent(label: str, total: int) -> AbstractContextManager[Advance]:
    return nullcontext(lambda amount: None)


SILENT: Progress = _silent
