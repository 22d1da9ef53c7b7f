"""How hard a design is pressed. The cocotb benches and the plain testbench keep the same pace."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from fdsic_hw.spec import Spec

LONGEST_PAUSE = 150  # longer than a small core's sample, and than a unit's pipeline
QUIET_CLOCKS = 300
GIVE_UP_MISMATCHES = 1000
# The last FULL_RATE of every PAUSE_PERIOD samples meet no pause on either side.
PAUSE_PERIOD, FULL_RATE = 1024, 256
# After FIRST_STALL results, and again every STALL_PERIOD, the sink takes nothing until the design
# has refused an input for LONGEST_PAUSE clocks more than it ever did. The sink then stays slower
# than the source for twice as many results as were inside: a queue goes round twice while full.
FIRST_STALL, STALL_PERIOD = 8, 512
# Before one result in so many, ready goes up and down while it waits for valid.
FLICKER_ODDS = 8
# The first samples meet no pause, so that a register access must hold its own against the stream.
OPENING = 5
# A state signal that no core changes, so it can be read and written again while samples flow.
STEADY_SIGNAL = "dc"
# Read straight after the last input: the answer must wait for the updates that are in flight.
LEARNT_SIGNAL = "weight"
# One access in this many follows an idle clock; the others come back to back.
ACCESS_GAP_ODDS = 8
# Samples that may be taken while a register access waits. Any more, and a busy stream starves it.
MOST_OVERTAKING = 2
# A set with events ends with resets at each clock of a sample's work, as far as the time allows.
LEAST_RESETS = 4
# Before each, a core that takes this few clocks a sample gets enough to fill its pipeline.
PIPELINED, FILL = 4, 40
_SWEPT_WORDS = 16_000
_LEAST_PATIENCE = 20_000


def patience(spec: Spec) -> int:
    """Clocks without a transfer after which the design counts as stalled."""
    return _LEAST_PATIENCE + 8 * sum(info.count for info in spec.signals.values())


def most_resets(state_words: int) -> int:
    """Each costs a write and a read of the whole state."""
    return max(_SWEPT_WORDS // max(state_words, 1), LEAST_RESETS)


def samples_before_reset(spec: Spec) -> int:
    """The most that are sent before the reset in mid-stream. A unit's pipeline is to be full."""
    return 200 if spec.unit else 6


class Stall:
    """The long stall of a cocotb bench's sink, which FIRST_STALL's comment describes."""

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
        return self._now() - self._last <= self._longest + LONGEST_PAUSE

    def end(self, inside: int) -> None:
        """With `inside` samples in the design."""
        self.filled |= set(self._since) == {True}
        self._stalled, self._crawl, self._last = False, 2 * inside, self._now()

    def crawls(self) -> bool:
        """Whether the next result is one of those that are taken slowly."""
        crawling, self._crawl = self._crawl > 0, max(self._crawl - 1, 0)
        return crawling
