"""The long stall of a cocotb bench's sink; `pace` says how long it lasts."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from fdsic_hw.hardware.simulation import pace


class Stall:
    def __init__(self, clock_count: Callable[[], int]) -> None:
        self._now = clock_count
        self._since: dict[bool, int] = {}  # when an input (True) or an access was asked for
        self._longest = self._last = 0
        self._stalled = self.filled = False
        self._crawl = 0

    @property
    def is_pressing(self) -> bool:
        """Whether the source is to keep the design full."""
        return self._stalled or self._crawl > 0

    @contextmanager
    def offering(self, is_input: bool) -> Iterator[None]:
        """Around the wait for the design to take an input, or a register access."""
        self._since[is_input] = self._now()
        try:
            yield
        finally:
            since = max(self._since.pop(is_input), self._last)
            self._last = self._now()
            if not self._stalled:
                self._longest = max(self._longest, self._last - since)

    def begin(self) -> None:
        self._stalled, self._last = True, self._now()

    def lasts(self) -> bool:
        return self._now() - self._last <= self._longest + pace.LONGEST_PAUSE

    def end(self, inside: int) -> None:
        """With `inside` samples in the design."""
        self.filled |= set(self._since) == {True}
        self._stalled, self._crawl, self._last = False, 2 * inside, self._now()

    def crawls(self) -> bool:
        """Whether the next result is one of those that are taken slowly."""
        crawling, self._crawl = self._crawl > 0, max(self._crawl - 1, 0)
        return crawling
