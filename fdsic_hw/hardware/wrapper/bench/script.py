"""What the wrapper's bench is told to do, and what it saw. It judges nothing itself."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, IntEnum
from typing import NamedTuple

ALL_STROBES = 0b1111
OKAY, SLVERR = 0, 2
WIDE_USER_BITS = 37


class Beat(NamedTuple):
    """One transfer on AXI4-Stream."""

    data: int
    last: int = 0
    user: int = 0


class BusAccess(NamedTuple):
    address: int  # of a word; the bench adds any two low bits, and any prot
    word: int | None = None  # None reads
    strobes: int = ALL_STROBES


class Manner(IntEnum):
    """How the bench's end of a channel behaves. A sender has only the first three."""

    EAGER = 0  # valid at once; ready all the time
    RANDOM = 1  # pauses of any length, so ready also falls again before valid comes
    LATE = 2  # each transfer waits for the step's `stall`
    WAITING = 3  # ready rises a clock after valid
    MIRRORING = 4  # ready is valid
    SHY = 5  # ready is high until valid comes, and then low for two clocks
    NEVER = 6


class Partners(NamedTuple):
    """A manner for each channel. The bench's instances have these names."""

    source: Manner = Manner.EAGER
    aw: Manner = Manner.EAGER
    w: Manner = Manner.EAGER
    ar: Manner = Manner.EAGER
    sink: Manner = Manner.EAGER
    b: Manner = Manner.EAGER
    r: Manner = Manner.EAGER


def _receivers(manner: Manner) -> Partners:
    return Partners(sink=manner, b=manner, r=manner)


class Pace(Enum):
    FULL = Partners()
    PAUSED = Partners(*[Manner.RANDOM] * len(Partners._fields))
    READY_AFTER_VALID = _receivers(Manner.WAITING)
    READY_WITH_VALID = _receivers(Manner.MIRRORING)
    READY_BEFORE_VALID = _receivers(Manner.SHY)
    READY_LATE = _receivers(Manner.LATE)
    ADDRESS_FIRST = Partners(w=Manner.LATE, sink=Manner.RANDOM)
    DATA_FIRST = Partners(aw=Manner.LATE, source=Manner.RANDOM)
    SPARSE = Partners(source=Manner.LATE, ar=Manner.LATE)
    # No result is taken until the wrapper refuses input, and the accesses after that are over.
    BLOCKED = Partners(sink=Manner.NEVER)

    def __str__(self) -> str:
        return self.name.lower().replace("_", " ")


class Counter(Enum):
    """What is too long to count to its end, by its place in the wrapper."""

    PLACE = "body.meters.place"
    WINDOWS = "body.meters.windows"
    RX_SUM = "body.meters.meter[0].partial"
    RESIDUAL_SUM = "body.meters.meter[1].partial"

    def places(self, receivers: int) -> list[str]:
        """Each further receiver has the next two sums."""
        first, bracket, rest = self.value.partition("[")
        numbers = range(int(rest[0]), 2 * receivers, 2) if bracket else ()
        return [f"{first}[{number}{rest[1:]}" for number in numbers] or [self.value]


@dataclass(frozen=True, kw_only=True)
class Step:
    """Beats and accesses, side by side.

    Beside beats, a group of accesses is one whole value or one setting, and only reads or writes;
    or else no sample changes any of its answers.
    """

    name: str
    beats: Sequence[Beat] = ()
    groups: Sequence[Sequence[BusAccess]] = ()
    pace: Pace = Pace.FULL
    stall: int = 20  # clocks
    together: bool = False  # a group of reads and one of writes, which start at once
    skip: Mapping[Counter, int] = field(default_factory=dict)  # is added to each, before all else
    overflow: int = 0  # is forced on the core's `overflow` for a clock, likewise
    lasting: bool = False  # it is forced until the first group's one write takes effect
    reset_after: int | None = None  # clocks; such a step is cut short, and not judged
    reset_clocks: int = 1


@dataclass(frozen=True, kw_only=True)
class Run:
    """One simulation, from power-up."""

    steps: Sequence[Step]
    parameters: Mapping[str, int] = field(default_factory=dict)  # the others keep their defaults
    stand_in: bool = False  # takes the core's place
    noise: bool = False  # is on each line whose valid is low; otherwise X is


class Answer(NamedTuple):
    response: int
    word: int = 0


class Counts(NamedTuple):
    """Since the step began. The harness has a signal of each name."""

    taken: int
    delivered: int
    taken_at_response: int  # when the last write response was raised
    delivered_at_response: int
    entered_at_write: int  # samples in the core or through it, at the last write to its port


class Exchange(NamedTuple):
    """Of one group."""

    answers: list[Answer]
    before: Counts
    after: Counts
    started: tuple[bool, bool]  # whether s_axis_tready had been high, before and after


class Record(NamedTuple):
    """Of one step."""

    beats: Sequence[Beat] = ()
    exchanges: Sequence[Exchange] = ()
    hindered: int = 0  # clocks in which the wrapper kept the core from its work
    refused: bool = False  # whether a blocked output made the wrapper refuse input


@dataclass
class BenchLog:
    records: list[Record] = field(default_factory=list)  # of the steps that ended
    complaint: str | None = None  # the rule that was broken, which ended the run
    ended: bool = False
