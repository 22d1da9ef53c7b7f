"""Least squares, from normal equations that are summed in constant memory."""

from collections.abc import Iterable, Sequence
from typing import Self

import numpy as np

from fdsic_hw.base.arrays import Floats, Samples
from fdsic_hw.inputs.fit.structure import Structure
from fdsic_hw.inputs.recording import Pair

# A band-limited signal leaves some directions almost unexcited. A ridge 70 dB down keeps noise
# from giving them weights that no format could hold. It is relative to each column's power.
RIDGE = 1e-7
SLIGHT_RIDGE = 1e-10
LEAST_SHARE = 1e-12  # of rx that a fit is said to leave


class Equations:
    """The inner products of `size` columns, and then of the targets, of which rx is the last.
    Any part of the columns can be fitted: `used` lists them, and by default they all are."""

    def __init__(self, size: int, targets: int = 1) -> None:
        self.gram: Samples = np.zeros((size + targets,) * 2, dtype=np.complex128)
        self.size, self.rows = size, 0

    @classmethod
    def of(cls, structure: Structure, blocks: Iterable[Pair], apart: bool = False) -> Self:
        """Of one unbroken signal."""
        found = cls(sum(len(line.taps) for line in structure.lines) + structure.offset)
        for tx, rx in structure.stretches(blocks):
            found.add(structure.columns(structure.terms(tx)), structure.explained(rx), apart=apart)
        return found

    @classmethod
    def on(cls, columns: Samples, *targets: Samples, apart: bool = False) -> Self:
        """Of columns that are at hand."""
        return cls(len(columns), len(targets)).add(columns, *targets, apart=apart)

    def add(self, columns: Samples, *targets: Samples, apart: bool = False) -> Self:
        """With `apart`, a single target is multiplied by itself. That changes only the last bits
        of the sums, and the vector sets of some stored specs depend on those."""
        if apart:
            [rx], adjoint = targets, columns.conj()
            side = (adjoint @ rx)[:, None]
            self.gram += np.block([[adjoint @ columns.T, side], [side.conj().T, np.vdot(rx, rx)]])
        else:
            joined = np.vstack([columns, *targets])
            self.gram += joined.conj() @ joined.T
        self.rows += columns.shape[1]
        return self

    def add_rows(self, signals: Sequence[Samples]) -> Self:
        """The columns and then the targets. A real matrix times its own transpose takes half the
        work of `add`, and gives other last bits."""
        count, parts = len(signals), np.empty((2, len(signals), len(signals[0])))
        for real, imaginary, signal in zip(*parts, signals, strict=True):
            real[:], imaginary[:] = signal.real, signal.imag
        stacked = parts.reshape(2 * count, -1)
        (rr, ri), (ir, ii) = (stacked @ stacked.T).reshape(2, count, 2, count).swapaxes(1, 2)
        self.gram += rr + ii + 1j * (ri - ir)
        self.rows += parts.shape[2]
        return self

    def solve(
        self, used: Sequence[int] | None = None, ridge: float | Floats = RIDGE, target: int = -1
    ) -> Samples:
        used = range(self.size) if used is None else used
        balanced, scale = self._balanced(used, ridge)
        weight: Samples = np.linalg.solve(balanced, self.gram[used, target] / scale) / scale
        return weight

    def solve_each(self, used: Sequence[int] | None = None) -> Samples:
        """A column of weights for each target."""
        targets = range(self.size, len(self.gram))
        return np.column_stack([self.solve(used, target=target) for target in targets])

    def ranked(self, used: Sequence[int]) -> tuple[Samples, Floats]:
        """The weights, and for each what the error would grow by without it."""
        balanced, scale = self._balanced(used, RIDGE)
        inverse = np.linalg.inv(balanced)
        weight: Samples = inverse @ (self.gram[used, -1] / scale)
        return weight / scale, np.abs(weight) ** 2 / np.diag(inverse).real

    def pruned(
        self, used: Sequence[int], spare: Sequence[int], least: float, ridge: float
    ) -> list[int]:
        """`used`, less those of `spare` that save less energy than `least`. The weakest goes
        first, and the others then make up for it."""
        balanced, scale = self._balanced(used, ridge)
        inverse = np.linalg.inv(balanced)
        weight = inverse @ (self.gram[used, -1] / scale)
        open_, kept = np.isin(used, spare), np.ones(len(used), dtype=bool)
        while (places := np.flatnonzero(open_ & kept)).size:
            worth = np.abs(weight[places]) ** 2 / np.abs(inverse[places, places])
            if worth.min() >= least:
                break
            weakest = places[worth.argmin()]
            shift = inverse[:, weakest] / inverse[weakest, weakest]
            weight, inverse = (
                weight - shift * weight[weakest],
                inverse - np.outer(shift, inverse[weakest]),
            )
            kept[weakest] = False
        return [column for column, keep in zip(used, kept, strict=True) if keep]

    def left(self, used: Sequence[int], weight: Samples) -> float:
        """The energy of rx that its own solution leaves, with the ridge's penalty."""
        return float((self.gram[-1, -1] - self.gram[-1, used] @ weight).real)

    def share_left(self, used: Sequence[int], weight: Samples) -> float:
        """The share of rx that any weights leave, such as those fitted to other samples."""
        miss, both = np.r_[-weight, 1], np.ix_([*used, -1], [*used, -1])
        return float((miss.conj() @ self.gram[both] @ miss).real / self.gram[-1, -1].real)

    def unseen(self, weights: int) -> float:
        """How much more a fit of so many weights leaves of samples that it was not fitted to."""
        return (self.rows + weights) / max(self.rows - weights, 1)

    def _balanced(self, used: Sequence[int], ridge: float | Floats) -> tuple[Samples, Floats]:
        gram = self.gram[np.ix_(used, used)]
        scale = np.sqrt(np.diag(gram).real)
        scale[scale == 0] = 1.0
        balanced: Samples = gram / np.outer(scale, scale) + ridge * np.eye(len(scale))
        return balanced, scale
