"""Ctrl-C and other signals, put off while an exception would do harm."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType


@contextmanager
def interrupts_held() -> Iterator[Callable[[], None]]:
    """Python's signal handlers wait for the end of the block, or for a call of what it yields."""
    every = {int(number): signal.getsignal(number) for number in signal.valid_signals()}
    handlers = {number: h for number, h in every.items() if callable(h) and _takes_signals()}
    waiting: list[tuple[int, FrameType | None]] = []

    def deliver() -> None:
        while waiting and _takes_signals():
            number, frame = waiting.pop(0)
            handlers[number](number, frame)

    try:
        for number in handlers:
            signal.signal(number, lambda number, frame: waiting.append((number, frame)))
        yield deliver
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        deliver()


def _takes_signals() -> bool:
    return threading.current_thread() is threading.main_thread()
