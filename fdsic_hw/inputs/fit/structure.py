"""A static model as data: which input, which term of its basis, and which taps."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, Self

import numpy as np

from fdsic_hw.base.arrays import Samples
from fdsic_hw.inputs.recording import Pair

ROWS_AT_ONCE = 4096
Basis = Callable[[Samples], Samples]


class TapLine(NamedTuple):
    """A weight for each tap. A distant path is a line of its own, so the gap costs nothing."""

    term: int
    taps: Sequence[int]  # in samples behind rx; a negative one looks ahead
    input: int = 0  # a column of tx, where it has several


class Structure(NamedTuple):
    """Its weights are those of its lines in turn, and then the offset's. It explains the samples
    of rx that have `behind` samples of tx before them, and `ahead` after."""

    bases: Sequence[Basis]  # one for each input
    lines: Sequence[TapLine]
    behind: int
    ahead: int = 0
    offset: bool = False

    @classmethod
    def of(cls, basis: Basis, windows: Sequence[Sequence[int]], offset: bool = False) -> Self:
        """One input, and a window of taps for each of its first terms."""
        lines = [TapLine(*each) for each in enumerate(windows)]
        return cls([basis], lines, max(map(max, windows)), -min(0, *map(min, windows)), offset)

    def terms(self, tx: Samples) -> list[Samples]:
        inputs = tx.reshape(len(tx), len(self.bases)).T
        return [basis(x) for basis, x in zip(self.bases, inputs, strict=True)]

    def columns(self, terms: Sequence[Samples]) -> Samples:
        """The regressors: what each weight multiplies, at each sample that it explains."""
        rows = terms[0].shape[1] - self.behind - self.ahead
        taps = [terms[i][k, self.behind - m :][:rows] for k, ms, i in self.lines for m in ms]
        return np.array(taps + [np.ones(rows)] * self.offset)

    def explained(self, rx: Samples) -> Samples:
        return rx[self.behind : len(rx) - self.ahead]

    def stretches(self, blocks: Iterable[Pair]) -> Iterator[Pair]:
        """Each explains the next `ROWS_AT_ONCE` samples, however the blocks were cut."""
        reach, left = self.behind + self.ahead, None
        for block in blocks:
            left = Pair(*map(np.concatenate, zip(left, block, strict=True))) if left else block
            while len(left.rx) >= ROWS_AT_ONCE + reach:
                yield left.part(0, ROWS_AT_ONCE + reach)
                left = left.part(ROWS_AT_ONCE, None)
        if left and len(left.rx) > reach:
            yield left

    def predict(self, weight: Samples, tx: Samples) -> Samples:
        """The samples that it explains, without the offset."""
        terms, weights = self.terms(tx), iter(weight)
        total = np.zeros(len(tx) - self.behind - self.ahead, dtype=np.complex128)
        for k, taps, i in self.lines:
            first, last = min(taps), max(taps)
            response = np.zeros(last - first + 1, dtype=np.complex128)
            response[np.subtract(taps, first)] = [next(weights) for _ in taps]
            term = terms[i][k, self.behind - last : len(tx) - self.ahead - first]
            total += np.convolve(term, response, "valid")
        return total
