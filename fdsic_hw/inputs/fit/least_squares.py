"""What the static fits share."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fdsic_hw.base.arrays import Samples

# A band-limited signal leaves some directions almost unexcited. A ridge 70 dB down keeps noise
# from giving them weights that no format could hold.
RIDGE = 1e-7
ROWS_AT_ONCE = 4096


def lagged(terms: Samples, taps: int) -> Samples:
    """Row k M + m is row k of `terms`, delayed by m. Its columns are the full delay lines."""
    windows = sliding_window_view(terms, taps, 1)
    return windows[:, :, ::-1].transpose(0, 2, 1).reshape(len(terms) * taps, -1)


def solve_normal(gram: Samples, target: Samples, ridge: float = 1e-10) -> Samples:
    """Least squares from the normal equations; `ridge` is relative to each column's power."""
    size = np.sqrt(np.diag(gram).real)
    size[size == 0] = 1.0
    balanced = gram / np.outer(size, size) + ridge * np.eye(len(size))
    solution: Samples = np.linalg.solve(balanced, target / size) / size
    return solution
