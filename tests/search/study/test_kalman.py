import numpy as np
import pytest

from fdsic_hw import Synthetic, load_spec, run
from fdsic_hw.inputs.synthetic.transceiver import TransceiverSettings, statistics
from fdsic_hw.search.study.kalman import _linearise, kalman_db


@pytest.mark.parametrize(
    "transceiver", [{}, {"taps": 1, "order": 1}, {"taps": 4, "order": 7, "main_tap": 2}]
)
def test_without_drift_it_reaches_the_noise(transceiver):
    assert kalman_db(Synthetic(beta=1.0, transceiver=transceiver)) == pytest.approx(40, abs=0.4)


def test_without_memory_it_can_only_use_the_means():
    """With beta = 0 and one linear tap, the best estimate leaves the Rice factor's 10 dB + 1."""
    transceiver = {"taps": 1, "order": 1, "iq_variance": 0.0, "rice_db": 10.0}
    expected = 10 * np.log10(11)
    assert kalman_db(Synthetic(beta=0.0, transceiver=transceiver)) == pytest.approx(
        expected, abs=0.2
    )


def test_a_transceiver_without_noise_does_not_break_it():
    assert kalman_db(Synthetic(beta=1.0, samples=1000, transceiver={"noise_db": -400.0})) > 70


@pytest.mark.parametrize("beta", [0.9, 0.999, 0.99999])
def test_it_stays_ahead_of_the_best_canceller(beta):
    source = Synthetic(beta=beta, seed=3)
    spec = load_spec(canceller="mbnn-pnlms")
    best = max(run(spec.with_learning(delta=d), source).golden_db for d in (0.25, 1.0, 16.0))
    assert best < kalman_db(source) < best + 3


def test_its_slopes_match_finite_differences():
    rng, (mean, _) = np.random.default_rng(0), statistics(TransceiverSettings())
    state = np.r_[mean, 1, 0, 1, 0] + 0.1 * rng.standard_normal(len(mean) + 4)
    window, slope = np.array([0.3 - 1j, 1.2 + 0.4j, -0.7 + 0.9j]), np.zeros(len(state), complex)
    numeric = [
        (_linearise(state + step, window, slope) - _linearise(state - step, window, slope)) / 2e-6
        for step in 1e-6 * np.eye(len(state))
    ]
    _linearise(state, window, slope)
    np.testing.assert_allclose(slope, numeric, atol=1e-7)
