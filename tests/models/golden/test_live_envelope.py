"""`mbnn-live` on a tx whose envelope cannot tell its orders apart."""

import numpy as np
import pytest

from fdsic_hw import Capture, load_spec, run
from fdsic_hw.inputs.scenarios.catalogue import Scenario
from fdsic_hw.models.golden.live_envelope import blurs_orders
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.spec.blocks.live_layout import LiveShape
from fdsic_hw.spec.blocks.mbnn_live import MOST_EXPONENT
from support.captures import band_limited
from support.faults import clean

N = np.arange(20_000)
RNG = np.random.default_rng(1000)
NOISE = band_limited(RNG, len(N), 1)
SIGNALS = {
    "tone": np.exp(0.11j * N),
    "two tones": (np.exp(0.3j * N) + np.exp(-0.8j * N)) / 1.5,
    "qpsk": 1j ** (RNG.integers(4, size=len(N)) + 0.5),
    "sweep": np.exp(0.5j * np.pi * (N % 800 - 400) ** 2 / 800),
}


def capture(name):
    tx = SIGNALS[name]
    return Capture(tx, 0.7 * tx * (1 + 0.02 * np.sin(N / 500)) + 0.003 * NOISE)


def live(**options):
    return load_spec(canceller="mbnn-live", **options)


@pytest.mark.parametrize(
    ("name", "order"), [("tone", 5), ("two tones", 5), ("qpsk", 7), ("sweep", 7)]
)
def test_it_stays_with_its_frozen_weights(name, order):
    result = run(live(order=order), capture(name))
    assert min(result.golden_db, result.fixed_db) > result.frozen_db - 1
    assert not result.overflows["image"] and not result.overflows["weight"]


def test_k_learns_from_cold_and_at_a_given_exponent():
    def exponents(spec, scenario="steady"):
        trial = Trial.prepare(spec, capture("qpsk"), scenario=Scenario(scenario))
        return trial.spec.learning.exponents

    spec = live().with_learning(step=1 / 32)
    assert exponents(spec)[-1] == MOST_EXPONENT > exponents(spec, "cold-start")[-1]
    assert exponents(spec.with_learning(exponents=(3,) * 11)) == (3,) * 11


@pytest.mark.parametrize("order", [1, 3, 5, 7, 9])
@pytest.mark.parametrize("kind", ["ofdm", "oversampled", "bursty"])
def test_an_ordinary_tx_tells_the_orders_apart(kind, order):
    shape, tx = LiveShape.of(live(taps=13, order=order).shape), clean(kind, 1000, 4000).tx
    assert not any(blurs_orders(shape, rms * tx / tx.std()) for rms in (0.55, 0.8, 1.1))
