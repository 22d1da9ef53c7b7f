"""A signal between its samples."""

import numpy as np
import scipy

from fdsic_hw.base.arrays import Floats, Samples

MARGIN = 32
"""The interpolator reads this many samples on each side."""
_KAISER_BETA = 8.0


def kernel(fraction: float) -> Floats:
    """A windowed sinc."""
    time = np.arange(-MARGIN, MARGIN + 1) - fraction
    i0 = scipy.special.i0
    window = i0(_KAISER_BETA * np.sqrt(1 - (time / (MARGIN + 1)) ** 2)) / i0(_KAISER_BETA)
    taps: Floats = np.sinc(time) * window
    return taps


def advance(samples: Samples, fraction: float) -> Samples:
    """x(n + fraction), for all n but the first and the last `MARGIN`. |fraction| is at most 1."""
    if not fraction:
        return samples[MARGIN:-MARGIN]
    return np.correlate(samples, kernel(fraction).astype(np.complex128), "valid")
