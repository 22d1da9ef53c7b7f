"""Made-up states and inputs, as rows: a state in the order of its addresses, then the inputs.

A wide product ties only if its factors end in many zeros, and its last bit shows only if what
follows neither vanishes nor saturates. So each signal of each row draws a size, a count of
significant bits and a density of its own.
"""

from collections.abc import Sequence

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.fixed.format import Format
from fdsic_hw.spec import Role, Spec

ADAPT = "adapt"


class Draws:
    def __init__(
        self, spec: Spec, rng: np.random.Generator, roles: Sequence[Role] = (Role.STATE, Role.INPUT)
    ) -> None:
        self.rng = rng
        infos = [info for role in roles for info in spec.with_role(role)]
        formats = [spec.format_of(info.name) for info in infos]
        self._sizes = np.array([info.count * info.kind.parts for info in infos])
        self._bits = np.array([fmt.width - fmt.signed for fmt in formats])
        self._one = np.array([fmt.frac + 1 for fmt in formats])
        self._counter = np.array([isinstance(info.format, Format) for info in infos])
        self._owner = np.repeat(np.arange(len(infos)), self._sizes)
        self.low, self.high = np.array([(fmt.low, fmt.high) for fmt in formats])[self._owner].T
        self.adapt = np.flatnonzero([infos[i].name == ADAPT for i in self._owner])

    def rough(self, count: int) -> Codes:
        """Adapting, with words of every size. Most have few significant bits, and many are zero."""
        rng, shape = self.rng, (count, len(self._sizes))
        style = rng.random(shape)
        top = np.where(style < 0.45, self._one + rng.integers(-4, 3, shape), self._bits)
        top = np.where(style > 0.6, rng.integers(1, self._bits + 1, shape), top)
        grain = rng.choice([1, 2, 3, 4, 6, 12, 48], (count, 1))
        bits = np.where(rng.random(shape) < 0.1, 48, rng.integers(1, grain + 1, shape))
        filled = rng.choice([0.5, 1, 2, 4, 1e9], shape) * rng.choice([0.5, 1, 1e9], (count, 1))
        density = np.where(rng.random(shape) < rng.choice([0, 0.1, 0.3], (count, 1)), 0, filled)
        rows = self._words(top, bits, density / self._sizes)
        ends = (rng.random(shape) < rng.choice([0, 0, 0.3], (count, 1)))[:, self._owner]
        rows = np.where(ends & (rows != 0), np.where(rows < 0, self.low, self.high), rows)
        return self._adapting(rows)

    def lively(self, count: int) -> Codes:
        """Adapting, with every bit of every word in use, and small enough not to saturate."""
        shape = count, len(self._sizes)
        top = np.minimum(self._one, self._bits) - self.rng.integers(0, 5, shape)
        return self._adapting(self._words(top, np.full(shape, 48), np.ones(shape)))

    def large(self, count: int) -> Codes:
        """Adapting, with each word in the outer quarter of its range, so that sums carry."""
        least = self.high - self.high // 4
        sizes = self.rng.integers(least, self.high, (count, len(self.high)), endpoint=True)
        negative = (self.low < 0) & (self.rng.random(sizes.shape) < 0.5)
        return self._adapting(np.where(negative, -sizes, sizes))

    def varied(self, parents: Codes) -> Codes:
        """Each parent with a few signals or words drawn again, scaled, or moved by a little."""
        rng, count = self.rng, len(parents)
        signals = rng.random((count, len(self._sizes))) < rng.choice([0.06, 0.2], (count, 1))
        words = rng.random(parents.shape) < rng.choice([0.15, 0.5, 1, 1], (count, 1))
        shift = rng.integers(-3, 4, signals.shape)[:, self._owner]
        changes = [
            self.rough(count),
            (parents << shift.clip(0)) >> (-shift).clip(0),
            parents + (np.sign(shift) << rng.integers(0, self._bits[self._owner], parents.shape)),
            parents * (shift > 0) * -1,
        ]
        kind = rng.choice([0, 0, 0, 1, 1, 2, 3], signals.shape)[:, self._owner]
        rows = np.where(signals[:, self._owner] & words, np.choose(kind, changes), parents)
        return self._adapting(rows.clip(self.low, self.high))

    def each_zero(self, rows: Codes) -> Codes:
        """Each row once for each signal, with that one zero. `adapt` is among them."""
        others = self._owner != np.arange(len(self._sizes))[:, None]
        zeroed: Codes = (rows[:, None] * others).reshape(-1, len(self._owner))
        return zeroed

    def _words(self, top: Codes, bits: Codes, density: np.ndarray) -> Codes:
        """Of about `top` bits, of which the highest `bits` may be set."""
        top = np.where(self._counter, self._bits, top.clip(1, self._bits))[:, self._owner]
        bits = np.where(self._counter, 48, bits)[:, self._owner]
        noise = self.rng.integers(0, 1 << 62, top.shape)
        top = np.maximum(top - np.array([0, 0, 1, 2])[noise >> 60], 1)
        zeros = np.maximum(top - bits, 0)
        size = (noise & ((1 << (top - zeros)) - 1) | (bits < 48) << (top - zeros - 1)) << zeros
        size *= (noise >> 48 & 0x7FF) < 0x800 * density[:, self._owner]
        words: Codes = np.where((self.low < 0) & (noise >> 59 & 1 == 1), -size, size)
        return words

    def _adapting(self, rows: Codes) -> Codes:
        rows[:, self.adapt] = 1
        return rows
