"""Automatic settings neither eat noise nor diverge. The tuning was shaped on seeds 0 to 79."""

import numpy as np
import pytest

from fdsic_hw import Canceller, Capture, Synthetic, load_spec, run, run_scenarios
from fdsic_hw.spec import FORMS
from support.captures import oversampled, peaky
from support.cli import fdsic, fdsic_json
from support.subsets import first_quick

every_form = pytest.mark.parametrize("form", FORMS, ids=str)
UPSET_BY_A_PEAK = {
    "mbnn-live": (1008, 1015),
    "mbnn-chain": (1006, 1016),
    "mbnn-pnlms-streaming": (1002,),
}


@every_form
@pytest.mark.parametrize("seed", first_quick(1, range(1000, 1005)))
@pytest.mark.parametrize("oversampling", first_quick(1, [16, 8, 4]))
def test_nothing_beats_the_noise_floor(form, oversampling, seed):
    tx, rx, floor = oversampled(seed, oversampling)
    result = run(load_spec(**form._asdict()), Capture(tx, rx))
    print("FLOOR", form, max(result.golden_db, result.fixed_db) - floor)
    assert result.frozen_db - 1 < result.fixed_db
    assert max(result.golden_db, result.fixed_db) < floor + 0.3 and not result.warnings


@every_form
@pytest.mark.parametrize("seed", first_quick(1, range(1000, 1020)))
def test_a_peak_leaves_it_near_its_frozen_weights(form, seed, request):
    if seed in UPSET_BY_A_PEAK.get(str(form), ()):
        reason = "a stated limit; see docs/evidence/captures.md"
        request.applymarker(pytest.mark.xfail(reason=reason, raises=AssertionError, strict=True))
    result = run(load_spec(**form._asdict()), Capture(*peaky(seed)))
    print("PEAK", form, min(result.golden_db, result.fixed_db) - result.frozen_db)
    assert min(result.golden_db, result.fixed_db) > result.frozen_db - 1 and not result.diverged


def drifting(beta):
    recording = Synthetic(beta=beta, samples=20_000).record(3, 5)
    return Capture(*next(recording.scored()))


def test_a_capture_that_drifts_still_gets_a_fast_step():
    spec = load_spec(canceller="mbnn-pnlms")
    result = run(spec, drifting(0.9999))
    best = max(
        run(spec.with_learning(delta=d), drifting(0.9999)).golden_db for d in (1.0, 4.0, 16.0)
    )
    assert result.golden_db > best - 1 > result.frozen_db + 10


@pytest.mark.parametrize("beta", [0.999, 0.9999, 0.99999])
def test_tracking_is_not_taken_for_predicting_noise(beta):
    spec = load_spec(canceller="mbnn-pnlms", settings={"learning.delta": 4.0})
    assert not run(spec, drifting(beta)).warnings


@pytest.mark.parametrize("oversampling", [4, 16])
@pytest.mark.parametrize(
    ("canceller", "setting"), [("mbnn-pnlms", {"delta": 4.0}), ("linear-lms", {"step": 0.05})]
)
def test_settings_that_predict_noise_draw_a_warning(canceller, setting, oversampling):
    tx, rx, floor = oversampled(1000, oversampling)
    result = run(load_spec(canceller=canceller, settings={"learning": setting}), Capture(tx, rx))
    assert result.fixed_db > floor + 0.3 > result.frozen_db
    assert "predicting noise" in result.warnings[0]


@pytest.mark.parametrize("streaming", [False, True])
def test_an_automatic_lms_step_is_stable_at_full_scale(streaming):
    """In the worst case, a constant tx at the corner of its format, the error must die away."""
    tx, rx, _ = oversampled(1000, 4, samples=4000)
    model = Canceller(load_spec(canceller="wlmp-lms", streaming=streaming), Capture(tx, rx))
    residual = model.process(np.full(3000, 3.999 + 3.999j), np.full(3000, 5.0)).residual
    assert abs(residual[-100:]).max() < 0.1 * abs(residual[:100]).max()


def test_a_step_too_small_for_its_register_freezes_the_weights():
    tx, rx, _ = oversampled(1000, 4, samples=4000)
    tx[-200:-190] *= 12 / abs(tx[-200:-190]).max()
    result = run(load_spec(canceller="wlmp-lms"), Capture(tx, rx))
    assert not result.spec.learning.adapt and "frozen" in " ".join(result.warnings)


def test_raised_power_steadies_the_synthetic_default_and_a_plain_run_keeps_it():
    spec = load_spec(canceller="wlmp-lms")
    plain, raised = run(spec), run_scenarios(spec, None, ["steady", "power-up"])
    assert plain.spec.learning.step == 1.6e-6 > 20 * raised["steady"].spec.learning.step
    unsteady = run(plain.spec, scenario="power-up")
    assert raised["power-up"].golden_db > unsteady.frozen_db > unsteady.golden_db


def test_a_divergence_fails_the_run(tmp_path):
    tx, rx = peaky(2)
    np.savez(tmp_path / "peaky.npz", tx=tx, rx=rx)
    options = ("run", "--capture", tmp_path / "peaky.npz", "--canceller", "wlmp-lms")
    assert "frozen" in fdsic(*options).stdout
    data = fdsic_json(*options, "--set", "learning.step=2e-5", status=1)
    assert data["diverged"] and "golden model diverged" in data["messages"][0]
    wrapping = ("--set", "overflow.estimate=wrap", "--set", "formats.estimate=fxp-s15/14")
    data = fdsic_json("run", "--canceller", "linear-lms", *wrapping, status=1)
    assert data["golden_db"] > 10 and "datapath diverged" in data["messages"][0]
