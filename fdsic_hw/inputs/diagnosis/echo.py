"""A small static model of the path from tx to rx, to measure a recording against."""

from collections.abc import Sequence

import numpy as np

from fdsic_hw.base.arrays import Samples
from fdsic_hw.inputs.fit.bases import Amplifier
from fdsic_hw.inputs.fit.least_squares import Equations
from fdsic_hw.inputs.fit.structure import Structure
from fdsic_hw.inputs.likeness import power
from fdsic_hw.inputs.recording import Pair

REACH = 8
"""Linear taps on each side of the delay. The model reads so many more samples at each end of tx."""
_WINDOWS = [range(REACH, -REACH - 1, -1), *[range(1, -2, -1)] * 3]
_RIDGE = 1e-6


class Echo:
    """Linear taps, fewer for the image and for orders 3 and 5, and a constant."""

    def __init__(self, stretches: Sequence[Pair], extra: Sequence[Samples] = ()) -> None:
        """Each tx is `REACH` longer than its rx at both ends. `extra` are more regressors."""
        peak = max(float(np.abs(tx).max()) for tx, _ in stretches)
        self._structure = whole = Structure.of(Amplifier(3, peak=peak), _WINDOWS, offset=True)
        rx = np.concatenate([rx for _, rx in stretches])
        columns = np.hstack([whole.columns(whole.terms(tx)) for tx, _ in stretches])
        columns = np.vstack([columns, *extra])
        self._weight = Equations.on(columns, rx, apart=True).solve(ridge=_RIDGE)
        left = power(rx - self._weight @ columns) * len(rx) / max(len(rx) - len(columns), 1)
        self.unexplained = left / (power(rx - rx.mean()) or np.nan)
        """The share of rx that it leaves."""

    @property
    def extra_weight(self) -> complex:
        """Of the last."""
        return complex(self._weight[-1])

    def linear(self, tx: Samples) -> Samples:
        return Structure.of(np.atleast_2d, _WINDOWS[:1]).predict(self._weight, tx)

    def __call__(self, tx: Samples) -> Samples:
        """Without the constant."""
        return self._structure.predict(self._weight, tx)
