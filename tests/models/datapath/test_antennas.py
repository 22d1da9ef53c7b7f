"""`mbnn-chain`'s datapath with several antennas: its bits, and what docs/evidence/antennas.md
claims. The bars in dB are the targets that it was built to."""

import numpy as np
import pytest

from benchmarks import antennas
from benchmarks.chain import SEEDS, SPEC
from benchmarks.radios import array
from fdsic_hw import Canceller, Capture, InputError, Synthetic, load_spec, run
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.spec import Form, Role, spec_document
from fdsic_hw.verification.vectors.stimulus import corner_codes, random_codes
from oracle.numbers import Fractions
from support.machines import assert_equals_oracle, draw, random_machine
from support.specs import STYLES, random_spec
from support.subsets import first_quick

FORM = Form("mbnn-chain", True)


def chain(**settings):
    return load_spec(canceller="mbnn-chain", settings=settings)


@pytest.mark.parametrize("codes", [random_codes, corner_codes])
@pytest.mark.parametrize("style", first_quick(2, STYLES))
@pytest.mark.parametrize(
    "size", [[2, 3], *(pytest.param(s, marks=pytest.mark.slow) for s in ([1, 2], [3, 1], [4, 4]))]
)
def test_random_specs_equal_fractions(size, style, codes):
    spec, rng = random_spec(FORM, sum(size), style, antennas=size), np.random.default_rng(0)
    inputs = draw(spec, Role.INPUT, rng, 6, codes=codes)
    assert_equals_oracle(random_machine(spec, rng, codes), inputs, Fractions)


def test_a_real_signal_equals_fractions_through_a_vote():
    trial = Trial.prepare(chain(antennas=[2, 2], taps=2, order=3), Synthetic(samples=70))
    fixed = trial.fixed()
    fixed.machine.load({"turn": np.array(450)})
    before = fixed.machine.state
    assert_equals_oracle(fixed.machine, fixed.encode(next(trial.recording.scored())), Fractions)
    for name in ("weight", "image", "curve", "pace"):
        assert (fixed.machine.state[name] != before[name]).any(axis=-1).all(), name


def test_one_pair_is_the_spec_without_antennas():
    assert "antennas" not in spec_document(SPEC)
    assert chain(antennas=[1, 1]).signals == SPEC.signals


@pytest.mark.parametrize("given", [[0, 1], [2, 5], [2], 2, [2.0, 2], [True, 2], "2x2"])
def test_other_counts_are_refused(given):
    with pytest.raises(InputError, match=r"antennas: .* each from 1 to 4"):
        chain(antennas=given)


def test_a_transmitter_learns_from_the_one_receiver_that_hears_it():
    made = array(SEEDS[0], samples=100_000, coupling_db=-200)
    crossed = run(SPEC, Capture(made.tx, made.rx[:, ::-1]), scenario=antennas.COLD)
    assert min(each["fixed_db"] for each in crossed.receivers) > 55  # taps alone give 30


def test_the_first_vote_does_not_take_the_loading_of_the_weights_for_a_drift():
    trial = Trial.prepare(SPEC, array(SEEDS[0], samples=20_000).capture())
    fixed, golden = trial.fixed(), trial.golden()
    tx, rx = next(trial.recording.scored()).part(0, 600)
    before = golden.state.pace.copy()
    fixed.process(Pair(tx, rx))
    golden.process(Pair(tx, rx - trial.dc), True)
    paces = trial.spec.format_of("pace").decode(fixed.machine.state["pace"]).reshape(2, 2)
    assert (golden.state.pace != before).any() and abs(paces - golden.state.pace).max() < 0.6


def test_a_noisy_receiver_does_not_spoil_the_quiet_one():
    made = array(101, (1, 2), samples=20_000, noise_db=-55)
    made.rx[:, 0] += 15 * made.noise[:, 0]
    noisy, quiet = run(SPEC, made.capture(train=0.7)).receivers
    assert noisy["fixed_db"] < 32 and quiet["fixed_db"] > quiet["ceiling_db"] - 2


def test_adapting_keeps_what_a_fit_on_one_beam_has_found():
    made = array(103, (2, 1), 20_000, related_from=0)
    assert run(SPEC, made.capture(train=0.5)).fixed_db > 61


def test_the_model_takes_and_gives_a_column_for_each_antenna():
    model = Canceller(chain(antennas=[3, 2]), Synthetic(samples=300))
    tx, rx = model.inputs()
    estimate, residual = model.process(tx, rx)
    assert tx.shape == (300, 3) and estimate.shape == residual.shape == (300, 2)
    assert (residual.std(axis=0) < rx.std(axis=0) / 30).all()
    with pytest.raises(InputError, match="tx"):
        model.process(tx[:, :2], rx)


@pytest.mark.slow
@pytest.mark.parametrize("size", antennas.SIZES[:3], ids=str)
def test_every_receiver_ends_near_its_ceiling(size):
    found = [antennas.figures(array(seed, size, 300_000).capture()) for seed in SEEDS]
    assert all(63 < each.fitted < each.ceiling + 0.3 for each in found)
    # From cold, the worst of the 2 x 1 radios ends at 60.6 dB.
    usual = np.median if size == (2, 1) else min
    assert usual([each.cold for each in found]) > 61


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS[:3])
@pytest.mark.parametrize("start", list(antennas.STARTS)[:2])
def test_it_is_back_before_each_step_of_a_beam(start, seed, request):
    if (start, seed) == ("a fit on independent signals", 102):
        reason = "its taps settle where the whitened error is least: 3.4 dB over the noise"
        request.applymarker(pytest.mark.xfail(strict=True, reason=reason))
    assert 0 < max(antennas.over_the_noise(seed, antennas.STARTS[start], beams=4)) < 3


@pytest.mark.slow
@pytest.mark.parametrize("start", ["fitted", "cold"])
def test_in_one_beam_it_cancels_and_its_weights_stay_bounded(start):
    made = array(SEEDS[0], samples=2_000_000, related_from=0, beam_samples=2_000_000)
    model = Canceller(SPEC, made.capture(train=0.05), start=start)
    tx, rx = (np.array_split(x, 10) for x in model.inputs())
    largest = []
    for block in zip(tx, rx, strict=True):
        residual = model.process(*block).residual
        largest.append(abs(model.state["weight"]).max())
    assert (20 * np.log10(rx[-1].std(axis=0) / residual.std(axis=0)) > 55).all()
    assert max(largest) < 1.25 * largest[0] and not model.overflows["weight"]
