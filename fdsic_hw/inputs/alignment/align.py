"""Delay, scale and DC offset of a capture, found from its training part alone."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import fft

from fdsic_hw.base.arrays import Samples, to_pairs
from fdsic_hw.inputs.fit.least_squares import SLIGHT_RIDGE, Equations
from fdsic_hw.inputs.fit.structure import Structure, TapLine
from fdsic_hw.inputs.likeness import power
from fdsic_hw.inputs.recording import BLOCK_SAMPLES, Pair

SEARCH_SAMPLES = 1 << 20
"""The correlation looks at this many samples at most."""
_AT_ONCE = 1 << 17
_FIT_SAMPLES = 1 << 15  # the window is placed on the last so many
# The presets hold unit power, and a little more, with peaks as high as OFDM's.
_HIGHEST_RMS = 1.1
_HIGHEST_PEAK = 3.75
# Windows that fit within this factor of the best (0.1 dB) are as good as the best.
_EQUAL_FIT = 10**0.01
# A delay that the wrapper can apply may cost this factor (0.3 dB), or a share of rx 80 dB down.
_CAUSAL_FIT, _EXACT_FIT = 10**0.03, 1e-8
# Late taps can foretell a narrow band, but only with large weights. In that comparison, weights
# with 100 times the energy of the echo count as much as all that the fit leaves.
_WEIGHT_COST = 0.01


class Peak(NamedTuple):
    lag: int
    correlation: float  # 0 to 1


def correlation_peak(tx: Samples, rx: Samples) -> Peak:
    """The lag of rx behind tx at which they are most alike, within half their length. It works in
    blocks: one transform of the whole would take more memory than all else but the signals."""
    sent, received, length = _centring(tx), _centring(rx), len(tx)
    size, reach = min(fft.next_fast_len(length + 1), _AT_ONCE), length // 2
    best, lag = 0.0, 0
    for first in range(-reach, reach + 1, size):
        total = np.zeros(2 * size, dtype=np.complex128)
        for start in range(0, length, size):
            if -2 * size < (at := start + first) < length:
                later = np.r_[np.zeros(max(-at, 0)), received(rx[max(at, 0) : at + 2 * size])]
                total += (
                    fft.fft(later, 2 * size) * fft.fft(sent(tx[start:][:size]), 2 * size).conj()
                )
        strength = np.abs(fft.ifft(total, overwrite_x=True)[: min(size, reach + 1 - first)])
        if strength.max() > best:
            best, lag = float(strength.max()), first + int(strength.argmax())
    blocks = ((sent(x), received(y)) for x, y in overlap(tx, rx, lag).blocks())
    energies = np.sum([[power(x) * len(x) for x in pair] for pair in blocks], axis=0)
    return Peak(lag, best / float(np.sqrt(energies.prod()))) if energies.all() else Peak(0, 0.0)


def _centring(samples: Samples) -> Callable[[Samples], Samples]:
    """What `centred` would make of a part of them."""
    blocks = [samples[i : i + BLOCK_SAMPLES] for i in range(0, len(samples), BLOCK_SAMPLES)]
    by = -math.frexp(max(np.abs(to_pairs(block)).max() for block in blocks))[1]
    mean = sum(shifted(block, by).sum() for block in blocks) / len(samples)
    return lambda part: shifted(part, by) - mean


def overlap(tx: Samples, rx: Samples, delay: int) -> Pair:
    """The samples that both signals hold, with rx advanced by `delay`."""
    tx, rx = tx[max(-delay, 0) :], rx[max(delay, 0) :]
    return Pair(tx, rx).part(0, min(len(tx), len(rx)))


def scale_shift(samples: Samples) -> int:
    """The power of two that brings a signal as close to unit power as the presets can hold."""
    blocks = [samples[i : i + BLOCK_SAMPLES] for i in range(0, len(samples), BLOCK_SAMPLES)]
    peak = max(float(np.abs(block).max()) for block in blocks)
    if not peak:
        return 0
    mean = sum((block / peak).sum() for block in blocks) / len(samples)
    energy = sum(np.sum(np.abs(block / peak - mean) ** 2) for block in blocks)
    rms = peak * float(np.sqrt(energy / len(samples))) or peak
    return int(np.floor(min(np.log2(_HIGHEST_RMS / rms), np.log2(_HIGHEST_PEAK / peak))))


def shifted(samples: Samples, by: int) -> Samples:
    """A copy, multiplied by 2^by."""
    scaled: Samples = np.ldexp(np.ascontiguousarray(samples).view(np.float64), by).view(complex)
    return scaled


def place_window(
    pair: Pair, shifts: tuple[int, int], taps: int, order: int, lag: int | None = None
) -> tuple[int, complex]:
    """How many taps to put ahead of the correlation peak, and the DC offset of rx, once the two
    signals are scaled by their `shifts`.

    `pair` is aligned on the peak, which lies at `lag`. Each window that holds the peak is fitted by
    least squares with a compact nonlinear model and a constant. The constant is the DC offset: the
    mean of rx would also hold what the channel makes of a mean in tx.

    The wrapper delays only tx. So a window that would start before a delay of 0 starts there, if
    it then fits about as well, as it does whenever the channel is causal.
    """
    scaled = Pair(*map(shifted, pair.part(-_FIT_SAMPLES, None), shifts))
    windows = _Windows(scaled, taps, order)
    errors, offsets = zip(*(windows.fit(ahead) for ahead in range(taps)), strict=True)
    # The middle of the equally good windows does not depend on noise, as the very best does.
    good = np.flatnonzero(np.array(errors) <= min(errors) * _EQUAL_FIT)
    ahead = int(good[len(good) // 2])
    if lag is None or ahead <= lag or lag < -taps:
        return ahead, offsets[ahead]

    # In a narrow band, even a causal channel can have its peak at a negative lag.
    causal = windows if lag >= 0 else _Windows(overlap(*scaled, -lag), taps, order)
    ridge = SLIGHT_RIDGE + _WEIGHT_COST * min(errors)
    allowed = (windows.fit(ahead, ridge)[0] + _EXACT_FIT) * _CAUSAL_FIT * windows.chance
    for tried in range(max(lag, 0), -1, -1):
        if causal.fit(tried, ridge)[0] <= allowed:
            return tried + min(lag, 0), causal.fit(tried)[1]
    return ahead, offsets[ahead]


class _Windows:
    """Least squares on any window of taps that holds the delay on which a pair is aligned."""

    def __init__(self, pair: Pair, taps: int, order: int) -> None:
        reach, orders = taps - 1, range(1, max(order, 5) + 1, 2)

        def basis(x: Samples) -> Samples:
            return np.array([x.conj(), *(x * np.abs(x) ** (p - 1) for p in orders)])

        # All terms of one tap lie together, so a window is a run of columns.
        self._taps, self._terms = taps, len(orders) + 1
        lines = [TapLine(k, [m]) for m in range(-reach, reach + 1) for k in range(self._terms)]
        structure = Structure([basis], lines, reach, reach, offset=True)
        columns = structure.columns(structure.terms(pair.tx))
        self._equations = Equations.on(columns, structure.explained(pair.rx))
        self._energy = float(np.var(pair.rx)) * self._equations.rows

    @property
    def chance(self) -> float:
        """The factor by which noise alone may set two windows' errors apart: three deviations."""
        weights = self._taps * self._terms
        return 1 + 3 * math.sqrt(2 * weights) / max(self._equations.rows - weights, 1)

    def fit(self, ahead: int, ridge: float = SLIGHT_RIDGE) -> tuple[float, complex]:
        """The share of rx that a window leaves, and its constant."""
        first = (self._taps - 1 - ahead) * self._terms
        used = [*range(first, first + self._taps * self._terms), self._equations.size - 1]
        weight = self._equations.solve(used, ridge)
        left = max(self._equations.left(used, weight), 0.0)
        return left / (self._energy or 1.0), complex(weight[-1])
