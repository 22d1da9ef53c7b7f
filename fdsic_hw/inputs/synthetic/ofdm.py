"""An endless OFDM signal: QPSK on some carriers, a cyclic prefix, unit power."""

import numpy as np

from fdsic_hw.base.arrays import Codes, Samples, from_pairs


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
        left, period = len(self._pending), self._size + self._prefix
        symbols = -(-max(count - left, 0) // period)
        samples = np.empty(left + symbols * period, dtype=np.complex128)
        samples[:left] = self._pending
        self._fill(samples[left:].reshape(symbols, period))
        self._pending = samples[count:]
        return samples[:count]

    def _fill(self, symbols: Samples) -> None:
        draws = self._rng.random((len(symbols), len(self._carriers), 2))
        spectrum = np.zeros((len(symbols), self._size), dtype=np.complex128)
        spectrum[:, self._carriers] = from_pairs(np.copysign(1.0, draws - 0.5))
        scale = self._size / np.sqrt(2 * len(self._carriers))
        np.multiply(np.fft.ifft(spectrum), scale, out=symbols[:, self._prefix :])
        symbols[:, : self._prefix] = symbols[:, self._size :]
