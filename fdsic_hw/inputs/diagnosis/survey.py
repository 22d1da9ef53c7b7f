"""What static models of other sizes reach on the training part."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fdsic_hw.base.arrays import Floats, Samples
from fdsic_hw.inputs.fit.least_squares import RIDGE, solve_normal
from fdsic_hw.inputs.interpolate import MARGIN, advance, kernel
from fdsic_hw.inputs.likeness import centred, power
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.spec.parse import MAX_ORDER, MAX_TAPS

LINEAR = 0
"""As an order: not even the mixer's image."""
_SAMPLES = 4096
_STRETCHES = 8
_ROWS_PER_TAP = 20
_LEAST_SHARE = 1e-12
_EQUAL_FIT = 10**0.01
_RESPONSE_MARGIN = 16
_RESPONSE_ROUNDS = 12
_IMAGE_ROUNDS = 3
_LARGEST_IMAGE = 0.5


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
        self._found: dict[tuple[int, int], float] = {}

        tx = tx / (np.abs(tx).max() or 1.0)
        self._peak = int(np.abs(self._lagged(tx, 0, taps).conj() @ self._target).argmax())
        self._tx, image = tx, 0j
        for _ in range(_IMAGE_ROUNDS):
            image += self._image_step(image, taps)
            image *= abs(image) < _LARGEST_IMAGE
        self._terms = self._amplifier(image)

    def cancellation(self, taps: int, order: int, fraction: float = 0.0) -> float:
        """In dB, with the window at its best place, and rx advanced by `fraction`."""
        if fraction:
            return -10 * float(np.log10(self._shares(taps, order, np.array([fraction]))[0]))
        if (taps, order) not in self._found:
            share = self._shares(taps, order, np.zeros(1))[0]
            self._found[taps, order] = -10 * float(np.log10(share))
        return self._found[taps, order]

    def best_fraction(self, taps: int, order: int) -> float:
        """The advance of rx, -0.5 to 0.5 in steps of 1/256, that suits a model of this size."""
        coarse = np.arange(-8, 9) / 16
        shares = self._shares(taps, order, coarse)
        fine = np.clip(coarse[shares.argmin()] + np.arange(-8, 9) / 256, -0.5, 0.5)
        finer = self._shares(taps, order, fine)
        return float(fine[finer.argmin()]) if finer.min() * _EQUAL_FIT < shares[8] else 0.0

    def response(self, taps: int) -> tuple[range, Samples]:
        """The linear taps at some lags around the first `taps`, relative to the largest."""
        margin = min(_RESPONSE_MARGIN, self.most_taps)
        linear = self._columns(1, -margin, taps + 2 * margin)
        others = self._columns(4, 0, taps)[taps:-1]
        # Without its linear part, distortion leaves the taps as tx meets them at its own power.
        others = others - self._solve(linear, others.T).T @ linear
        rest = self._target - self._solve(others, self._target) @ others
        gram, side = linear.conj() @ linear.T, linear.conj() @ rest
        weight = solve_normal(gram, side, RIDGE)
        noise = max(power(rest - weight @ linear), _LEAST_SHARE * power(rest))
        # Outside tx's band the taps are free. Drawing each towards the size of its neighbours
        # keeps noise out of them, and leads to a short response where one fits.
        spread = np.full(len(weight), power(rest) / (power(self._tx) or 1.0) / len(weight))
        for _ in range(_RESPONSE_ROUNDS):
            weight = solve_normal(gram + np.diag(noise / (spread + 1e-30)), side)
            spread[:-1] = np.convolve(np.abs(weight[:-1]) ** 2, [0.25, 0.5, 0.25], "same")
        weight = weight[:-1]
        return range(-margin, taps + margin), weight / (np.abs(weight).max() or 1.0)

    def _shares(self, taps: int, order: int, fractions: Floats) -> Floats:
        """What is left of rx at each advance, as it would be on samples that were not fitted."""
        first = self._edge - MARGIN
        targets = np.array([advance(self._rx, f)[first:][: self._rows] for f in fractions]).T
        wide = self._columns(1, self._peak - taps + 1, 2 * taps - 1)
        gram, sides = wide.conj() @ wide.T, wide.conj() @ targets
        explained = []
        for start in range(taps):
            used = np.r_[start : start + taps, len(wide) - 1]
            fit = _solve_each(gram[np.ix_(used, used)], sides[used], RIDGE)
            explained.append(np.sum(sides[used].conj() * fit, axis=0).real)
        starts, shares = np.argmax(explained, axis=0), np.ones(len(fractions))
        for start in np.unique(starts).tolist():
            columns = self._columns((order + 3) // 2, self._peak - taps + 1 + start, taps)
            if order == LINEAR:
                columns[:-1] = self._lagged(self._tx, self._peak - taps + 1 + start, taps)
            target = targets[:, starts == start]
            left = np.var(target - columns.T @ self._solve(columns, target), axis=0)
            unseen = (self._rows + len(columns)) / max(self._rows - len(columns), 1)
            shares[starts == start] = unseen * left / np.maximum(target.var(axis=0), 1e-300)
        # The interpolator loses a little white noise at the edge of the band. That is no gain.
        passed = np.array([np.sum(kernel(fraction) ** 2) for fraction in fractions])
        return np.maximum(shares / passed, _LEAST_SHARE)

    def _image_step(self, image: complex, taps: int) -> complex:
        """Gauss-Newton on the mixer's K in x + K conj(x), at order 5."""

        def basis(image: complex) -> Samples:
            direct, _, third, fifth, *_ = self._amplifier(image)
            return np.vstack([self._lagged(term, 0, taps) for term in (direct, third, fifth)])

        columns = np.vstack([basis(image), np.ones(self._rows)])
        weight = self._solve(columns, self._target)[:-1]
        real, imaginary = (weight @ (basis(image + by) - columns[:-1]) for by in (1e-6, 1e-6j))
        slopes = np.array([real - 1j * imaginary, real + 1j * imaginary]) / 2e-6  # along K, conj(K)
        return complex(self._solve(np.vstack([slopes, columns]), self._target)[0])

    def _amplifier(self, image: complex) -> list[Samples]:
        mixed = self._tx + image * self._tx.conj()
        envelope = mixed.real**2 + mixed.imag**2
        return [mixed, mixed.conj(), *(mixed * envelope**k for k in range(1, MAX_ORDER // 2 + 1))]

    def _lagged(self, term: Samples, first: int, taps: int) -> Samples:
        """A row for each lag from `first` on."""
        last = self._edge - first
        return sliding_window_view(term, self._rows)[last - taps + 1 : last + 1][::-1]

    def _columns(self, terms: int, first: int, taps: int) -> Samples:
        """The lags of the first `terms`, then a constant."""
        lagged = [self._lagged(term, first, taps) for term in self._terms[:terms]]
        return np.vstack([*lagged, np.ones(self._rows)])

    @staticmethod
    def _solve(columns: Samples, target: Samples, ridge: float = RIDGE) -> Samples:
        adjoint = columns.conj()
        return _solve_each(adjoint @ columns.T, adjoint @ target, ridge)


def _solve_each(gram: Samples, sides: Samples, ridge: float) -> Samples:
    if sides.ndim == 1:
        return solve_normal(gram, sides, ridge)
    return np.column_stack([solve_normal(gram, side, ridge) for side in sides.T])
