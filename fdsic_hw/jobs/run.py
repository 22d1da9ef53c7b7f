"""Golden against fixed point, over the scored period."""

from fdsic_hw.base.progress import SILENT, Progress
from fdsic_hw.inputs.recording import Source
from fdsic_hw.inputs.scenarios.catalogue import (
    ALL,
    STEADY,
    Scenario,
    Scenarios,
    many_scenarios,
    one_scenario,
)
from fdsic_hw.inputs.synthetic.source import Synthetic
from fdsic_hw.models.scoring.race import score, score_each
from fdsic_hw.models.scoring.result import RunResult
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.spec import Spec


def run(
    spec: Spec,
    source: Source | None = None,
    *,
    scenario: str | Scenario = STEADY,
    progress: Progress = SILENT,
) -> RunResult:
    """Train on the training part, then score the golden model and the datapath side by side.

    `source` is a `Synthetic`, the default, or a `Capture`. `scenario` is a `Scenario` or its name.
    """
    trial = Trial.prepare(spec, source or Synthetic(), progress, one_scenario(scenario))
    return score(trial, progress)


def run_scenarios(
    spec: Spec,
    source: Source | None = None,
    scenarios: Scenarios = ALL,
    *,
    progress: Progress = SILENT,
) -> dict[str, RunResult]:
    """As `run`, in each of several scenarios, with one choice of learning settings for them all."""
    trials = Trial.prepare_each(spec, source or Synthetic(), many_scenarios(scenarios), progress)
    return {result.scenario.name: result for result in score_each(trials, progress)}
