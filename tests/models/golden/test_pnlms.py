"""What is particular to mbnn-pnlms: its static fit, its q, and how well it tracks."""

import numpy as np
import pytest

from fdsic_hw import Capture, InputError, Synthetic, load_spec, run
from fdsic_hw.inputs.fit.mixer import Fit, fit_mbnn
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.inputs.synthetic.transceiver import TransceiverSettings, statistics
from fdsic_hw.models.golden.pnlms import fitted_exponents
from fdsic_hw.models.scoring.race import cold_start
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.spec import spec_toml

both_forms = pytest.mark.parametrize("streaming", [False, True])


def pnlms(streaming=False, taps=3, order=5, **learning):
    settings = {"streaming": streaming, "learning": learning}
    return load_spec(canceller="mbnn-pnlms", taps=taps, order=order, settings=settings)


@pytest.mark.parametrize(("taps", "orders"), [(1, 1), (3, 3), (5, 4)])
@pytest.mark.parametrize("image", [0, 0.05 - 0.08j, 0.4j])
def test_the_fit_recovers_the_model(taps, orders, image):
    rng = np.random.default_rng(taps)
    x = rng.standard_normal(5000) * 0.7 + rng.standard_normal(5000) * 0.7j
    h = rng.standard_normal((orders, taps, 2)) @ [1, 1j] * 0.1 ** np.arange(orders)[:, None]
    z = x + image * x.conj()
    rx = sum(np.convolve(z * abs(z) ** (2 * k), h[k])[: len(x)] for k in range(orders))
    fit = fit_mbnn(Pair(x, rx), taps, orders)
    np.testing.assert_allclose(fit.weight, [*h.ravel(), image], atol=5e-4)


@pytest.mark.parametrize(
    ("cap", "expected"), [(1.0, (0, 4, 7, 5, 9, 24, 2)), (0.125, (0, 1, 4, 5, 6, 24, 2))]
)
def test_q_follows_the_fit_over_the_rms(cap, expected):
    weight = np.array([1j, 1 / 16, -1 / 128, 1 / 8, 1 / 128, 0, 0.05])
    assert fitted_exponents(Fit(weight, np.repeat([1.0, 4.0], 3)), 3, cap) == expected


def test_silence_gives_the_unfitted_q():
    fit = fit_mbnn(Pair(np.zeros(100, complex), np.zeros(100, complex)), 2, 2)
    assert not fit.weight.any()
    assert fitted_exponents(fit, 2, 0.125) == (0, 0, 5, 5, 2)


def test_q_finds_the_strongest_tap_where_it_is():
    result = run(pnlms(cap=1.0), Synthetic(samples=10, transceiver={"main_tap": 2}))
    first, middle, last = result.spec.learning.exponents[:3]
    assert first > middle > last == 0


def test_main_tap_moves_the_line_of_sight():
    mean, variance = statistics(TransceiverSettings(order=1, main_tap=1))
    np.testing.assert_allclose(mean[2::2] ** 2, [0, 100 / 101, 0])
    np.testing.assert_allclose(2 * variance[2::2], [0.01, 1 / 101, 0.01])
    with pytest.raises(InputError, match=r"transceiver\.main_tap: 3 should be less than .*taps"):
        Synthetic(transceiver={"main_tap": 3})


@both_forms
def test_the_spec_can_give_q(tmp_path, streaming):
    source, still = Synthetic(beta=0.999, samples=2000), [24] * 10
    fitted, given = run(pnlms(streaming), source), run(pnlms(streaming, exponents=still), source)
    assert given.spec.learning.exponents == tuple(still)
    assert given.fixed_db < fitted.fixed_db - 8
    (tmp_path / "spec.toml").write_text(spec_toml(fitted.spec))
    assert run(load_spec(tmp_path / "spec.toml"), source).fixed_db == fitted.fixed_db


@pytest.mark.parametrize("exponents", [[0, 1], [], [-1] * 10, [25] * 10, [0.5] * 10, "none", 3])
def test_bad_exponents_are_refused_by_name(exponents):
    with pytest.raises(InputError, match=r"learning\.exponents: "):
        run(pnlms(exponents=exponents))


@both_forms
def test_it_learns_without_a_fit(streaming):
    meter = cold_start(Trial.prepare(pnlms(streaming), Synthetic(samples=10)))
    assert meter.fixed_db > 18
    assert meter.fixed_db == pytest.approx(meter.golden_db, abs=0.1)


@both_forms
def test_both_captures(streaming, testbed, opendpd):
    for taps, files, least in ((13, [testbed], 44.2), (5, opendpd, 29.7)):
        result = run(pnlms(streaming, taps), Capture.read(*files))
        assert result.fixed_db >= least
        assert not any(result.overflows.values())


@pytest.mark.parametrize(
    ("beta", "delta", "margin"),
    [(0.9, 0.25, 2), (0.99, 0.25, 6), (0.999, 1.0, 5), (0.9999, 4.0, 2.5), (0.99999, 16.0, 0.3)],
)
def test_fixed_point_beats_the_best_floating_point_rls(beta, delta, margin):
    """On two seeds. benchmarks/fair_test.py runs the whole protocol."""
    sources = [Synthetic(beta=beta, seed=seed) for seed in (10, 11)]
    ours = np.mean([run(pnlms(delta=delta), source).fixed_db for source in sources])
    for forgetting in (0.99, 0.995, 0.999):
        rls = load_spec(canceller="wlmp-rls", settings={"learning.forgetting": forgetting})
        assert ours > margin + np.mean([golden_db(rls, source) for source in sources])


def golden_db(spec, source):
    trial = Trial.prepare(spec, source)
    pair = next(trial.recording.scored())
    miss = pair.rx - trial.golden().process(pair, adapt=True)
    return 10 * np.log10(np.vdot(pair.rx, pair.rx).real / np.vdot(miss, miss).real)
