"""Names for the kinds of array that travel between the layers."""

import numpy as np
from numpy.typing import NDArray

Codes = NDArray[np.int64]
"""Fixed-point words as integers. A complex signal has a last axis of two: real, imaginary."""

Floats = NDArray[np.float64]
Samples = NDArray[np.complex128]


def to_pairs(values: Samples) -> Floats:
    """A view of `values`, if those are contiguous."""
    return np.ascontiguousarray(values, dtype=np.complex128)[..., None].view(np.float64)


def from_pairs(pairs: Floats) -> Samples:
    return np.ascontiguousarray(pairs, dtype=np.float64).view(np.complex128)[..., 0]
