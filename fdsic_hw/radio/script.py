"""What the wrapper's bench is told to do, and what it saw. It judges nothing itself."""

from enum import StrEnum
from typing import NamedTuple

from pydantic import BaseModel

SCRIPT, RECORDING = "script.json", "recording.json"
COMPLAINT = "fdsic radio harness: "
ALL_STROBES = 0b1111
OKAY, SLVERR = 0, 2
USER_BITS = 5


class Beat(NamedTuple):
    """One transfer on AXI4-Stream."""

    data: int
    last: int = 0
    user: int = 0


class Access(NamedTuple):
    address: int
    word: int | None = None  # None reads
    strobes: int = ALL_STROBES  # neighbouring bytes, or none


class Pace(StrEnum):
    FULL = "full"
    PAUSED = "paused"  # at random, on every channel
    BLOCKED = "blocked"  # no result is taken until the accesses are over


class Step(BaseModel):
    """Beats and accesses, side by side. The last beat has `last` set.

    Beside beats, a group of accesses is one whole value or one setting, and only reads or writes.
    """

    name: str
    beats: list[Beat] = []
    groups: list[list[Access]] = []
    pace: Pace = Pace.FULL
    together: bool = False  # the groups, which must not affect each other, start at once
    overflow: int = 0  # is forced on the core's `overflow` for a clock, before all else
    lasting: bool = False  # it is forced until the first group's one write takes effect
    reset_after: int | None = None  # clocks; such a step is cut short, and not judged


class Script(BaseModel):
    steps: list[Step]
    patience: int  # clocks without a transfer that count as a stall


class Answer(NamedTuple):
    response: int
    word: int = 0


class Counts(NamedTuple):
    """Since the step began. The harness has a signal of each name."""

    taken: int
    delivered: int
    taken_at_response: int  # when the last write response was raised
    entered_at_write: int  # samples in the core or through it, at the last write to its port
    hindered: int  # clocks in which the wrapper kept the core from its work


class Exchange(BaseModel):
    """Of one group."""

    answers: list[Answer]
    before: Counts
    after: Counts
    started: tuple[bool, bool]  # whether s_axis_tready had been high, before and after


class Record(BaseModel):
    """Of one step."""

    beats: list[Beat] = []
    exchanges: list[Exchange] = []
    hindered: int = 0


class Recording(BaseModel):
    records: list[Record] = []  # of the steps that ended
    stalled: bool = False
    broken: bool = False  # the harness saw a fault, and printed it after COMPLAINT
    parts_checked: int = 0  # clocks for which the delay line, the queue and the meters ran alone
