"""The paper's transceiver: an IQ mixer and a memory polynomial whose parameters drift."""

import numpy as np
from pydantic import Field, ValidationInfo, field_validator
from pydantic_core import PydanticCustomError

from fdsic_hw.base.arrays import Floats, Samples
from fdsic_hw.base.compiling.jit import kernel
from fdsic_hw.inputs.synthetic.normals import Normals
from fdsic_hw.spec.block import MAX_ORDER, MAX_TAPS, Settings

_STRETCH = 4096  # samples whose drifting parameters stay in the processor's cache


class TransceiverSettings(Settings):
    taps: int = Field(3, ge=1, le=MAX_TAPS)
    order: int = Field(5, ge=1, le=MAX_ORDER)
    main_tap: int = Field(0, ge=0)  # the strongest, with the line of sight
    tap_decay_db: float = Field(20.0, ge=0, le=200)
    order_decay_db: float = Field(20.0, ge=0, le=200)
    rice_db: float = Field(20.0, ge=-200, le=200)
    iq_variance: float = Field(0.005, ge=0, le=1)
    noise_db: float = Field(-40.0, ge=-400, le=100)
    static_samples: int = Field(10_000, ge=100, le=1_000_000)
    fft_size: int = Field(1024, ge=4, le=65536)
    carriers: int = Field(600, ge=2)
    cyclic_prefix: int = Field(72, ge=0)

    @field_validator("main_tap")
    @classmethod
    def _among_the_taps(cls, main_tap: int, info: ValidationInfo) -> int:
        if main_tap >= info.data.get("taps", MAX_TAPS):
            raise PydanticCustomError("main_tap", "Input should be less than transceiver.taps")
        return main_tap


def statistics(settings: TransceiverSettings) -> tuple[Floats, Floats]:
    """The mean and variance of each process: gain A, phase phi, then both parts of each h_p[m]."""
    order, tap = np.indices(((settings.order + 1) // 2, settings.taps))
    distance = np.abs(tap - settings.main_tap)
    power = 10 ** (-(settings.order_decay_db * order + settings.tap_decay_db * distance) / 10)
    rice = 10 ** (settings.rice_db / 10)
    direct = np.where(distance == 0, rice / (rice + 1), 0.0)  # the line of sight's share
    means = np.stack([np.sqrt(power * direct), np.zeros_like(power)], axis=-1)
    variances = np.repeat(power * (1 - direct) / 2, 2)
    return (
        np.r_[1.0, 0.0, means.ravel()],
        np.r_[settings.iq_variance, settings.iq_variance, variances],
    )


class Drift:
    """Independent real AR(1) processes, started from their stationary distribution."""

    def __init__(self, rng: np.random.Generator, mean: Floats, variance: Floats, beta: float):
        self._normals = Normals(rng)
        self._mean = mean
        self._deviation = np.sqrt(variance)
        self._beta = float(beta)
        self._last = rng.standard_normal(len(mean))  # at zero mean and unit variance

    def hold(self, count: int) -> Floats:
        return np.broadcast_to(self._mean + self._deviation * self._last, (count, len(self._mean)))

    def advance(self, count: int) -> Floats:
        """W[t] = (1 - beta) mean + beta W[t-1] + noise of variance (1 - beta^2) variance."""
        values, beta = self._normals.take(count, len(self._mean)), self._beta
        _wander(values, self._last, beta, np.sqrt(1 - beta**2), self._mean, self._deviation)
        return values


@kernel
def _wander(
    noise: Floats, last: Floats, beta: float, gain: float, mean: Floats, deviation: Floats
) -> None:
    """Replaces `noise` by the processes that it drives, and moves `last` to their end."""
    for n in range(len(noise)):
        for i in range(len(last)):
            last[i] = beta * last[i] + gain * noise[n, i]
            noise[n, i] = mean[i] + deviation[i] * last[i]


class Transceiver:
    """Stateful: each call continues the signal of the last."""

    def __init__(self, rng: np.random.Generator, settings: TransceiverSettings, beta: float):
        self._orders = (settings.order + 1) // 2
        self._taps = settings.taps
        self._main_tap = settings.main_tap
        self._drift = Drift(rng, *statistics(settings), beta)
        self._mixed: Samples = np.zeros(self._taps - 1, dtype=np.complex128)

    def transmit(self, tx: Samples, drifting: bool, amplified: Samples | None = None) -> Samples:
        """The self-interference for `tx`, without noise. `amplified` is increased by what the
        strongest path would bring if it had no delay."""
        rx = np.zeros(len(tx), dtype=np.complex128)
        for start in range(0, len(tx), _STRETCH):
            part = slice(start, start + _STRETCH)
            self._add(rx[part], tx[part], drifting, None if amplified is None else amplified[part])
        return rx

    def _add(self, rx: Samples, tx: Samples, drifting: bool, amplified: Samples | None) -> None:
        """Stored specs keep their bits, so the order of operations here must stay as it is. The
        complex products stay NumPy's, which fuses a multiply and an add where the processor can."""
        count = len(tx)
        values = self._drift.advance(count) if drifting else self._drift.hold(count)
        imbalance = values[:, 0] * np.exp(1j * values[:, 1])
        h = values[:, 2:].view(np.complex128).reshape(count, self._orders, self._taps)
        mixed = (1 + imbalance.conj()) * 0.5 * tx + (1 - imbalance) * 0.5 * tx.conj()
        mixed = np.concatenate([self._mixed, mixed])
        self._mixed = mixed[count:]
        envelope = mixed.real**2 + mixed.imag**2
        for k in range(self._orders):
            basis = mixed * envelope**k if k else mixed
            for m in range(self._taps):
                rx += h[:, k, m] * basis[self._taps - 1 - m :][:count]
            if amplified is not None:
                amplified += h[:, k, self._main_tap] * basis[self._taps - 1 :]
