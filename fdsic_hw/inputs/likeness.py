"""How alike two stretches of signal are, and whether chance could explain it."""

from collections.abc import Callable

import numpy as np
import scipy  # it loads `signal` on first use, which takes a second
from numpy.typing import NDArray

from fdsic_hw.base.arrays import Floats, Samples
from fdsic_hw.inputs.recording import BLOCK_SAMPLES

CONVINCING = 20.0
"""Chance reaches this much `evidence` once in e^20 tries."""
_LEAST_SHARE = 1e-15
_PADDING = 4

View = Callable[[Samples], Samples]


def power(samples: Samples) -> float:
    return float(np.vdot(samples, samples).real) / max(len(samples), 1)


def centred(samples: Samples) -> Samples:
    """Without its mean, and scaled so that its squares neither overflow nor vanish."""
    parts = np.ascontiguousarray(samples).view(np.float64)
    scaled: Samples = np.ldexp(parts, -np.frexp(np.abs(parts).max())[1]).view(np.complex128)
    scaled -= scaled.mean()
    return scaled


def turns(samples: Samples) -> Samples:
    """x[n] conj(x[n-1]). A carrier offset only multiplies it by a constant."""
    samples = centred(samples)
    return centred(samples * np.roll(samples, 1).conj())


def spectrum(samples: Samples, size: int) -> Floats:
    """The power in each of so many bins, in the FFT's order and at no set scale."""
    pieces = samples[: len(samples) // size * size].reshape(-1, size)
    return np.asarray(np.sum(np.abs(scipy.fft.fft(pieces * np.hanning(size))) ** 2, axis=0))


def occupied(samples: Samples) -> float:
    """The share of the sample rate that a signal fills: its independent values per sample."""
    size = min(max(len(samples) // 8, 16), 1024, len(samples))
    density = spectrum(centred(samples), size)
    return max(float(density.sum() ** 2 / (size * np.sum(density**2) or 1.0)), 1 / size)


def evidence(unexplained: float, values: float) -> float:
    """Minus the log of the chance that one gain leaves only this share of so many independent
    values, if the two signals are unrelated."""
    return float(-max(values - 1, 0) * np.log(max(unexplained, _LEAST_SHARE)))


def clearly_better(correlation: float, other: float) -> bool:
    return correlation > 1.5 * other or 1 - other**2 > 2 * (1 - correlation**2) + 0.004


def sliding(probe: Samples, signal: Samples, view: View = centred) -> NDArray[np.float32]:
    """The correlation, 0 to 1, of `probe` with `signal` at each offset where it fits whole."""
    probe, size = view(probe), len(probe)
    found = np.zeros(max(len(signal) - size + 1, 0), dtype=np.float32)
    for start in range(0, len(found), BLOCK_SAMPLES):
        piece = view(signal[start : start + BLOCK_SAMPLES + size - 1])
        sums, squares = (np.r_[0, np.cumsum(x)] for x in (piece, piece.real**2 + piece.imag**2))
        energy = squares[size:] - squares[:-size] - np.abs(sums[size:] - sums[:-size]) ** 2 / size
        # In a silence the running sums hold nothing but their rounding.
        norm = np.sqrt(np.maximum(energy, 1e-10 * squares[-1]) * size * power(probe))
        strength = np.abs(scipy.signal.correlate(piece, probe, "valid", method="fft"))
        found[start : start + len(norm)] = strength / np.where(norm > 0, norm, np.inf)
    return found


def best_matches(correlations: NDArray[np.float32]) -> NDArray[np.bool_]:
    """Where a signal that repeats matches about as well as at its best."""
    best = float(correlations.max())
    least = max(0.9 * best, np.sqrt(max(1 - 1.5 * (1 - best**2) - 0.002, 0)))
    return correlations >= min(least, best)


def beat(tx: Samples, rx: Samples) -> tuple[float, float]:
    """The carrier offset, in cycles a sample, at which aligned signals are most alike; and their
    correlation there."""
    tx, rx = centred(tx), centred(rx)
    strength = np.abs(scipy.fft.fft(rx * tx.conj(), scipy.fft.next_fast_len(_PADDING * len(tx))))
    top = int(strength.argmax())
    before, peak, after = strength.take([top - 1, top, top + 1], mode="wrap")
    if not peak > (before + after) / 2:
        return 0.0, 0.0
    between = (after - before) / (2 * (2 * peak - before - after))
    height = peak + (after - before) * between / 4
    offset = ((top + between) / len(strength) + 0.5) % 1 - 0.5
    return float(offset), min(float(height / len(tx) / np.sqrt(power(tx) * power(rx))), 1.0)


def onset(samples: Samples) -> int:
    """Where a signal that starts with a silence, or with weak noise, begins."""
    size = 32
    if len(samples) < size:
        return 0
    pieces = samples[: len(samples) // size * size].reshape(-1, size)
    swings = np.ptp(pieces.real, axis=1) + np.ptp(pieces.imag, axis=1)
    return int(np.argmax(swings >= swings.mean() / 4)) * size
