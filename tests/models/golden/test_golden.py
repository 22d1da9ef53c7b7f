import json

import numpy as np
import pytest

from fdsic_hw import Capture, Synthetic, load_spec, run
from fdsic_hw.models.golden.ftrl import Ftrl, ftrl_update, warm_start
from fdsic_hw.models.golden.mbnn import backpropagate, predict
from fdsic_hw.models.golden.tuning import train
from fdsic_hw.models.golden.wlmp_lms import wlmp_powers
from fdsic_hw.spec import CANCELLERS


def noise(rng, count):
    return rng.standard_normal(count) + 1j * rng.standard_normal(count)


def optimiser(count, rate, l1=0.0, l2=0.0, beta=0.0, n=0.1):
    return Ftrl(np.full(count, rate), l1, l2, beta, np.full(count, n), np.zeros(count))


@pytest.mark.parametrize("number", range(4))
def test_ftrl_matches_keras(data, number):
    case = json.loads((data / "ftrl_keras.json").read_text())["cases"][number]
    weight = np.array(case["initial_weights"])
    keys = ("learning_rate", "l1", "l2", "beta", "initial_accumulator")
    state = optimiser(len(weight), *(case[key] for key in keys))
    assert len(case["gradients"]) == 24
    for gradient, expected in zip(case["gradients"], case["weights_after_each_step"], strict=True):
        ftrl_update(state, weight, np.array(gradient))
        np.testing.assert_allclose(weight, expected, rtol=0, atol=1e-6)


def test_a_warm_start_keeps_the_weights():
    weight, state = np.array([1.0, -0.3, 0.0]), optimiser(3, 0.1, l1=0.2, l2=0.3, beta=0.4)
    warm_start(state, weight)
    ftrl_update(state, weight, np.zeros(3))
    np.testing.assert_allclose(weight, [1.0, -0.3, 0.0])


def test_plain_ftrl_is_adagrad():
    weight, gradient, state = np.array([1.0, -0.3]), np.array([2.0, -0.5]), optimiser(2, 0.1)
    expected = weight - 0.1 * gradient / np.sqrt(0.1 + gradient**2)
    warm_start(state, weight)
    ftrl_update(state, weight, gradient)
    np.testing.assert_allclose(weight, expected)


@pytest.mark.parametrize(("taps", "order"), [(1, 1), (3, 3), (3, 5), (2, 9)])
def test_mbnn_gradients_match_finite_differences(taps, order):
    rng = np.random.default_rng(order)
    weight, window = 0.5 * noise(rng, taps * (order + 1) // 2 + 2), 0.7 * noise(rng, taps)
    target, gradient = 0.3 - 0.8j, np.zeros_like(weight)
    backpropagate(weight, window, target - predict(weight, window), gradient)

    def slope(change):
        ahead, behind = (abs(target - predict(weight + c, window)) ** 2 for c in (change, -change))
        return (ahead - behind) / 2e-6

    numeric = [slope(step) + 1j * slope(1j * step) for step in 1e-6 * np.eye(len(weight))]
    np.testing.assert_allclose(gradient, numeric, rtol=1e-6, atol=1e-7)


@pytest.mark.parametrize("order", [1, 3, 5, 7, 9])
def test_the_wlmp_has_every_term_once(order):
    expected = [(q, p - q) for p in range(1, order + 1, 2) for q in range(p + 1)]
    assert sorted(wlmp_powers(order)) == sorted(expected)


def test_least_squares_recovers_a_noiseless_transceiver():
    source = Synthetic(beta=1.0, transceiver={"noise_db": -200.0})
    assert run(load_spec(canceller="wlmp-lms"), source).golden_db > 90


@pytest.mark.parametrize("canceller", CANCELLERS)
def test_pieces_give_the_same_estimate_as_the_whole(canceller):
    spec, recording = load_spec(canceller=canceller), Synthetic(samples=100).record(3, 5)
    pair, cut = next(recording.scored()), train(spec, recording)
    pieces = [cut.process(pair.part(a, b), True) for a, b in ((0, 1), (1, 1), (1, 100))]
    np.testing.assert_allclose(np.concatenate(pieces), train(spec, recording).process(pair, True))


@pytest.mark.parametrize(
    ("canceller", "taps", "order", "expected"),
    [
        ("linear-lms", 13, 1, 37.9),
        ("wlmp-lms", 13, 3, 43.7),
        ("wlmp-lms", 13, 5, 44.5),
        ("wlmp-lms", 13, 7, 44.8),
        ("wlmp-lms", 3, 5, 32.4),
    ],
)
def test_least_squares_on_the_testbed_gives_the_known_answers(
    testbed, canceller, taps, order, expected
):
    spec = load_spec(
        canceller=canceller, taps=taps, order=order, settings={"learning.adapt": False}
    )
    assert run(spec, Capture.read(testbed)).golden_db == pytest.approx(expected, abs=0.1)
