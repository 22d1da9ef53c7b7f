"""Names for the kinds of array that travel between the layers."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Codes = NDArray[np.int64]
"""Fixed-point words as integers. A complex signal has a last axis of two: real, imaginary."""

Floats = NDArray[np.float64]
Samples = NDArray[np.complex128]
"""A signal of one antenna is a vector. That of several has a column for each."""
Offsets = complex | Samples
"""One for each receiver, or one for all."""


def to_pairs(values: Samples) -> Floats:
    """A view of `values`, if those are contiguous."""
    return np.ascontiguousarray(values, dtype=np.complex128)[..., None].view(np.float64)


def from_pairs(pairs: Floats) -> Samples:
    return np.ascontiguousarray(pairs, dtype=np.float64).view(np.complex128)[..., 0]


def by_antenna(signal: NDArray[Any]) -> NDArray[Any]:
    """A view with a row for each antenna, however many there are."""
    return signal[None] if signal.ndim == 1 else signal.T


def from_antennas(signals: Sequence[NDArray[Any]] | NDArray[Any]) -> NDArray[Any]:
    return signals[0] if len(signals) == 1 else np.stack(list(signals), axis=1)


def one_for_each(values: Sequence[Any] | NDArray[Any]) -> Any:
    """A value for each antenna, as it multiplies or shifts their signal."""
    return values[0] if len(values) == 1 else np.array(values)
