"""A replay gives what the radio would have received, on radios that no polynomial describes."""

import json
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.radios import radio
from fdsic_hw import Capture, Scenario, budget, load_spec
from fdsic_hw.inputs.budget import allowance
from fdsic_hw.inputs.scenarios.polynomial import PolynomialModel
from fdsic_hw.inputs.scenarios.radio import Radio
from fdsic_hw.inputs.scenarios.stage import Stage
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.search.words import cases
from support.captures import static_capture

SAMPLES, WALL = 16_000, 700
RADIO = {"parts": ("image", "paths", "receiver"), "samples": SAMPLES, "wall": (WALL, -30)}
NOISE_DB = -65


@pytest.fixture(scope="module")
def capture():
    return radio(1, noise_db=NOISE_DB, **RADIO).capture()


def staged(capture, name, taps=20):
    return Stage(Radio(capture, capture.record(taps, 5, replayed=True), taps), Scenario(name))


def signals(stage):
    """tx, and rx without what is foreign, at the radio's own scale."""
    tx, rx, _, foreign = np.hstack([np.broadcast_arrays(*scene[:4]) for scene in stage.scenes()])
    alignment = stage.radio.recording.alignment
    return tx * 2.0 ** -alignment.tx_shifts[0], (rx - foreign) * 2.0 ** -alignment.rx_shifts[0]


def db(signal):
    return 10 * np.log10(np.mean(abs(signal) ** 2))


def miss_db(stage):
    """In each 100 samples, against the same radio without its noise. The joint is among them."""
    (tx, rx), recording = signals(stage), stage.radio.recording
    before = recording.training.tx[-1000:] * 2.0 ** -recording.alignment.tx_shifts[0]
    true = radio(1, noise_db=-200, then=np.r_[before, tx], **RADIO).rx[SAMPLES + len(before) :]
    miss = rx[:-100] - true[recording.alignment.delays[0] :][: len(rx) - 100]
    return np.array([db(part) for part in miss.reshape(-1, 100)])


@pytest.mark.parametrize(
    ("name", "taps"),
    [("silence", 3), ("tone", 20), ("gaps", 64), ("shared-preamble", 20), ("power-down", 20)],
)
def test_only_the_noise_parts_a_replay_from_the_radio(capture, name, taps):
    miss = miss_db(staged(capture, name, taps))
    assert np.median(miss) < NOISE_DB + 2 and miss.max() < NOISE_DB + 4


def test_the_polynomial_would_not_do(capture):
    stage = staged(capture, "tone")
    bare = Radio(None, replace(stage.radio.recording, excerpts=None), 20)
    assert np.median(miss_db(replace(stage, radio=bare))[10:50]) > -35


def test_a_walls_echo_outlasts_tx_by_its_delay(capture):
    _, rx = signals(staged(capture, "silence"))
    ringing, quiet = rx[1100 : 950 + WALL], rx[1100 + WALL : 2900]
    assert db(ringing - quiet.mean()) == pytest.approx(-30, abs=1.5)
    assert db(quiet - quiet.mean()) == pytest.approx(NOISE_DB, abs=1)


def test_a_reflection_goes_through_the_amplifier_and_the_receiver(capture):
    tx, rx = signals(replace(staged(capture, "channel-jump"), length=SAMPLES))
    assert budget(Capture(tx[1100:], rx[1100:])).ceiling_db > -NOISE_DB - 1.5


def test_a_worker_gets_the_bits_of_its_coordinator(capture):
    scenario = Scenario("channel-jump", seed=2)
    trial = Trial.prepare(load_spec(canceller="linear-lms"), capture, scenario=scenario)
    remote = cases.Cases(json.loads(json.dumps(cases.describe([trial]))))
    [theirs], [ours] = remote[cases.Key(scenario.name, 2, unseen=True)].blocks, trial.stage.scenes()
    assert (theirs.rx == ours.rx).all()


def test_a_wall_counts_in_a_noisy_radio_too():
    noisy = radio(2, ["paths"], samples=4000, noise_db=-30, wall=(200, -20)).capture()
    _, rx = signals(staged(noisy, "silence"))
    assert db(rx[1300:2900] - rx[1300:2900].mean()) == pytest.approx(-30, abs=1)


def test_the_chain_is_fitted_once_and_not_used_where_the_polynomial_will_do(monkeypatch):
    calls, real = [], allowance.grow
    monkeypatch.setattr(allowance, "grow", lambda division: calls.append(1) or real(division))
    capture = Capture(*static_capture())
    models = [staged(capture, "silence", taps).radio.replay.model for taps in (3, 5)]
    assert all(isinstance(model, PolynomialModel) for model in models) and len(calls) == 1
    budget(capture)
    assert len(calls) == 1
