"""What the radio gets of an OFDM far end: a receiver that knows its timing and its channel."""

import math
from dataclasses import dataclass, field

import numpy as np

from fdsic_hw.base.arrays import Codes, Samples
from fdsic_hw.inputs.scenarios.far_end import FFT_SIZE, PREFIX
from fdsic_hw.inputs.scenarios.stage import Scene

_SYMBOL = FFT_SIZE + PREFIX
_POINTS = 3000


@dataclass(frozen=True)
class Link:
    """Ratios on the far end's carriers, over the symbols that it sent whole."""

    sinr_db: float
    before_db: float  # with no canceller
    alone_db: float  # with no self-interference
    symbols: int
    points: Samples = field(repr=False, compare=False)  # before and after; those sent are +-1 +-j

    @property
    def rate_ratio(self) -> float:
        """Shannon's rate with both ends sending, each as well off as this one, over that of one
        end at a time. 2 is the most that full duplex can give."""
        half_duplex = _bits(self.alone_db)
        return 2 * _bits(self.sinr_db) / half_duplex if half_duplex else math.nan


def _bits(ratio_db: float) -> float:
    return math.log1p(10 ** (ratio_db / 10)) / math.log(2)


class Receiver:
    def __init__(self, carriers: Codes, noise_is_bound: bool) -> None:
        """A capture's noise is what a static model leaves, and an adapting one may leave less."""
        self._carriers = carriers
        self._noise_is_bound = noise_is_bound
        self._pending: Samples = np.zeros((4, 0), dtype=np.complex128)
        self._points: Samples = np.zeros((2, 0), dtype=np.complex128)
        self._energies = np.zeros(4)
        self._symbols = 0

    def add(self, scene: Scene, target: Samples, error: Samples) -> None:
        """`target` and `error` are what lies on the far end's signal without the canceller and
        with it. An interferer comes on top of either."""
        assert scene.noise is not None
        disturbances = np.array([target, error, scene.noise]) + (scene.foreign - scene.far)
        signals = np.hstack([self._pending, np.vstack([scene.far, disturbances])])
        whole = signals.shape[1] // _SYMBOL
        self._pending = signals[:, whole * _SYMBOL :]
        symbols = signals[:, : whole * _SYMBOL].reshape(4, whole, _SYMBOL)[:, :, PREFIX:]
        spectra = np.fft.fft(symbols)[:, :, self._carriers]
        # A symbol that a pause has cut no longer has one magnitude on every carrier.
        size = np.abs(spectra[0])
        sent = np.ptp(size, axis=1) < 1e-9 * size.max(axis=1)
        spectra = spectra[:, sent].reshape(4, -1)
        self._symbols += int(sent.sum())
        self._energies += np.sum(spectra.real**2 + spectra.imag**2, axis=1)
        meant = np.copysign(1, spectra[0].real) + 1j * np.copysign(1, spectra[0].imag)
        points = (spectra[0] + spectra[1:3]) * (meant / spectra[0])
        self._points = np.hstack([self._points, points])[:, -_POINTS:]

    @property
    def link(self) -> Link | None:
        """None if no symbol was sent whole."""
        if not self._symbols:
            return None
        with np.errstate(divide="ignore"):
            before, after, alone = (10 * np.log10(self._energies[0] / self._energies[1:])).tolist()
        alone = max(alone, after) if self._noise_is_bound else alone
        return Link(after, before, alone, self._symbols, self._points)
