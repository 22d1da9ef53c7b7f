"""What keeps the fixed-point recursion safe."""

import numpy as np
import pytest

from fdsic_hw import Synthetic, load_spec, run
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.inputs.synthetic.transceiver import Transceiver, TransceiverSettings
from fdsic_hw.models.golden.tuning import train
from fdsic_hw.models.scoring.meter import cancellation_db, energy
from fdsic_hw.models.scoring.trial import Trial

GAPS = {
    "silence": lambda n: np.zeros(n, complex),
    "tone": lambda n: np.exp(2j * np.pi * 0.0371 * np.arange(n)),
}


def rls(**learning):
    return load_spec(canceller="wlmp-rls", settings={"learning": learning})


def test_golden_is_exponentially_weighted_least_squares():
    spec = load_spec(canceller="wlmp-rls", taps=1, order=3, settings={"learning.forgetting": 0.95})
    recording = Synthetic(beta=0.99, samples=600).record(1, 3)
    golden, pair = train(spec, recording), next(recording.scored())
    golden.process(pair, adapt=True)
    weights = np.sqrt(0.95 ** np.arange(600))[::-1]
    columns = golden.terms(spec, pair.tx).T * weights[:, None]
    np.testing.assert_allclose(golden.weight[:, 0], np.linalg.lstsq(columns, pair.rx * weights)[0])


def after_a_gap(spec, gap):
    """Cancellation over samples 3,000 to 6,000 after the gap, and the datapath's overflows.

    The channel changes as the gap ends, so a canceller that merely froze does not recover.
    """
    trial = Trial.prepare(spec, Synthetic(beta=1.0, samples=6000))
    fixed, pair, rng = trial.fixed(), next(trial.recording.scored()), np.random.default_rng(0)
    other = Transceiver(rng, TransceiverSettings(), 1.0)
    noise = 0.007 * rng.standard_normal((len(gap), 2)) @ [1, 1j]
    fixed.process(Pair(gap, other.transmit(gap, drifting=False) + noise))
    residual = fixed.process(pair)[1]
    return cancellation_db(energy(pair.rx[3000:]), energy(residual[3000:])), fixed.overflows


@pytest.mark.parametrize("forgetting", [0.99, 0.995])
@pytest.mark.parametrize("gap", GAPS)
def test_it_recovers_after_50000_samples_of(gap, forgetting):
    spec = rls(forgetting=forgetting)
    undisturbed, _ = after_a_gap(spec, GAPS[gap](0))
    recovered, overflows = after_a_gap(spec, GAPS[gap](50_000))
    assert recovered > undisturbed - 0.2 > 30
    assert overflows["matrix"] == 0


@pytest.mark.slow
@pytest.mark.parametrize("forgetting", [0.99, 0.995, 0.999])
def test_it_follows_golden_over_a_million_samples(forgetting):
    result = run(rls(forgetting=forgetting), Synthetic(samples=1_000_000))
    _, golden, fixed = result._meter.curves()
    assert abs(result.loss_db) < 0.2
    assert abs(golden - fixed).max() < 0.2  # in every window of 10,000


def test_a_short_matrix_needs_the_loading_to_survive_a_tone():
    def recovered(loading):
        settings = {"learning.loading": loading, "formats.matrix": "fxp-s26/18"}
        spec = load_spec(canceller="wlmp-rls", settings=settings)
        return after_a_gap(spec, GAPS["tone"](50_000))[0]

    assert recovered(0) < 0 and recovered(2) > 34
