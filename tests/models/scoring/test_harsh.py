"""The four harsh scenarios do the harm for which they were made, and are scored fairly."""

import re

import numpy as np
import pytest

from benchmarks import harsh
from fdsic_hw import Scenario, Synthetic, load_spec, run, run_scenarios
from fdsic_hw.models.scoring.recovery import undisturbed
from fdsic_hw.models.scoring.scores import target_of
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.spec import FORMS
from fdsic_hw.spec.blocks.mbnn_live import RESTART
from support.paths import DOCS

LIVE = load_spec(canceller="mbnn-live")


def restarts(scenario):
    """The frames in which it clears its weights."""
    trial = Trial.prepare(LIVE, Synthetic(samples=17_000), scenario=scenario)
    fixed, [scene], found = trial.fixed(), trial.scenes(), set()
    for start in range(0, len(scene.tx), RESTART // 2):
        fixed.process(scene.pair.part(start, start + RESTART // 2))
        if fixed.machine.state["harm"] >= RESTART:
            found.add((start - 1000) // 5000)
    return found


def test_a_shared_preamble_restarts_mbnn_live_and_a_far_end_as_strong_does_not():
    assert restarts(Scenario("shared-preamble")) == {0, 3}
    assert not restarts(Scenario(far_end=0))


@pytest.mark.parametrize(
    ("scenario", "watched"),
    [("gain-step", 99_000), ("tone", 50_000), (Scenario("tone", start="cold"), 50_000)],
    ids=str,
)
def test_mbnn_live_needs_time_to_recover(scenario, watched):
    recovery = run(LIVE, Synthetic(samples=100_000), scenario=scenario).recovery
    assert recovery["watched"] == watched and 300 < recovery["samples"] < 20_000


def test_a_leak_keeps_mbnn_live_learning_from_the_far_end():
    loud, faint = (run(LIVE, scenario=Scenario("gaps", far_end=db)) for db in (-10, -200))
    assert loud.fixed_db < faint.fixed_db - 2 and loud.recovery["watched"] == 3000


def test_frozen_weights_suffer_only_from_the_step():
    names = ["steady", "tone", "gaps", "shared-preamble", "gain-step"]
    frozen = LIVE.with_learning(adapt=False)
    steady, *others, step = run_scenarios(frozen, Synthetic(beta=1), names).values()
    assert [each.recovery["samples"] for each in (*others, step)] == [0, 0, 0, None]
    # The echo is missing from the gaps, and the noise is not.
    losses = [steady.fixed_db - each.fixed_db for each in others]
    assert losses == pytest.approx([0, -10 * np.log10(0.6), 0], abs=0.7)
    gain = 10 ** (-1 / 20) * np.exp(1j * np.radians(11))
    expected = (0.1 + 0.9 * abs(gain) ** 2) / (0.9 * abs(gain - 1) ** 2)
    assert step.fixed_db == pytest.approx(10 * np.log10(expected), abs=0.2)


def test_the_twin_of_a_step_is_at_the_new_gain():
    trial = Trial.prepare(LIVE, Synthetic(samples=3000), scenario=Scenario("gain-step"))
    [scene], [(target, _)] = trial.scenes(), undisturbed(trial)
    np.testing.assert_allclose(target[300:], target_of(scene, 0j)[300:], atol=1e-12)


@pytest.mark.slow
@pytest.mark.parametrize("form", FORMS, ids=str)
def test_fresh_seeds_give_the_stated_cancellation(form):
    page = (DOCS / "evidence/recovery.md").read_text().partition("## The harsh scenarios")[2]
    name = form.canceller + " --streaming" * (form.streaming and not form.block.always_streaming)
    cells = re.search(rf"(?m)^\| `{name}` \|(.*)\|$", page)[1].split("|")
    spec = load_spec(**form._asdict())
    for cell, scenario in zip(cells, harsh.COLUMNS.values(), strict=True):
        found = [harsh.outcome(spec, scenario, seed).db for seed in range(2000, 2005)]
        assert min(found) - 1 < float(cell.split()[0]) < max(found) + 1
