"""A canceller's input, ready to use."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

import numpy as np

from fdsic_hw.base.arrays import Offsets, Samples, by_antenna, one_for_each
from fdsic_hw.spec.antennas import Antennas

BLOCK_SAMPLES = 1 << 16
"""Long signals travel in blocks, so memory does not grow with their length."""
MOST_BUDGETED = 1 << 17
"""A budget scores so many samples at most, from the start of the scored period."""
_MOST_NOISE, _NOISE_SPECTRUM = 1 << 20, 1 << 14


class Pair(NamedTuple):
    """Transmitted and received samples, aligned and of one length."""

    tx: Samples
    rx: Samples

    @classmethod
    def joined(cls, blocks: Iterable["Pair"]) -> "Pair":
        return cls(*map(np.concatenate, zip(*blocks, strict=True)))

    @property
    def antennas(self) -> Antennas:
        return Antennas(len(by_antenna(self.tx)), len(by_antenna(self.rx)))

    def at(self, receiver: int) -> "Pair":
        """All of tx, and what one receiver hears."""
        return Pair(self.tx, by_antenna(self.rx)[receiver])

    def part(self, start: int | None, stop: int | None) -> "Pair":
        return Pair(self.tx[start:stop], self.rx[start:stop])

    def blocks(self) -> Iterator["Pair"]:
        for start in range(0, len(self.tx), BLOCK_SAMPLES):
            yield self.part(start, start + BLOCK_SAMPLES)


class Emission(NamedTuple):
    """A block from a radio, and what is known of its making."""

    tx: Samples
    rx: Samples
    noise: Samples | None = None
    amplified: Samples | None = None  # what each antenna sent, at the strongest path's power


class Alignment(NamedTuple):
    """What was done to a capture to make it usable. A tuple has a value for each antenna."""

    delays: tuple[int, ...]  # samples by which rx was advanced against each tx
    offsets: tuple[complex, ...]  # in scaled units; rx still holds them
    tx_shifts: tuple[int, ...]  # a signal was multiplied by 2^shift
    rx_shifts: tuple[int, ...]
    carrier_offset: float = 0.0  # cycles a sample that were taken out of rx
    fractional_delay: float = 0.0  # rx was advanced by this, beyond the delays

    @classmethod
    def none(cls, antennas: Antennas) -> "Alignment":
        tx, rx = antennas
        return cls((0,) * tx, (0j,) * rx, (0,) * tx, (0,) * rx)

    @property
    def dc(self) -> Offsets:
        found: Offsets = one_for_each(self.offsets)
        return found


class Fault(NamedTuple):
    """What went wrong while a capture was recorded. docs/reference/diagnosis.md lists the kinds."""

    kind: str
    signal: str  # "tx" or "rx"
    sample: int | None  # of that signal as it was given, from 0
    size: float | None
    text: str


class Noise(NamedTuple):
    rms: float  # at the scale of rx
    origin: str  # as in "from ..."
    samples: Samples | None = None  # some of it, for its spectrum

    @classmethod
    def of(cls, samples: Samples, origin: str) -> "Noise | None":
        """Of a recording's first samples, without their offset. None if they are constant."""
        kept = samples[:_MOST_NOISE]
        peak = float(np.abs(kept).max())
        rms = peak and peak * float(np.std(kept / peak))
        return cls(rms, origin, kept[:_NOISE_SPECTRUM] - kept.mean()) if rms else None

    def scaled(self, by: float) -> "Noise":
        samples = None if self.samples is None else self.samples * by
        return Noise(self.rms * by, self.origin, samples)


@dataclass(frozen=True)
class Excerpt:
    """What the budget of one receiver is made from. It is the same whichever canceller the
    recording was made for."""

    pair: Pair  # at any scale
    split: int  # the scored period starts here
    lags: tuple[float, ...]  # by which rx was advanced, to bring each tx's strongest path to tap 0
    noise: Noise | None = None
    rate: float | None = None  # samples a second
    step: float | None = None  # between the codes of rx, if it was rounded
    breaks: tuple[int, ...] = ()  # samples of rx at which a fault was found
    kept: dict[str, Any] = field(default_factory=dict)  # what was found of it, for its source


@dataclass(frozen=True)
class Recording:
    """A training part, and the scored period that follows it."""

    training: Pair
    scored: Callable[[], Iterator[Pair]]
    samples: int  # in the scored period
    alignment: Alignment
    measured: bool  # learning settings are then chosen from the training part
    origin: Mapping[str, Any]
    warnings: tuple[str, ...] = ()
    asked: int | None = None  # the length of the scored period, if the user gave one
    faults: tuple[Fault, ...] = ()  # the warnings name them too
    notes: tuple[str, ...] = ()  # what is no fault, but bears on the figure
    # One for each receiver; none where a search has only sent the samples.
    excerpts: Callable[[], list[Excerpt]] | None = None

    @property
    def antennas(self) -> Antennas:
        return self.training.antennas


class Source(Protocol):
    @property
    def antennas(self) -> Antennas: ...

    def having(self, antennas: Antennas, canceller: str) -> "Source":
        """With the antennas of that canceller, if it leaves them open. Refuses if it has others."""

    def record(
        self, taps: int, order: int, *, replayed: bool = False, ahead: int | None = None
    ) -> Recording:
        """The input for a canceller of this size. One that will be `replayed` may be shorter than
        was asked for. A capture's strongest path is put `ahead` samples behind tx, if that is
        given, and otherwise where the taps fit best."""
