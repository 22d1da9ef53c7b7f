"""`explore` and `design` with several antennas."""

import pytest

from benchmarks.radios import array
from fdsic_hw import Capture, design, explore_formats, load_spec, run

pytestmark = pytest.mark.slow


def test_explore_holds_the_budget_at_the_receiver_that_needs_more_bits(tmp_path):
    made = array(100, (1, 2), samples=20_000, noise_db=-55)
    made.rx[:, 0] += 15 * made.noise[:, 0]
    spec, capture = load_spec(canceller="mbnn-chain"), Capture(made.tx, made.rx, train=0.7)
    found = explore_formats(spec, tmp_path, capture, max_loss=1, scenario="steady", seeds=2)
    noisy, quiet = run(found.spec, capture).receivers
    assert found.passed and found.to_dict()["cost"] < found.to_dict()["start_cost"]
    assert noisy["fixed_db"] < 32 and quiet["fixed_db"] > 53 and quiet["loss_db"] <= 1


def test_design_takes_two_by_two_to_a_routed_core(tmp_path):
    result = design(tmp_path, array(100, samples=300_000).capture(), rate=15.36, max_loss=3)
    report = result.to_dict()
    assert result.passed and report["msps"] >= 15.36, result.messages
    assert result.spec.shape.antennas == (2, 2) and report["signoff"]["radio"]["passed"]
    assert all(each["fixed_db"] > each["ceiling_db"] - 3 for each in report["receivers"])
