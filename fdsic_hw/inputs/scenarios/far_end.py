"""The signal of the radio at the other end of the link."""

import numpy as np
import scipy  # it loads `signal` on first use, which takes a second

from fdsic_hw.base.arrays import Codes, Samples, from_pairs
from fdsic_hw.inputs.synthetic.ofdm import Ofdm

FFT_SIZE, PREFIX = 256, 18
_SPECTRUM_SAMPLES = 1 << 16


def band_of(tx: Samples) -> Codes:
    """The far end's carriers, as FFT bins: those within 6 dB of the level at which tx's power lies.

    Full duplex means one band for both directions.
    """
    tx = tx[-_SPECTRUM_SAMPLES:]
    segment = min(FFT_SIZE, len(tx))
    _, density = scipy.signal.welch(
        tx, nperseg=segment, nfft=FFT_SIZE, detrend=False, return_onesided=False
    )
    return np.flatnonzero(density >= np.sum(density**2) / np.sum(density) / 4)


class White:
    """Gaussian noise of unit power."""

    def __init__(self, rng: np.random.Generator) -> None:
        self._rng = rng

    def take(self, count: int) -> Samples:
        samples: Samples = from_pairs(self._rng.standard_normal((count, 2))) / np.sqrt(2)
        return samples


def far_end(rng: np.random.Generator, carriers: Codes | None) -> Ofdm | White:
    """Of unit power; white without `carriers`. Its first symbol starts at its first sample."""
    return White(rng) if carriers is None else Ofdm(rng, FFT_SIZE, carriers, PREFIX)
