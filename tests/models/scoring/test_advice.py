"""One ceiling, and what a run says when it ends under it."""

import pickle
import re

import numpy as np
import pytest

from benchmarks.radios import gaussian, radio, transmitted
from fdsic_hw import Capture, Scenario, Synthetic, budget, load_spec, run, run_scenarios
from fdsic_hw.inputs.budget import allowance
from fdsic_hw.models.scoring.meter import Meter
from fdsic_hw.models.scoring.result import warnings_of

LINEAR = load_spec(canceller="linear-lms")
RNG = np.random.default_rng(0)
TX = gaussian(RNG, 6000)
RX = np.convolve(TX, [1, 0.2j])[:6000] + 0.003 * gaussian(RNG, 6000)


def changed(**settings):
    return load_spec(canceller="linear-lms", settings=settings)


def test_every_canceller_gets_the_budgets_ceiling_and_floor():
    made = radio(1, ["paths"], samples=8000, wall=(200, -30))
    expected = budget(made.capture())
    for spec in (LINEAR, load_spec(canceller="wlmp-lms", taps=9, order=3)):
        found = run(spec, made.capture()).to_dict()
        assert (found["ceiling_db"], found["floor_db"]) == (expected.ceiling_db, expected.floor_db)


def test_the_missing_rung_is_named_with_its_worth():
    result = run(LINEAR, Capture(TX, RX + 0.15 * np.roll(TX, 300)))
    [line] = result.advice  # and not that the rest is noise
    assert "dB at the rung paths (taps at delays of 292 to 308); try --canceller mbnn-chain" in line
    worth = float(re.search(r"misses (\S+) dB", line)[1])
    assert worth == pytest.approx(result.ceiling_db - result.fixed_db, abs=0.5) and worth > 33
    cut = TX.real.clip(-1.5, 1.5) + 1j * TX.imag
    doubted = run(LINEAR, Capture(cut, cut + 0.15 * np.roll(cut, 300) + 0.003 * np.roll(TX, 2000)))
    assert "clipped" in doubted.warnings[0] and "the rung paths" in doubted.advice[-1]
    heard = run(LINEAR, Capture(TX, RX + 0.15 * np.roll(TX, 300)), scenario=Scenario(far_end=-10))
    assert "the rung paths" in heard.advice[-1]


def test_a_core_near_the_ceiling_gets_no_advice_even_on_a_bad_day():
    runs = run_scenarios(LINEAR, Capture(TX, RX), ["far-end", "steady"])
    assert [each.advice for each in runs.values()] == [(), ()]
    assert runs["far-end"].fixed_db < runs["far-end"].ceiling_db - 3
    assert warnings_of(list(runs.values())) == [
        "adapting ends over 1 dB under the frozen weights in far-end"
    ]


@pytest.mark.parametrize(
    ("signal", "fmt"), [("weight", "fxp-s9/5"), ("estimate", "fxp-s10/6"), ("tx", "fxp-s8/5")]
)
def test_the_costliest_signal_is_named_and_its_cure_comes_true(signal, fmt):
    result = run(changed(formats={signal: fmt}), Capture(TX, RX))
    match = re.search(
        rf"{signal} costs most: formats.{signal} at (\S+) in .* gains (\S+) dB", result.advice[0]
    )
    cured = run(changed(formats={signal: match[1]}), Capture(TX, RX))
    assert cured.fixed_db - result.fixed_db == pytest.approx(float(match[2]), abs=0.1)
    assert result.loss_db > 3 and "its formats lose most" in result.advice[1]


@pytest.mark.parametrize("source", [Capture(TX, RX), Synthetic(beta=1, samples=2000)])
def test_adapting_to_under_the_frozen_weights_is_said(source):
    slow, fast = (run(changed(learning={"step": step}), source) for step in (0.002, 0.25))
    [warning] = [text for text in fast.warnings if "under the frozen weights" in text]
    assert f"ends {fast.frozen_db - min(fast.golden_db, fast.fixed_db):.1f} dB under" in warning
    assert not slow.warnings


def test_a_ceiling_is_worked_out_once_and_a_synthetic_one_only_if_it_is_read(monkeypatch):
    calls, real = [], allowance.appraised
    monkeypatch.setattr(allowance, "appraised", lambda excerpt: calls.append(1) or real(excerpt))
    result = run(LINEAR, Synthetic(samples=500))
    assert pickle.dumps(result)  # as a pool of processes would hand it back
    assert not calls and result.ceiling_db < result.floor_db and len(calls) == 1
    capture = Capture(TX, RX)
    results = [run(load_spec(canceller="linear-lms", taps=taps), capture) for taps in (2, 5)]
    assert len(calls) == 2 and len(pickle.dumps(results[0]._allowance)) < TX.nbytes / 10


@pytest.mark.parametrize("added", [0, 0.003])
def test_a_residual_that_is_louder_in_some_band(added):
    echo, noise = transmitted(RNG, 8000, 4), 0.003 * gaussian(RNG, 8000)
    residual = noise + added * np.exp(2j * np.pi * 0.375 * np.arange(8000))
    (meter := Meter(8000)).add(echo + noise, residual, residual, residual, echo + noise)
    assert meter.louder_band() == ((0.375, pytest.approx(16.4, abs=1)) if added else None)
