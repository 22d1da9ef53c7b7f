"""Radios whose parts are known, and which no model of ours was built from.

The amplifier is no polynomial, and the paths lie between samples, behind a receive filter.
"""

from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fdsic_hw import Capture
from fdsic_hw.base.arrays import Floats, Samples

PARTS = ("image", "paths", "memory", "receiver")
"""Those that a radio may lack, named as their rungs are."""


class Made(NamedTuple):
    tx: Samples
    rx: Samples
    noise: Samples
    paths: list[tuple[float, float]]  # delay and level; a wall comes last

    @property
    def floor_db(self) -> float:
        """Of the last tenth."""
        rx, noise = (x[-len(x) // 10 :] for x in (self.rx, self.noise))
        return float(10 * np.log10(np.var(rx) / np.mean(abs(noise) ** 2)))

    def capture(self, **options: Any) -> Capture:
        return Capture(self.tx, self.rx, **options)


def gaussian(rng: np.random.Generator, samples: int) -> Samples:
    return np.asarray(rng.normal(size=2 * samples).view(complex) / np.sqrt(2))


def lowpass(frequency: NDArray[np.floating], passed: float, stopped: float) -> Floats:
    return np.cos(np.pi / 2 * np.clip((abs(frequency) - passed) / (stopped - passed), 0, 1)) ** 2


def transmitted(rng: np.random.Generator, samples: int, oversampling: float) -> Samples:
    """Noise-like, as OFDM is, after a crest-factor reduction to about 9 dB."""
    edge = 0.5 / oversampling
    shape = lowpass(np.fft.fftfreq(samples), 0.96 * edge, 1.04 * edge)
    tx = gaussian(rng, samples)
    for _ in range(3):
        tx = np.fft.ifft(np.fft.fft(tx / np.maximum(1, abs(tx) / 2.7)) * shape)
        tx /= tx.std()
    return tx


def radio(
    seed: int,
    parts: Collection[str] = (),
    oversampling: float = 2,
    samples: int = 30_000,
    noise_db: float = -62,
    wall: tuple[float, float] | None = None,
    then: ArrayLike = (),
    clip: float = np.inf,
) -> Made:
    """`wall` is the distant path's delay after the first path, and its level. `then` is sent
    after the `samples`, through the same radio. tx is held to `clip`, with no filter after."""
    rng = np.random.default_rng([seed, 77])

    def turned(db: float) -> complex:
        return complex(10 ** (db / 20) * np.exp(2j * np.pi * rng.random()))

    tx = np.concatenate([transmitted(rng, samples, oversampling), then])
    tx /= np.maximum(1, abs(tx) / clip)
    frequency = np.fft.fftfreq(len(tx))
    # Q leaves its converter a little later than I.
    skew = rng.uniform(0.01, 0.03) * ("image" in parts)
    later = np.exp(-1j * np.pi * frequency * skew)
    z = np.fft.ifft(np.fft.fft(tx.real) / later + 1j * np.fft.fft(tx.imag) * later)
    z = z + turned(rng.uniform(-38, -28)) * z.conj() + turned(-48)
    if "memory" in parts:
        z = z + turned(-20) * (np.roll(z, 1) - z)
    drive = abs(z) / rng.uniform(3.5, 5)
    sent = z * np.tanh(drive) / drive * np.exp(0.4j * drive**2 / (1 + drive**2))

    first = rng.uniform(5, 40)
    paths: list[tuple[float, float]] = [
        (first, 0),
        (first + rng.uniform(2, 5), -12),
        (first + rng.uniform(7, 11), -24),
    ]
    late, level = wall or (rng.uniform(60, 1020), rng.uniform(-45, -25))
    paths += [(first + late, level)] * ("paths" in parts)
    response = sum(turned(db) * np.exp(-2j * np.pi * frequency * delay) for delay, db in paths)
    echo = np.fft.ifft(np.fft.fft(sent) * response * lowpass(frequency, 0.35, 0.5))
    echo /= echo[:samples].std()
    if "receiver" in parts:
        echo = echo / np.sqrt(1 + 0.008 * abs(echo) ** 2) + turned(-44) * echo.conj()
    noise = 10 ** (noise_db / 20) * gaussian(rng, samples)
    offset = turned(-30)
    noise = np.concatenate([noise, 10 ** (noise_db / 20) * gaussian(rng, len(tx) - samples)])
    return Made(tx, echo + offset + noise, noise, paths)
