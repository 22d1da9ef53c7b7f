"""What static models of other sizes reach on the training part."""

from collections.abc import Sequence

import numpy as np

from fdsic_hw.base.arrays import Floats, Samples
from fdsic_hw.inputs.fit.bases import DIRECT, THIRD, Amplifier
from fdsic_hw.inputs.fit.least_squares import LEAST_SHARE, Equations
from fdsic_hw.inputs.fit.structure import Structure, TapLine
from fdsic_hw.inputs.interpolate import MARGIN, advance, kernel
from fdsic_hw.inputs.likeness import centred
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.spec.block import MAX_TAPS

LINEAR = 0
"""As an order: not even the mixer's image."""
_SAMPLES = 4096
_STRETCHES = 8
_ROWS_PER_TAP = 20
_EQUAL_FIT = 10**0.01
_IMAGE_ROUNDS = 3
_LARGEST_IMAGE = 0.5
_FIFTH = THIRD + 1


class Survey:
    """Least-squares fits of a mixer with an image, an amplifier of odd orders, and taps."""

    def __init__(self, training: Pair, taps: int) -> None:
        """The strongest path lies among the first `taps` lags of `training`."""
        ends = range(len(training.tx), 0, -_SAMPLES)[:_STRETCHES]
        stretches = [training.part(max(end - _SAMPLES, 0), end) for end in ends]
        stretches = [s for s in stretches if len(s.tx) == len(stretches[0].tx)]
        levels = np.array([np.abs(s.tx - s.tx.mean()).mean() for s in stretches])
        tx, rx = stretches[int(np.argmax(levels >= levels.max() / 2))]  # the last that is not quiet
        self._rx = centred(rx)
        self.most_taps = max(min(len(tx) // _ROWS_PER_TAP, MAX_TAPS), taps)
        self._edge = max(MARGIN, self.most_taps + taps)
        self._rows = len(tx) - 2 * self._edge
        self._target = self._rx[self._edge : -self._edge]
        self._found: dict[tuple[int, int, float], float] = {}

        self._tx, self._image = tx / (np.abs(tx).max() or 1.0), 0j
        self._peak = int(
            np.abs(self._columns([DIRECT], 0, taps)[:-1].conj() @ self._target).argmax()
        )
        for _ in range(_IMAGE_ROUNDS):
            self._image += self._image_step(taps)
            self._image *= abs(self._image) < _LARGEST_IMAGE

    def cancellation(self, taps: int, order: int, fraction: float = 0.0) -> float:
        """In dB, with the window at its best place, and rx advanced by `fraction`."""
        if (taps, order, fraction) not in self._found:
            share = self._shares(taps, order, np.array([fraction]))[0]
            self._found[taps, order, fraction] = -10 * float(np.log10(share))
        return self._found[taps, order, fraction]

    def best_fraction(self, taps: int, order: int) -> float:
        """The advance of rx, -0.5 to 0.5 in steps of 1/256, that suits a model of this size."""
        coarse = np.arange(-8, 9) / 16
        shares = self._shares(taps, order, coarse)
        fine = np.clip(coarse[shares.argmin()] + np.arange(-8, 9) / 256, -0.5, 0.5)
        finer = self._shares(taps, order, fine)
        return float(fine[finer.argmin()]) if finer.min() * _EQUAL_FIT < shares[8] else 0.0

    def _shares(self, taps: int, order: int, fractions: Floats) -> Floats:
        """What is left of rx at each advance, as it would be on samples that were not fitted."""
        first = self._edge - MARGIN
        targets = np.array([advance(self._rx, f)[first:][: self._rows] for f in fractions])
        wide = Equations.on(self._columns([DIRECT], self._peak - taps + 1, 2 * taps - 1), *targets)
        explained = []
        for start in range(taps):
            used = [*range(start, start + taps), wide.size - 1]
            sides = wide.gram[used, wide.size :]
            explained.append(np.sum(sides.conj() * wide.solve_each(used), axis=0).real)
        starts, shares = np.argmax(explained, axis=0), np.ones(len(fractions))
        terms, image = range((order + 3) // 2), self._image * (order != LINEAR)
        for start in np.unique(starts).tolist():
            columns = self._columns(terms, self._peak - taps + 1 + start, taps, image)
            equations = Equations.on(columns, *(target := targets[starts == start]))
            left = np.var(target - equations.solve_each().T @ columns, axis=1)
            left *= equations.unseen(len(columns))
            shares[starts == start] = left / np.maximum(target.var(axis=1), 1e-300)
        # The interpolator loses a little white noise at the edge of the band. That is no gain.
        passed = np.array([np.sum(kernel(fraction) ** 2) for fraction in fractions])
        return np.maximum(shares / passed, LEAST_SHARE)

    def _image_step(self, taps: int) -> complex:
        """Gauss-Newton on the mixer's K in x + K conj(x), at order 5."""
        columns, *moved = (
            self._columns([DIRECT, THIRD, _FIFTH], 0, taps, self._image + by)
            for by in (0, 1e-6, 1e-6j)
        )
        weight = Equations.on(columns, self._target).solve()
        real, imaginary = (weight @ (other - columns) for other in moved)
        slopes = np.array([real - 1j * imaginary, real + 1j * imaginary]) / 2e-6  # along K, conj(K)
        return complex(Equations.on(np.vstack([slopes, columns]), self._target).solve()[0])

    def _columns(
        self, terms: Sequence[int], first: int, taps: int, image: complex | None = None
    ) -> Samples:
        """The taps of each term from `first` on, then a constant. By default K is as fitted."""
        basis = Amplifier(max(terms) or 1, self._image if image is None else image)
        lines = [TapLine(term, range(first, first + taps)) for term in terms]
        structure = Structure([basis], lines, self._edge, self._edge, offset=True)
        return structure.columns(structure.terms(self._tx))
