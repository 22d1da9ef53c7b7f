"""The synthetic signal keeps every bit, far beyond the samples of the stored vector sets.

Its last bits depend on the processor and the C library, so no digest can be stored. This file
holds the released arithmetic instead, in plain NumPy. It must not follow a change of the source.
"""

import numpy as np
import pytest

from fdsic_hw import Synthetic
from fdsic_hw.inputs.synthetic.normals import Normals
from fdsic_hw.inputs.synthetic.source import emit
from fdsic_hw.inputs.synthetic.transceiver import TransceiverSettings, statistics

PIECE = 4096  # NumPy may swap the factors of a long product, which moves its last bit


def ofdm(rng, s, count):
    symbols = -(-count // (s.fft_size + s.cyclic_prefix))
    signs = np.where(rng.random((symbols, s.carriers, 2)) < 0.5, -1.0, 1.0)
    spectrum = np.zeros((symbols, s.fft_size), dtype=complex)
    bins = np.r_[-(s.carriers // 2) : 0, 1 : s.carriers - s.carriers // 2 + 1]
    spectrum[:, bins] = signs[..., 0] + 1j * signs[..., 1]
    body = np.fft.ifft(spectrum) * (s.fft_size / np.sqrt(2 * s.carriers))
    return np.hstack([body[:, s.fft_size - s.cyclic_prefix :], body]).ravel()[:count]


def drift(rng, s, beta, count):
    mean, variance = statistics(s)
    path = np.tile(rng.standard_normal(len(mean)), (s.static_samples + count, 1))
    path[s.static_samples :] = np.sqrt(1 - beta**2) * rng.standard_normal((count, len(mean)))
    for n in range(s.static_samples, len(path)):
        path[n] += beta * path[n - 1]
    return mean + np.sqrt(variance) * path


def echo(s, tx, values):
    clean, mixed = np.zeros_like(tx), np.zeros(s.taps - 1, dtype=complex)
    for start in range(0, len(tx), PIECE):
        x, w, rx = (whole[start : start + PIECE] for whole in (tx, values, clean))
        imbalance = w[:, 0] * np.exp(1j * w[:, 1])
        h = w[:, 2:].view(complex).reshape(len(x), -1, s.taps)
        new = (1 + imbalance.conj()) / 2 * x + (1 - imbalance) / 2 * x.conj()
        mixed = np.concatenate([mixed[len(mixed) - s.taps + 1 :], new])
        for k in range(h.shape[1]):
            basis = mixed * (mixed.real**2 + mixed.imag**2) ** k
            for m in range(s.taps):
                rx += h[:, k, m] * basis[s.taps - 1 - m :][: len(x)]
    return clean


@pytest.mark.parametrize(
    "source",
    [
        Synthetic(samples=70_001),
        Synthetic(seed=3, beta=0.9, samples=20_000, transceiver={"taps": 7, "order": 9}),
    ],
)
def test_the_synthetic_signal_keeps_its_bits(source, monkeypatch):
    monkeypatch.setattr(Normals, "patience", 200_000)  # so that both of its ways have a part
    s = TransceiverSettings(**source.transceiver)
    data_rng, drift_rng, noise_rng = np.random.default_rng(source.seed).spawn(3)
    tx = ofdm(data_rng, s, s.static_samples + source.samples)
    clean = echo(s, tx, drift(drift_rng, s, source.beta, source.samples))
    power = np.mean(np.abs(clean[: s.static_samples]) ** 2)
    noise = noise_rng.standard_normal(2 * len(tx)).view(complex)
    rx = clean + np.sqrt(power * 10 ** (s.noise_db / 10) / 2) * noise
    made = np.hstack([source.record(3, 5).training, *(block[:2] for block in emit(source))])
    assert made.tobytes() == np.array([tx, rx]).tobytes()
