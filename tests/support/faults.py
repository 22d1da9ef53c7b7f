"""Made-up recordings of many kinds, and the faults that a lab puts into them."""

from typing import NamedTuple

import numpy as np
from scipy.signal import resample
from scipy.special import i0

from fdsic_hw import Synthetic
from fdsic_hw.inputs.synthetic.ofdm import Ofdm, around_dc
from support.captures import band_limited

KINDS = (
    "white",
    "oversampled",
    "noisy",
    "nonlinear",
    "multipath",
    "drifting",
    "ofdm",
    "bursty",
    "far-end",
    "fading",
)


class Recorded(NamedTuple):
    tx: np.ndarray
    rx: np.ndarray
    delay: int  # of the first path


def clean(kind, seed, samples=None):
    """A recording with no fault, at any scale, with a DC offset and a delay of up to 40."""
    rng = np.random.default_rng([seed, KINDS.index(kind)])
    samples = samples or int(rng.choice([2000, 4000, 10_000, 20_000]))
    delay = int(rng.integers(0, 41))
    if kind in ("drifting", "fading"):
        tx, rx = _drifting(rng, samples + delay, kind == "fading")
    else:
        tx, rx = _static(rng, samples + delay, kind)
    rx = rx + rng.choice([0, 0.01, 0.3]) * rx.std() * np.exp(2j * np.pi * rng.random())
    scales = 10 ** rng.uniform(-3, 3, 2)
    return Recorded(scales[0] * tx[delay:], scales[1] * rx[:samples], delay)


def _drifting(rng, samples, fading):
    """The paper's transceiver; or one with no line of sight, whose paths trade places."""
    source = Synthetic(
        beta=rng.choice([0.999, 0.9999, 0.99999]),
        seed=int(rng.integers(1 << 30)),
        samples=samples,
        transceiver={"static_samples": 100} | {"rice_db": 0, "tap_decay_db": 3} if fading else {},
    )
    return np.hstack(list(source.record(3, 5).scored()))


def _static(rng, samples, kind):
    oversampling = rng.choice({"white": [1], "oversampled": [4, 8, 16]}.get(kind, [1, 1.5, 2, 4]))
    tx = band_limited(rng, samples, oversampling)
    if kind == "ofdm":
        size = int(rng.choice([64, 256, 1024]))
        tx = Ofdm(rng, size, around_dc(size * 5 // 8), size // 4).take(samples)
    if kind == "bursty":
        envelope = _bursts(rng, samples, [0, 0, 0.3])
        envelope[-samples // 12 :] = 1  # a silent scored part is refused
        tx = tx * envelope
    saturation = rng.uniform(1.2, 2.5) if kind in ("nonlinear", "bursty") else rng.uniform(4, 20)
    mixed = tx + rng.uniform(0, 0.05) * tx.conj()
    sent = mixed / (1 + abs(mixed / saturation) ** 4) ** 0.25

    paths = int(rng.integers(4, 13)) if kind == "multipath" else 3
    decay = rng.uniform(0.7, 1) if kind == "multipath" else rng.uniform(0.05, 0.4)
    taps = decay ** np.arange(paths) * np.exp(2j * np.pi * rng.random(paths))
    rx = np.convolve(sent, taps)[:samples]
    level = rx.std()
    noise_db = rng.uniform(-15, -3) if kind == "noisy" else rng.uniform(-60, -25)
    rx += level * 10 ** (noise_db / 20) * band_limited(rng, samples, rng.choice([1, oversampling]))
    if kind == "far-end":
        far = band_limited(rng, samples, oversampling) * _bursts(rng, samples, [0, 1])
        rx += level * 10 ** (rng.uniform(-25, 0) / 20) * far
    return tx, rx


def _bursts(rng, samples, between):
    """An envelope that goes to and fro between 1 and another level."""
    lengths = rng.integers(samples // 25, samples // 4, 26)
    levels = np.roll([1.0, rng.choice(between)] * 13, rng.integers(2))
    return np.repeat(levels, lengths)[:samples]


def dropped(signal, place, count):
    return np.delete(signal, np.s_[place : place + count])


def repeated(signal, place, count):
    return np.r_[signal[:place], signal[place - count :]]


def turned(signal, offset):
    """The receiver's own DC offset does not turn."""
    dc = signal.mean()
    return dc + (signal - dc) * np.exp(2j * np.pi * offset * np.arange(len(signal)))


def stepped(signal, place, db, degrees=0):
    gain = 10 ** (db / 20) * np.exp(1j * np.radians(degrees))
    return np.r_[signal[:place], gain * signal[place:]]


def clocked(signal, ppm):
    """As a converter with a clock that is so much faster would have sampled it."""
    time = np.arange(len(signal)) / (1 + ppm * 1e-6)
    time = time[time <= len(signal) - 1]
    time, signal = 2 * time, resample(signal, 2 * len(signal))  # so that a short kernel is exact
    padded, whole = np.pad(signal, 9, mode="wrap"), np.floor(time).astype(int)
    total = np.zeros(len(time), dtype=complex)
    for k in range(-7, 9):
        distance = time - whole - k
        window = i0(7 * np.sqrt(np.maximum(1 - (distance / 8) ** 2, 0))) / i0(7)
        total += padded[whole + k + 9] * np.sinc(distance) * window
    return total


def later(signal, delay):
    """Delayed by any fraction, around a circle."""
    turn = np.exp(-2j * np.pi * delay * np.fft.fftfreq(len(signal)))
    return np.fft.ifft(np.fft.fft(signal) * turn)
