"""What docs/evidence/live.md claims of `mbnn-live`'s datapath, shaped on seeds from 100."""

import numpy as np
import pytest

from benchmarks.endurance import STRETCH, WATCHED, on_the_synthetic_input, through_every_scenario
from benchmarks.live import COLD, FittedChannel, from_cold, under_far_ends
from fdsic_hw import Capture, Synthetic, load_spec, run
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.models.runtime.machine import Machine
from fdsic_hw.models.scoring.scores import fixed_db
from fdsic_hw.models.scoring.trial import Trial
from support.captures import static_capture
from support.subsets import first_quick

SPEC = load_spec(canceller="mbnn-live")
LEARNT = ("weight", "image", "loud", "trust", "turn")


def test_the_testbed_from_cold(testbed):
    result, _ = from_cold(Capture.read(testbed), 13)
    assert result.fixed_db >= 44.0 and not result.warnings
    assert [len(window) for window in result.spec.shape.windows] == [13, 5, 3]


def test_the_amplifier_from_cold(opendpd):
    result, least_squares = from_cold(Capture.read(*opendpd), 5)
    assert least_squares > 29.9 and result.fixed_db >= least_squares - 1


@pytest.mark.parametrize("seeds", first_quick(1, [2, 10]))
def test_the_testbeds_channel_under_a_far_end(testbed, seeds):
    channel = FittedChannel(Capture.read(testbed), load_spec(canceller="mbnn-live", taps=13))
    weak, strong = (
        np.mean([channel.figures(db, seed) for seed in range(seeds)], axis=0) for db in (-25, -15)
    )
    assert weak[1] >= 42.5 and weak[2] >= 41 and strong[1] >= 40.5


@pytest.mark.parametrize("seeds", first_quick(1, [3, 10]))
def test_one_setting_serves_every_far_end(seeds):
    figures = np.mean([under_far_ends(SPEC, seed) for seed in range(seeds)], axis=0)
    assert (figures >= [37, 35.5, 33, 29]).all(), figures


@pytest.mark.parametrize("seeds", first_quick(1, [8, 200]))
@pytest.mark.parametrize("taps", [3, 13])
def test_it_recovers_from_any_state(taps, seeds):
    spec = load_spec(canceller="mbnn-live", taps=taps)
    assert max(on_the_synthetic_input(spec, seed) for seed in range(seeds)) < WATCHED


@pytest.mark.slow
def test_100_million_samples_through_every_scenario():
    stretches = [stretch for _, stretch in through_every_scenario(SPEC, 100_000_000)]
    assert len(stretches) == 400
    assert all(each.recovery < STRETCH and each.worst_db > 10 for each in stretches)


def test_it_learns_a_dc_offset_and_draws_no_warning_for_it():
    tx, rx = static_capture()
    plain, offset = (run(SPEC, Capture(tx, rx + dc), scenario=COLD) for dc in (0, 0.3))
    assert offset.fixed_db > plain.fixed_db - 1 > 20  # it lies near -10 dB
    assert [text[:13] for text in offset.warnings] == ["adapting ends"]  # after so few samples


def test_after_reset_it_needs_only_adapt():
    trial = Trial.prepare(SPEC, Synthetic(samples=60_000), scenario=COLD)
    fixed = trial.fixed()
    fixed.machine.load(Machine(SPEC).state | {"adapt": np.array(1)})
    pair = next(trial.recording.scored())
    fixed.process(pair.part(0, 50_000))
    assert fixed_db(fixed, [pair.part(50_000, None)]) > 25


def learns_from(change):
    """For each model, whether 100 changed samples move anything that it has learnt."""
    trial = Trial.prepare(SPEC, Synthetic(samples=200))
    pair = change(*next(trial.recording.scored()))
    fixed, golden = trial.fixed(), trial.golden()

    def after(part):
        fixed.process(part)
        golden.process(part, True)
        state = fixed.machine.state
        return np.concatenate([state[name].ravel() for name in LEARNT]), golden.state.weight.copy()

    flushed, later = after(pair.part(0, 100)), after(pair.part(100, None))
    return [(a != b).any() for a, b in zip(flushed, later, strict=True)]


def every_fifth(samples, value):
    return np.where(np.arange(len(samples)) % 5 == 0, value, samples)


@pytest.mark.parametrize(
    ("change", "learns"),
    [
        (Pair, True),
        (lambda tx, rx: Pair(tx / 200, rx), False),
        (lambda tx, rx: Pair(every_fifth(tx, -9j), rx), False),
        (lambda tx, rx: Pair(tx, every_fifth(rx, 99)), False),
        (lambda tx, rx: Pair(tx, every_fifth(rx, 31)), True),
    ],
)
def test_silence_and_saturation_freeze_it(change, learns):
    assert learns_from(change) == [learns, learns]


def test_weights_that_do_harm_are_cleared():
    trial = Trial.prepare(SPEC, Synthetic(samples=200))
    fixed, highest = trial.fixed(), SPEC.formats["weight"].high
    fixed.machine.load({"weight": np.full_like(fixed.machine.state["weight"], highest)})
    watched = fixed.machine.run(fixed.encode(next(trial.recording.scored())), ["weight"])
    assert np.count_nonzero(~watched["weight"].any(axis=(1, 2))) == 64
