"""What a static fit reads."""

from collections.abc import Iterator
from typing import NamedTuple, Protocol

from fdsic_hw.base.arrays import Offsets, Samples
from fdsic_hw.inputs.recording import BLOCK_SAMPLES, Pair


class Training(Protocol):
    """A `Pair` is one. rx comes only in parts, so that a long one need not be copied whole."""

    @property
    def tx(self) -> Samples: ...

    def part(self, start: int | None, stop: int | None) -> Pair: ...


class WithoutDc(NamedTuple):
    pair: Pair
    dc: Offsets

    @property
    def tx(self) -> Samples:
        return self.pair.tx

    def part(self, start: int | None, stop: int | None) -> Pair:
        tx, rx = self.pair.part(start, stop)
        return Pair(tx, rx - self.dc)


def blocks_from(training: Training, first: int) -> Iterator[Pair]:
    for start in range(first, len(training.tx), BLOCK_SAMPLES):
        yield training.part(start, start + BLOCK_SAMPLES)
