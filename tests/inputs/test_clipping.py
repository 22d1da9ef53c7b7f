"""A peak that comes back is no clipping. The thresholds were set on seeds 0 to 39."""

import numpy as np
import pytest

from fdsic_hw import Capture
from fdsic_hw.inputs.diagnosis.doubts import clipped
from support.captures import band_limited

N = np.arange(6000)


def tones(*cycles):
    return sum(np.exp(2j * np.pi * each * N) for each in cycles)


SIGNALS = {
    "comb": tones(1 / 40, 2 / 40, 5 / 40),
    "slow tone": tones(1 / 200),
    "tone": tones(0.1234567),
    "sweep": np.exp(0.5j * np.pi * (N % 120 - 60) ** 2 / 120),
    "zadoff-chu": np.exp(25j * np.pi * (N % 63) * (N % 63 + 1) / 63),
    "loop": np.resize(band_limited(np.random.default_rng(1000), 48, 2), len(N)),
}
STORED = {
    "double": lambda x: x,
    "single": lambda x: x.astype(np.complex64).astype(complex),
    "12 bits": lambda x: np.round(1900 * x),
}


def cut(signal, share):
    parts = signal.view(float) / abs(signal.view(float)).max()
    return parts.clip(-share, share).view(complex)


@pytest.mark.parametrize("stored", STORED)
@pytest.mark.parametrize("name", SIGNALS)
def test_a_periodic_signal_is_clipped_only_if_it_was_cut(name, stored):
    assert not clipped(STORED[stored](cut(SIGNALS[name], 1)))
    assert clipped(STORED[stored](cut(SIGNALS[name], 0.6))) > len(N) / 20


@pytest.mark.parametrize("amplitude", [100, 100.49, 2000, 2000.49])
def test_a_rounded_tone_lingers_on_its_top_code(amplitude):
    assert not clipped(np.round(amplitude * SIGNALS["tone"]))
    assert clipped(np.round(amplitude * cut(SIGNALS["tone"], 0.95)))


def test_a_q_of_nothing_but_rounding_has_no_limit():
    assert not clipped(tones(0.05, -0.05, 0.15, -0.15) + 1e-16j * (N % 7 == 0))


def test_only_the_signal_that_was_cut_draws_the_warning():
    tx, noise = SIGNALS["comb"], 0.003 * band_limited(np.random.default_rng(0), len(N), 1)
    assert not Capture(tx, tx + noise).record(3, 5).warnings
    (warning,) = Capture(tx, cut(tx + noise, 0.8)).record(3, 5).warnings
    assert warning.startswith("rx looks clipped")
