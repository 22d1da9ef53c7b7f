"""Inputs of several antennas: their alignment, the synthetic array, and the scenarios."""

import numpy as np
import pytest

from benchmarks.radios import array, gaussian
from fdsic_hw import Capture, InputError, Scenario, Synthetic, load_spec, run_scenarios
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.inputs.scenarios.catalogue import CONDITIONS
from fdsic_hw.inputs.scenarios.stage import Stage
from fdsic_hw.models.scoring.trial import Trial
from support.designs import smallest_array

MADE = array(100, samples=8000)


def test_each_tx_has_its_delay_and_each_signal_its_scale_and_dc():
    plain = MADE.capture().record(13, 5, ahead=0).alignment
    assert plain.delays == pytest.approx(np.add(MADE.delays, 0.5), abs=1.1)
    tx = np.c_[np.roll(MADE.tx[:, 0], -700), MADE.tx[:, 1]] * [64, 1 / 8]
    moved = Capture(tx, np.add(MADE.rx, [0, 0.5j]) * [1 / 4, 1024]).record(13, 5, ahead=0).alignment
    assert np.subtract(moved.delays, plain.delays).tolist() == [700, 0]
    assert np.subtract(moved.tx_shifts, plain.tx_shifts).tolist() == [-6, 3]
    assert np.subtract(moved.rx_shifts, plain.rx_shifts).tolist() == [2, -10]
    added = np.subtract(moved.offsets, plain.offsets) * 2.0 ** -np.array(plain.rx_shifts)
    assert added == pytest.approx([0, 0.5j], abs=2e-3)


@pytest.mark.parametrize("seed", range(100, 104))
def test_a_sound_capture_draws_no_warning(seed):
    assert array(seed, samples=8000).capture().record(13, 5).warnings == ()


@pytest.mark.parametrize("seed", range(100, 104))
def test_transmitters_that_send_the_same_get_their_own_delays_once_the_beam_moves(seed):
    made = array(seed, samples=9000, related_from=0, beam_samples=2000)
    recording = made.capture().record(13, 5, ahead=0)
    assert recording.alignment.delays == pytest.approx(np.add(made.delays, 0.5), abs=1.1)
    assert recording.warnings == ()


def delays_are_found_in_one_beam(seed, receivers):
    made = array(seed, (2, receivers), 9000, related_from=0)
    found = made.capture().record(13, 5, ahead=0).alignment.delays
    return found == pytest.approx(np.add(made.delays, 0.5), abs=1.1)


def test_in_one_beam_their_distortion_shows_each_delay():
    assert delays_are_found_in_one_beam(103, receivers=2)


@pytest.mark.slow
@pytest.mark.parametrize("receivers", [1, 2])
def test_one_beam_seldom_hides_a_delay(receivers):
    found = [delays_are_found_in_one_beam(seed, receivers) for seed in range(100, 120)]
    print(f"{sum(found)} of {len(found)}")
    assert sum(found) >= 17


def test_a_tx_that_nobody_hears_is_named():
    tx = np.c_[MADE.tx, gaussian(np.random.default_rng(0), len(MADE.tx))]
    (warning,) = Capture(tx, MADE.rx).record(13, 5).warnings
    assert warning.startswith("no receiver shows an echo of tx[:, 2]")


def test_a_silent_antenna_is_refused_by_its_name():
    with pytest.raises(InputError, match=r"rx\[:, 1\]: is silent"):
        Capture(MADE.tx, MADE.rx * [1, 0]).record(13, 5)


def test_a_fault_is_found_at_its_receiver_and_sample():
    rx = MADE.rx.copy()
    rx[5000:, 1] *= 0.5
    (fault,) = Capture(MADE.tx, rx).record(13, 5).faults
    assert fault.sample == pytest.approx(5000, abs=50) and "rx[:, 1]" in fault.text


def synthetic(**settings):
    source = Synthetic(samples=3000, transceiver={"antennas": [2, 2], **settings})
    return Pair.joined(source.record(3, 5).scored())


def test_the_synthetic_receivers_hear_the_others_at_the_coupling():
    tx, rx = synthetic(coupling_db=-15)
    gains = 20 * np.log10(abs(np.linalg.lstsq(tx, rx)[0]))
    assert gains == pytest.approx(np.array([[0, -15], [-15, 0]]), abs=2)
    assert abs(np.corrcoef(tx.T)[0, 1]) < 0.1


def test_a_synthetic_beam_holds_its_phase_and_then_steps():
    tx, _ = synthetic(beam_samples=1000, static_samples=2000)
    turns = (tx[:, 1] / tx[:, 0]).reshape(3, 1000)
    assert np.allclose(turns, turns[:, :1]) and (abs(np.diff(turns[:, 0])) > 1).all()


@pytest.mark.parametrize("measured", [False, True])
def test_every_scenario_reaches_each_receiver(measured):
    source = MADE.capture() if measured else Synthetic(samples=800)
    radio = Trial.prepare(smallest_array(taps=9), source).stage.radio

    def heard(name):
        stage = Stage(radio, Scenario(name), length=3000)
        return np.concatenate([scene.rx for scene in stage.scenes()])

    calm = heard("steady")
    for name in CONDITIONS.keys() - {"steady", "cold-start"}:
        change = np.std(heard(name) - calm, axis=0) / np.std(calm, axis=0)
        assert change.shape == (2,) and (change > 0.01).all(), name


@pytest.mark.slow
def test_every_scenario_ends_with_both_receivers_cancelled():
    spec, capture = load_spec(canceller="mbnn-chain"), array(101, samples=100_000).capture()
    for name, result in run_scenarios(spec, capture, "all").items():
        least = min(each["fixed_db"] for each in result.receivers)
        assert len(result.receivers) == 2 and least == result.fixed_db > 10, name
