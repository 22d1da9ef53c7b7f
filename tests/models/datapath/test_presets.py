"""What the presets lose against golden."""

import numpy as np
import pytest

from fdsic_hw import Capture, Synthetic, load_spec, run
from fdsic_hw.spec import FORMS
from support.subsets import first_quick


@pytest.mark.parametrize("beta", first_quick(1, [0.9999, 0.99999]))
@pytest.mark.parametrize("form", FORMS, ids=str)
def test_loss_over_20_seeds(form, beta):
    spec = load_spec(**form._asdict())
    losses = np.array([run(spec, Synthetic(beta=beta, seed=seed)).loss_db for seed in range(20)])
    assert np.maximum(losses, 0).mean() <= 0.1  # a seed that gains does not offset one that loses
    assert losses.max() < 0.5


def assert_small_loss(spec):
    """One rounding can turn a core's vote on its pace, so one seed's loss scatters either way."""
    seeds = range(9 if spec.canceller in ("mbnn-live", "mbnn-chain") else 1)
    results = [run(spec, Synthetic(samples=2000, seed=seed)) for seed in seeds]
    assert min(result.golden_db for result in results) > 8
    losses = np.maximum([result.loss_db for result in results], 0)  # a gain offsets no loss
    assert losses.mean() < (0.1 if len(seeds) > 1 else 0.2) and losses.max() < 0.5, "loses"


@pytest.mark.parametrize(("taps", "order"), [(1, 1), (2, 3), (4, 7), (3, 9), (32, 3)])
@pytest.mark.parametrize("form", FORMS, ids=str)
def test_other_sizes(form, taps, order):
    assert_small_loss(load_spec(**form._asdict(), taps=taps, order=order))


@pytest.mark.slow
@pytest.mark.parametrize(("name", "bits"), [("basis", 4), ("coefficient", 6)])
def test_a_word_that_is_too_short_shows_though_some_seeds_gain(name, bits):
    size = {"canceller": "mbnn-live", "taps": 2, "order": 3}
    usual = load_spec(**size).formats[name]
    short = {f"formats.{name}": f"fxp-s{usual.width - bits}/{usual.frac - bits}"}
    with pytest.raises(AssertionError, match="loses"):
        assert_small_loss(load_spec(**size, settings=short))


def test_ftrl_with_every_regulariser_follows_golden():
    plain = run(load_spec())
    result = run(load_spec(settings={"learning": {"l1": 500.0, "l2": 400.0, "beta": 100.0}}))
    assert abs(result.golden_db - plain.golden_db) > 0.2
    assert abs(result.loss_db) < 0.1


def test_the_mbnn_datapath_learns_the_nonlinearity_itself():
    spec = load_spec(settings={"learning.epochs": 0})
    frozen, adapting = run(spec.with_learning(adapt=False)), run(spec, Synthetic(samples=50_000))
    assert frozen.fixed_db < 18
    assert adapting.fixed_db > 25


@pytest.mark.parametrize("canceller", ["mbnn-ftrl", "wlmp-lms"])
def test_the_testbed_capture(canceller, testbed):
    result = run(load_spec(canceller=canceller, taps=13), Capture.read(testbed))
    assert result.fixed_db >= 44.2
    assert abs(result.loss_db) < 0.05
    assert 4 <= result.delay <= 9
    assert 2040 <= result.samples <= 2048
    assert result.spec.learning.adapt and not any(result.overflows.values())


@pytest.mark.parametrize(
    ("canceller", "least"), [("mbnn-ftrl", 29.7), ("wlmp-lms", 29.7), ("linear-lms", 26.0)]
)
def test_the_amplifier_capture(canceller, least, opendpd):
    assert run(load_spec(canceller=canceller, taps=5), Capture.read(*opendpd)).fixed_db >= least


@pytest.mark.parametrize("residual", ["fxp-s4/-2", "fxp-s4/20"])
def test_a_residual_that_rounds_to_zero_or_clips_cannot_flatter(residual):
    settings = {"formats.residual": residual, "learning.adapt": False}
    result = run(load_spec(canceller="linear-lms", settings=settings))
    assert result.loss_db == pytest.approx(0, abs=0.01)
