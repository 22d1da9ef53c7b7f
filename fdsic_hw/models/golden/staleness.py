"""What an adapting canceller leaves when it is not allowed to predict noise.

Noise in the signal's own band is alike from one sample to the next. A fast update then takes a part
of it out, and of a far-end signal just the same, so its residual flatters it. Weights that are a
few correlation times old know nothing of the present noise, and have hardly missed any drift.
"""

from typing import NamedTuple

import numpy as np
import scipy  # it loads `signal` on first use, which takes a second

from fdsic_hw.base.arrays import Samples, by_antenna
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.models.golden.base import Golden

_CORRELATION_TIMES = 4  # 97 % of a flat band's squared correlation lies within them
_SEGMENT = 1024
_SPECTRUM_SAMPLES = 1 << 16
_LEAST_BLOCK = 8
_MOST_BLOCKS = 400
_PARTS = 8


class Energies(NamedTuple):
    """Of the residuals of all receivers, over the same samples."""

    fresh: float  # as the canceller gives it
    stale: float  # from weights that are between one gap and one block more old
    drift: float  # how much of `stale` is due to the age of the weights, judged by older ones
    frozen: float  # from the weights that it started with

    @property
    def predicted(self) -> float:
        """The energy of the noise that the fresh weights take out."""
        return self.stale - self.drift - self.fresh


def gap_of(tx: Samples) -> int:
    """The age, in samples, at which weights have forgotten noise that has the band of `tx`."""
    tx = by_antenna(tx)[0, -_SPECTRUM_SAMPLES:]
    _, density = scipy.signal.welch(tx, nperseg=min(_SEGMENT, len(tx) // 8), return_onesided=False)
    band = density.sum() ** 2 / (len(density) * np.sum(density**2) or 1.0)
    return round(_CORRELATION_TIMES / max(band, 1 / len(density)))


def residual_energies(golden: Golden, pair: Pair, gap: int, calm: bool = False) -> Energies | None:
    """Adapt over `pair`, and measure near its end. None if it is too short for that.

    `calm` leaves out the quarter with the largest errors, so that no single peak decides.
    """
    block = max(gap, _LEAST_BLOCK)
    blocks = min((len(pair.tx) - gap) // block, _MOST_BLOCKS)
    if blocks < 2:
        return None
    first = len(pair.tx) - gap - blocks * block
    frozen = golden.copy().process(pair, adapt=False)[first:]
    golden.process(pair.part(0, first), adapt=True)
    pair = pair.part(first, None)
    fresh, stale, staler, _ = estimates = np.array([*np.zeros((3, *frozen.shape)), frozen])
    for start in range(0, len(pair.tx), block):
        ahead = golden.copy().process(pair.part(start, start + gap + 2 * block), adapt=False)
        stale[start + gap :][:block], staler[start + gap + block :][:block] = (
            ahead[gap:][:block],
            ahead[gap + block :],
        )
        fresh[start:][:block] = golden.process(pair.part(start, start + block), adapt=True)
    with np.errstate(all="ignore"):  # it may diverge
        misses = (pair.rx - estimates)[:, gap + block :].reshape(len(estimates), -1)
        parts = np.array_split(misses.real**2 + misses.imag**2, _PARTS, axis=1)
        sums = sorted((part.sum(axis=1) for part in parts), key=lambda energies: energies[1])
        now, old, older, still = np.sum(sums[: _PARTS * 3 // 4 if calm else None], axis=0).tolist()
    # A drift's share grows in proportion to the age.
    return Energies(now, old, max(older - old, 0.0) * (gap + block / 2) / block, still)
