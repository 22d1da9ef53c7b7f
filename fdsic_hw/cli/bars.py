"""Progress bars, on standard error."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import Progress, TimeElapsedColumn

from fdsic_hw.base.progress import Advance


@contextmanager
def bar(label: str, total: int) -> Iterator[Advance]:
    """A bar while the work lasts. Away from a terminal it shows nothing."""
    console = Console(stderr=True)
    with Progress(
        *Progress.get_default_columns(),
        TimeElapsedColumn(),
        console=console,
        transient=True,
        disable=not console.is_terminal,
    ) as display:
        task = display.add_task(label, total=total)
        yield lambda amount: display.advance(task, amount)


def timed_lines() -> Callable[[str], None]:
    """For the stages of a long job, which a log should show too. Each has the time since now."""
    start = time.monotonic()

    def say(text: str) -> None:
        minutes, seconds = divmod(round(time.monotonic() - start), 60)
        print(f"[{minutes}:{seconds:02}] {text}", file=sys.stderr, flush=True)

    return say
