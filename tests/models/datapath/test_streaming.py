"""What the streaming forms cancel, and that they keep cancelling."""

from copy import deepcopy

import numpy as np
import pytest

from fdsic_hw import Capture, Synthetic, load_spec, run
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.models.golden import golden_class
from fdsic_hw.models.golden.tuning import train
from fdsic_hw.models.scoring.meter import cancellation_db, energy
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.spec import FORMS

BETAS = [0.9, 0.99, 0.999, 0.9999, 0.99999]
STREAMING = [form for form in FORMS if form.streaming]
MBNN = load_spec(streaming=True)


def fixed_db(fixed, pair):
    return cancellation_db(energy(pair.rx), energy(pair.rx - fixed.process(pair)[0]))


def scores(spec, seeds):
    """Mean dB at each beta: the datapath's for a streaming spec, else the golden model's."""
    table = []
    for seed in seeds:
        trial = Trial.prepare(spec, Synthetic(seed=seed))  # the static period has no beta
        for beta in BETAS:
            pair = next(Synthetic(beta=beta, seed=seed).record(3, 5).scored())
            if spec.streaming:
                table.append(fixed_db(trial.fixed(), pair))
            else:
                miss = pair.rx - trial.golden().process(pair, adapt=True)
                table.append(cancellation_db(energy(pair.rx), energy(miss)))
    return np.reshape(table, (-1, len(BETAS))).mean(axis=0)


def tuned_scores(spec, rates):
    """The rate is chosen for each beta on seeds 0 to 9, and scored on seeds 10 to 49."""
    best = np.argmax([scores(spec.with_learning(rate=rate), range(10)) for rate in rates], axis=0)
    scored = {i: scores(spec.with_learning(rate=rates[i]), range(10, 50)) for i in set(best)}
    return np.array([scored[i][column] for column, i in enumerate(best)])


def test_the_mbnn_preset_is_within_half_a_db_of_the_papers_ftrl():
    assert (scores(MBNN, range(10, 15)) >= scores(load_spec(), range(10, 15)) - 0.5).all()


@pytest.mark.slow
def test_the_tuned_mbnn_is_within_half_a_db_of_the_papers_tuned_ftrl():
    streaming = tuned_scores(MBNN, golden_class(MBNN).candidates(MBNN, None)["rate"])
    paper = tuned_scores(load_spec(), [2.0**exponent for exponent in range(-6, 0)])
    print("streaming", streaming.round(2), "paper", paper.round(2))
    assert (streaming >= paper - 0.5).all()


@pytest.mark.parametrize("canceller", ["mbnn-ftrl", "wlmp-lms"])
def test_the_testbed_capture(canceller, testbed):
    result = run(load_spec(canceller=canceller, streaming=True, taps=13), Capture.read(testbed))
    assert result.fixed_db >= 44.0 and abs(result.loss_db) < 0.1
    assert result.spec.learning.adapt


@pytest.mark.parametrize("form", STREAMING, ids=str)
def test_a_residual_first_moves_the_estimate_after_the_lag(form):
    trial = Trial.prepare(load_spec(**form._asdict()), Synthetic(samples=40))
    pair = next(trial.recording.scored())
    bumped = Pair(pair.tx, pair.rx + 4 * (np.arange(40) == 10))
    spec = trial.spec
    expected = 10 + (
        spec.layout.lag if "lag" in dict(spec.layout) else spec.signals["error"].count + 1
    )
    expected += form.canceller == "mbnn-chain"  # its weights move after the estimate
    golden = trial.golden().process(pair, True) != trial.golden().process(bumped, True)
    fixed = trial.fixed().process(pair)[0] != trial.fixed().process(bumped)[0]
    assert golden.argmax() == expected <= fixed.argmax() < expected + 10


@pytest.mark.parametrize("form", STREAMING, ids=str)
def test_golden_in_pieces_gives_the_same_estimate_as_the_whole(form):
    recording = Synthetic(beta=0.99, samples=100).record(3, 5)
    pair, whole = next(recording.scored()), train(load_spec(**form._asdict()), recording)
    cut = deepcopy(whole)
    pieces = [cut.process(pair.part(a, b), True) for a, b in ((0, 1), (1, 1), (1, 3), (3, 100))]
    np.testing.assert_allclose(np.concatenate(pieces), whole.process(pair, True))


def test_the_gains_shrink_without_the_leak_and_hold_with_it():
    def kept(spec):
        trial = Trial.prepare(spec, Synthetic(beta=0.9, samples=200_000))
        fixed, gains = trial.fixed(), []
        for pair in trial.recording.scored():
            fixed.process(pair.part(0, 5000))
            gains.append(fixed.machine.state["gain"][:3].mean())
            fixed.process(pair.part(5000, None))
        return gains[-1] / gains[0]

    assert kept(MBNN.with_learning(leak=0.0)) < 0.3 < 0.7 < kept(MBNN)


# The dB that a form must cancel when left alone, and the forms that are known to reach less.
ENDURANCE_DB, WEAKER = 31, {"wlmp-lms": 12, "linear-lms": 10}


@pytest.mark.slow
@pytest.mark.parametrize("canceller", [form.canceller for form in STREAMING])
def test_it_cancels_as_well_after_100_million_samples(canceller):
    spec = load_spec(canceller=canceller, streaming=True)
    trial = Trial.prepare(spec, Synthetic(samples=100_000_000))
    fixed = trial.fixed()
    energies = np.array(
        [(energy(p.rx), energy(p.rx - fixed.process(p)[0])) for p in trial.recording.scored()]
    )
    tenths = [cancellation_db(*part.sum(axis=0)) for part in np.array_split(energies, 10)]
    print(canceller, np.round(tenths, 2), {name: n for name, n in fixed.overflows.items() if n})
    assert min(tenths) + 1 > tenths[0] > WEAKER.get(canceller, ENDURANCE_DB)
