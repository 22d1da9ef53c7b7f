"""What docs/evidence/chain.md claims of `mbnn-chain`'s datapath. Each bar was set before the
seeds here were run."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from benchmarks import chain, endurance
from benchmarks.chain import COLD, RADIOS, SEEDS, SPEC
from benchmarks.radios import radio
from fdsic_hw import Capture, Scenario, Synthetic, load_spec, run
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.inputs.scenarios.catalogue import CONDITIONS
from fdsic_hw.models.scoring.trial import Trial
from support.subsets import first_quick

WHOLE = ("image", "paths", "receiver")
LEARNT = ("weight", "image", "curve", "offset", "distortion")


@cache
def short_trial():
    return Trial.prepare(SPEC, radio(SEEDS[0], WHOLE, samples=20_000).capture())


@pytest.mark.parametrize(
    ("name", "fitted", "cold"),
    [("fdTestbedData20MHz10dBm.mat", 44.3, 44.0), ("fd80MSps.mat", 38.3, 37.0)],
)
def test_the_measured_captures(data, name, fitted, cold):
    capture = Capture.read(data / name)
    result = run(SPEC, capture)
    assert fitted <= result.fixed_db < result.floor_db and not any(result.overflows.values())
    assert run(SPEC, capture, scenario=COLD).fixed_db >= cold


def test_a_radio_with_every_part_from_the_fit_and_from_reset():
    made = radio(SEEDS[0], WHOLE, samples=150_000, noise_db=-65)
    found = chain.figures(made.capture())
    assert made.floor_db - 2 < found.fitted < made.floor_db
    assert found.cold > 58 and found.rival < 50


@pytest.mark.slow
@pytest.mark.parametrize("name", list(RADIOS)[:5])
def test_our_radios_end_near_their_ceilings(name):
    found = [chain.figures(RADIOS[name](seed).capture()) for seed in SEEDS]
    ceiling, fitted, _, cold, _, _ = np.median(found, axis=0)
    assert ceiling - 1.5 < fitted < ceiling + 0.3 and cold > ceiling - 3


@pytest.mark.slow
def test_fixed_point_loses_little_with_noise_at_70_db():
    radios = (RADIOS["all three, noise at -70 dB"](seed) for seed in SEEDS)
    assert np.median([run(SPEC, made.capture()).loss_db for made in radios]) <= 0.5


@pytest.mark.slow
def test_upsets_before_a_wall():
    found = [chain.upsets(RADIOS["a wall"](seed).capture()) for seed in SEEDS]
    far_end, *under, _ = np.median(found, axis=0)
    assert far_end > 57 and max(under) < 3 and not any(each.restarts for each in found)


def test_a_shared_preamble_never_restarts_it_but_wild_weights_do():
    trial = short_trial()
    shared = replace(trial.stage, scenario=Scenario("shared-preamble"), length=30_000)
    assert chain.restarts(replace(trial, stage=shared)) == 0
    wild = trial.trained.copy()
    wild.state.weight[:] = 1.9
    assert chain.restarts(replace(trial, trained=wild)) == 1


@pytest.mark.parametrize("seeds", first_quick(1, [8, 200]))
@pytest.mark.parametrize("taps", [3, 13])
def test_it_recovers_from_any_state(taps, seeds):
    spec = load_spec(canceller="mbnn-chain", taps=taps)
    times = [endurance.on_the_synthetic_input(spec, seed) for seed in range(seeds)]
    assert max(times) < endurance.WATCHED


@pytest.mark.slow
@pytest.mark.parametrize(("overflow", "recovers"), [("wrap", True), ("saturate", False)])
def test_a_lost_curve_does_not_stay_at_the_end_of_its_range(overflow, recovers):
    spec = load_spec(canceller="mbnn-chain", settings={"overflow.curve": overflow})
    assert (spec == SPEC) == recovers
    assert (endurance.on_a_whole_radio(spec, 93) < endurance.WATCHED) == recovers


@pytest.mark.slow
def test_100_million_samples_through_every_scenario():
    found = [each for _, each in endurance.through_every_scenario(SPEC, 10**8, tuple(CONDITIONS))]
    assert len(found) == 400
    assert all(each.recovery < endurance.STRETCH and each.worst_db > 0 for each in found)


def learns_from(change):
    """For each model, whether changed samples move a weight once the queues hold nothing else."""
    trial = short_trial()
    pair = change(*next(trial.recording.scored()))
    fixed, golden = trial.fixed(), trial.golden()

    def after(part):
        fixed.process(part)
        golden.process(Pair(part.tx, part.rx - trial.dc), True)
        states = fixed.machine.state, golden.state._asdict()
        return [np.concatenate([state[name].ravel() for name in LEARNT]) for state in states]

    flushed, later = after(pair.part(0, 100)), after(pair.part(100, 300))
    return [(a != b).any() for a, b in zip(flushed, later, strict=True)]


def every_fifth(samples, value):
    return np.where(np.arange(len(samples)) % 5 == 0, value, samples)


@pytest.mark.parametrize(
    ("change", "learns"),
    [
        (Pair, True),
        (lambda tx, rx: Pair(tx / 200, rx), False),
        (lambda tx, rx: Pair(tx, every_fifth(rx, 99)), False),
        (lambda tx, rx: Pair(tx, every_fifth(rx, 31)), True),
    ],
)
def test_silence_and_saturation_freeze_it(change, learns):
    assert learns_from(change) == [learns, learns]


def test_a_cold_start_loads_no_weight():
    state = Trial.prepare(SPEC, Synthetic(samples=10), scenario=COLD).fixed().machine.state
    assert not any(state[name].any() for name in (*LEARNT, "leak", "dc") if name in state)


def test_loaded_factors_are_not_biased():
    trial = short_trial()
    fixed = trial.fixed()
    fixed.machine.load({"adapt": np.array(0)})
    codes = fixed.machine.run(
        fixed.encode(next(trial.recording.scored()).part(0, 1)), ["coefficient"]
    )
    fitted = trial.trained.state.weight.view(float) * 2 ** trial.spec.formats["coefficient"].frac
    assert np.abs(codes["coefficient"].ravel() - fitted).max() < 0.51


def test_a_stronger_tx_does_not_make_its_curve_ring(testbed):
    result = run(SPEC, Capture.read(testbed), scenario="power-up")
    assert result.fixed_db > 40
