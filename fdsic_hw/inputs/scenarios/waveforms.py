"""What a scenario sends in place of the usual tx. Each is a function of the sample's number."""

import math
from typing import NamedTuple, Self

import numpy as np
from scipy import fft

from fdsic_hw.base.arrays import Codes, Samples
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.inputs.scenarios.far_end import FFT_SIZE

_OFF_THE_GRID = (math.sqrt(5) - 2) / FFT_SIZE  # so that a tone never repeats
_DRAWS, _ENTROPY = 16, 0x9EA
_FINE = 8  # delays that are tried in each sample
_TURN = np.exp(1j * math.tau / 3)  # of the far end's oscillator, from one frame to the next


def tone(band: Codes, n: Codes) -> Samples:
    """Of unit power, three quarters of the way up the band."""
    frequencies = np.sort(fft.fftfreq(FFT_SIZE)[band])
    frequency = frequencies[3 * len(band) // 4] + _OFF_THE_GRID
    samples: Samples = np.exp(1j * math.tau * (frequency * n % 1))
    return samples


class SharedPreamble(NamedTuple):
    """One OFDM symbol of unit power, which repeats. As in a standard, no seed changes it, and it
    is chosen for a low peak."""

    ours: Samples
    theirs: Samples  # with the delay at which it is most like the echo of ours, and against that

    @classmethod
    def of(cls, band: Codes, training: Pair, taps: int) -> Self:
        spectra = np.zeros((_DRAWS, FFT_SIZE), dtype=np.complex128)
        quarters = np.random.default_rng(_ENTROPY).integers(4, size=(_DRAWS, len(band)))
        spectra[:, band] = 1j ** (quarters + 0.5) * (FFT_SIZE / math.sqrt(len(band)))
        spectrum = spectra[np.abs(fft.ifft(spectra)).max(axis=1).argmin()]
        delay, phase = _strongest_path(training, taps)
        late = spectrum * np.exp(1j * (phase - math.tau * fft.fftfreq(FFT_SIZE) * delay))
        return cls(fft.ifft(spectrum), -fft.ifft(late))

    def sent(self, place: Codes) -> Samples:
        """At those places in a frame."""
        return self.ours[place % FFT_SIZE]

    def heard(self, frame: Codes, place: Codes) -> Samples:
        """From the far end. In every third frame, from frame 0, it is opposite to the echo."""
        samples: Samples = self.theirs[place % FFT_SIZE] * _TURN ** (frame % 3)
        return samples


def _strongest_path(training: Pair, taps: int) -> tuple[float, float]:
    """The delay and the phase at which rx is most like tx."""
    size = fft.next_fast_len(len(training.tx) + taps)
    tx, rx = (fft.fft(x - x.mean(), size) for x in training)
    products = np.zeros(_FINE * size, dtype=np.complex128)
    products[np.rint(fft.fftfreq(size) * size).astype(int)] = rx * tx.conj()
    lags = np.arange(-_FINE, _FINE * taps + 1)
    likeness = fft.ifft(products)[lags]
    best = np.abs(likeness).argmax()
    return float(lags[best] / _FINE), float(np.angle(likeness[best]))
