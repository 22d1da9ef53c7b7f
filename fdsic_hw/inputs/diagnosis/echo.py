"""A small static model of the path from tx to rx, to measure a recording against."""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fdsic_hw.base.arrays import Samples
from fdsic_hw.inputs.fit.least_squares import solve_normal
from fdsic_hw.inputs.likeness import power
from fdsic_hw.inputs.recording import Pair

REACH = 8
"""Linear taps on each side of the delay. The model reads so many more samples at each end of tx."""
_NONLINEAR_REACH = 1
_RIDGE = 1e-6


class Echo:
    """Linear taps, fewer for the image and for orders 3 and 5, and a constant."""

    def __init__(self, stretches: Sequence[Pair], extra: Sequence[Samples] = ()) -> None:
        """Each tx is `REACH` longer than its rx at both ends. `extra` are more regressors."""
        self._peak = max(float(np.abs(tx).max()) for tx, _ in stretches)
        rx = np.concatenate([rx for _, rx in stretches])
        columns = np.hstack([self._columns(tx) for tx, _ in stretches])
        columns = np.vstack([columns, np.ones(len(rx)), *extra])
        adjoint = columns.conj()
        self._weight = solve_normal(adjoint @ columns.T, adjoint @ rx, _RIDGE)
        left = power(rx - self._weight @ columns) * len(rx) / max(len(rx) - len(columns), 1)
        self.unexplained = left / (power(rx - rx.mean()) or np.nan)
        """The share of rx that it leaves."""

    @property
    def extra_weight(self) -> complex:
        """Of the last."""
        return complex(self._weight[-1])

    def linear(self, tx: Samples) -> Samples:
        return np.correlate(tx, self._weight[: 2 * REACH + 1].conj(), "valid")

    def __call__(self, tx: Samples) -> Samples:
        """Without the constant."""
        total, taps = self.linear(tx), 2 * _NONLINEAR_REACH + 1
        for i, term in enumerate(self._nonlinear(tx)):
            total += np.correlate(term, self._weight[2 * REACH + 1 + i * taps :][:taps].conj())
        return total

    def _nonlinear(self, tx: Samples) -> list[Samples]:
        tx = tx[REACH - _NONLINEAR_REACH : _NONLINEAR_REACH - REACH]
        # A polynomial runs away beyond the peaks that it was fitted to, so there the gain is held.
        envelope = np.minimum(tx.real**2 + tx.imag**2, self._peak**2)
        return [tx.conj(), tx * envelope, tx * envelope**2]

    def _columns(self, tx: Samples) -> Samples:
        rows = len(tx) - 2 * REACH
        return np.vstack([sliding_window_view(term, rows) for term in (tx, *self._nonlinear(tx))])
