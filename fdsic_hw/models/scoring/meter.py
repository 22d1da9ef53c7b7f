"""Cancellation, learning curves and spectra, gathered block by block in constant memory."""

import numpy as np

from fdsic_hw.base.arrays import Floats, Samples, to_pairs
from fdsic_hw.inputs.likeness import spectrum

_CURVE_POINTS = 100
_LEAST_WINDOW = 32
_SPECTRUM_SAMPLES = 1 << 16
# Weights for a channel that is no longer there leave twice the received energy. Only an unstable
# update leaves more.
_LOUDER = 2.0
_LOUDER_IN_A_WINDOW = 10.0
_BINS, _LEAST_BINS, _LEAST_SEGMENTS = 64, 8, 32
_LOUDER_IN_A_BAND_DB = 1.0
_NO_LOUDER = 1.1  # for a datapath whose golden model does cancel


def energy(samples: Samples) -> float:
    with np.errstate(all="ignore"):
        return float(np.sum(samples.real**2 + samples.imag**2))


def cancellation_db(target: Floats | float, residual: Floats | float) -> Floats:
    """From two energies. A run that diverged gives NaN or minus infinity."""
    with np.errstate(all="ignore"):
        return np.asarray(10 * np.log10(np.divide(target, residual)))


def fixed_cancellation_db(
    target: Floats | float, miss: Floats | float, residual: Floats | float
) -> Floats:
    """The datapath is charged the larger of two errors: its residual, and what its estimate leaves
    of the unquantised target. A residual that clips, wraps or rounds to zero cannot flatter it."""
    return cancellation_db(target, np.maximum(miss, residual))


class Meter:
    def __init__(self, samples: int) -> None:
        self.window = max(-(-samples // _CURVE_POINTS), _LEAST_WINDOW)
        self._energies = np.zeros((5, -(-samples // self.window)))
        self._tail: list[tuple[Samples, Samples, Samples]] = []
        self.samples = 0

    def add(
        self, target: Samples, golden: Samples, miss: Samples, residual: Samples, received: Samples
    ) -> None:
        """The three errors are as `scores` gives them. `received` is what the canceller
        would pass on if it estimated nothing."""
        if not len(target):
            return
        signals = target, golden, miss, residual, received
        first, begun = divmod(self.samples, self.window)
        starts = np.maximum(np.arange(-begun, len(target), self.window), 0)  # of the windows
        for total, signal in zip(self._energies, signals, strict=True):
            with np.errstate(all="ignore"):
                squares = np.square(to_pairs(signal).ravel())
                total[first : first + len(starts)] += np.add.reduceat(squares, 2 * starts)
        self._tail.append((target, golden, residual))
        while sum(len(block[0]) for block in self._tail[1:]) >= _SPECTRUM_SAMPLES:
            del self._tail[0]
        self.samples += len(target)

    @property
    def golden_db(self) -> float:
        return float(self._cancellation(self._energies.sum(axis=1))[0])

    @property
    def fixed_db(self) -> float:
        return float(self._cancellation(self._energies.sum(axis=1))[1])

    def diverged(self) -> tuple[bool, bool]:
        """Whether the golden model, and the datapath, made the received signal louder."""
        _, golden, miss, residual, received = self._energies
        loudest = _LOUDER_IN_A_WINDOW * np.maximum(received, received.mean())
        first, second = (
            not (error.sum() <= _LOUDER * received.sum() and (error <= loudest).all())
            for error in (golden, np.maximum(miss, residual))
        )
        lost = np.maximum(miss, residual).sum() > _NO_LOUDER * received.sum() > 2 * golden.sum()
        return first, second or bool(lost)

    def curves(self) -> tuple[Floats, Floats, Floats]:
        """The end of each window, and golden and fixed cancellation within it."""
        ends = np.minimum((1.0 + np.arange(self._energies.shape[1])) * self.window, self.samples)
        return ends, *self._cancellation(self._energies)

    def tails(self) -> tuple[Samples, Samples, Samples]:
        """The last samples of the target, the golden residual and the fixed-point residual."""
        target, golden, residual = np.hstack(self._tail)[:, -_SPECTRUM_SAMPLES:]
        return target, golden, residual

    def louder_band(self) -> tuple[float, float] | None:
        """Where the datapath's residual most exceeds the target, in cycles a sample, and by how
        many dB; if it does anywhere."""
        target, _, residual = self.tails()
        size = min(_BINS, len(target) // _LEAST_SEGMENTS)
        if size < _LEAST_BINS:
            return None
        excess = cancellation_db(spectrum(residual, size), spectrum(target, size))
        top = int(np.nan_to_num(excess).argmax())
        found = float(np.fft.fftfreq(size)[top]), float(excess[top])
        return found if _LOUDER_IN_A_BAND_DB < found[1] < np.inf else None

    @staticmethod
    def _cancellation(energies: Floats) -> tuple[Floats, Floats]:
        target, golden, miss, residual, _ = energies
        return cancellation_db(target, golden), fixed_cancellation_db(target, miss, residual)
