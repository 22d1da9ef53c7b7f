"""Progress bars, on standard error."""

from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import Progress, TimeElapsedColumn

from fdsic_hw.progress import Advance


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
