"""An endless OFDM signal: QPSK on some carriers, a cyclic prefix, unit power."""

import numpy as np

from fdsic_hw.base.arrays import Codes, Samples


def around_dc(count: int) -> Codes:
    """So many carriers, as FFT bins. DC itself stays empty."""
    carriers: Codes = np.r_[-(count // 2) : 0, 1 : count - count // 2 + 1]
    return carriers


class Ofdm:
    def __init__(self, rng: np.random.Generator, size: int, carriers: Codes, prefix: int) -> None:
        self._rng = rng
        self._size = size
        self._prefix = prefix
        self._carriers = carriers
        self._pending: Samples = np.zeros(0, dtype=np.complex128)

    def take(self, count: int) -> Samples:
        """The next samples. They do not depend on how the signal is cut into pieces."""
        missing = max(count - len(self._pending), 0)
        symbols = -(-missing // (self._size + self._prefix))
        samples = np.concatenate([self._pending, self._symbols(symbols)])
        self._pending = samples[count:]
        return samples[:count]

    def _symbols(self, count: int) -> Samples:
        signs = np.where(self._rng.random((count, len(self._carriers), 2)) < 0.5, -1.0, 1.0)
        spectrum = np.zeros((count, self._size), dtype=np.complex128)
        spectrum[:, self._carriers] = signs[..., 0] + 1j * signs[..., 1]
        body = np.fft.ifft(spectrum) * (self._size / np.sqrt(2 * len(self._carriers)))
        symbols: Samples = np.hstack([body[:, self._size - self._prefix :], body])
        return symbols.ravel()
