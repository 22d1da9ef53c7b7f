"""The evaluations of a search for a structure: one canceller in every scenario."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from fdsic_hw.base.arrays import Floats
from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.capture.source import Capture
from fdsic_hw.inputs.recording import Recording, Source
from fdsic_hw.inputs.scenarios.catalogue import Scenario
from fdsic_hw.inputs.synthetic.source import Synthetic
from fdsic_hw.models.scoring.meter import energy, fixed_cancellation_db
from fdsic_hw.models.scoring.scores import fixed_errors, golden_error, target_of
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.search.structure.rehearsal import HELD_SHARE, MOST_HELD, rehearsals
from fdsic_hw.search.words.cases import pack, unpack
from fdsic_hw.spec.parse import build_spec, flatten

DIVERGED_DB = -100.0
AS_YARDSTICK = "yardstick"
"""The one key of a task whose spec is the yardstick."""
Figures = dict[str, float]
"""Cancellation in dB, in each scenario."""


def describe(rehearsal: Source, whole: Recording, scenarios: Sequence[Scenario]) -> dict[str, Any]:
    """All that a worker on another machine needs. Of a capture that is its last training part."""
    context: dict[str, Any] = {"scenarios": [asdict(scenario) for scenario in scenarios]}
    if isinstance(rehearsal, Synthetic):
        return {**context, "synthetic": asdict(rehearsal)}
    recent = whole.training.part(-round(MOST_HELD / HELD_SHARE), None)
    return {**context, "training": pack(np.array(recent))}


def prepare(context: dict[str, Any]) -> Callable[[dict[str, Any]], Any]:
    scenarios = [Scenario(**fields) for fields in context["scenarios"]]
    source: Source
    if "synthetic" in context:
        source = Synthetic(**context["synthetic"])
    else:
        source = Capture(*unpack(context["training"]), train=1 - HELD_SHARE)

    def evaluate(document: dict[str, Any]) -> Figures | str:
        """The golden model's figures, or why this spec cannot run at all."""
        try:
            spec = build_spec(flatten(document.get(AS_YARDSTICK, document), ""))
            judge = yardstick_figures if AS_YARDSTICK in document else figures
            return judge(rehearsals(spec, source, scenarios))
        except InputError as error:
            return str(error)

    return evaluate


def figures(seeds: Iterable[Sequence[Trial]], fixed: bool = False) -> Figures:
    """The mean over the seeds, of the golden model or of the datapath."""
    return _means(seeds, lambda trial: _energies(trial, fixed))


def yardstick_figures(seeds: Iterable[Sequence[Trial]]) -> Figures:
    """A tone, a gap or a preamble leaves the radio as it was, so it need cost nothing. There the
    yardstick is spared the upset, or its own weakness would excuse every core's."""

    def energies(trial: Trial) -> Floats:
        if not trial.stage.timeline.replaces_tx:
            return _energies(trial, False)
        found, dc = _energies(trial.undisturbed(), False), trial.recording.alignment.dc
        found[0] = sum(energy(target_of(scene, dc)) for scene in trial.stage.scenes())
        return found

    return _means(seeds, energies)


def _means(seeds: Iterable[Sequence[Trial]], energies: Callable[[Trial], Floats]) -> Figures:
    found = [
        {t.stage.scenario.name: _cancellation(energies(t)) for t in trials} for trials in seeds
    ]
    return {name: float(np.mean([each[name] for each in found])) for name in found[0]}


def _energies(trial: Trial, fixed: bool) -> Floats:
    """Of the target, and of both errors."""
    golden, datapath = trial.golden(), trial.fixed() if fixed else None
    energies, lead_in = np.zeros(3), len(trial.lead_in())
    for number, scene in enumerate(trial.scenes()):
        if datapath:
            errors = fixed_errors(datapath, scene, trial.dc)
        else:
            errors = (golden_error(golden, scene, trial.dc, trial.spec.learning.adapt),) * 2
        if number >= lead_in:
            target = target_of(scene, trial.recording.alignment.dc)
            energies += [energy(x) for x in (target, *errors)]
    return energies


def _cancellation(energies: Floats) -> float:
    db = float(fixed_cancellation_db(*energies))
    return db if db > DIVERGED_DB else DIVERGED_DB
