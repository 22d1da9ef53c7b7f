"""The evaluations of a search for a structure: one canceller in every scenario."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from fdsic_hw.base.arrays import Floats
from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.capture.source import Capture
from fdsic_hw.inputs.recording import Recording, Source
from fdsic_hw.inputs.scenarios.catalogue import STEADY, Scenario
from fdsic_hw.inputs.synthetic.source import Synthetic
from fdsic_hw.models.scoring.meter import fixed_cancellation_db
from fdsic_hw.models.scoring.scores import energies, fixed_errors, golden_error, target_of
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.search.structure.rehearsal import HELD_SHARE, MOST_HELD, rehearsals
from fdsic_hw.search.words.cases import pack, unpack
from fdsic_hw.spec.parse import build_spec, flatten

DIVERGED_DB = -100.0
AS_YARDSTICK = "yardstick"
"""The one key of a task whose spec is the yardstick."""
Figures = dict[str, float]
"""Cancellation in dB, in each scenario."""


def leads_of(ceilings_db: Sequence[float]) -> list[float]:
    """Of each receiver's ceiling over the lowest."""
    return [db - min(ceilings_db) for db in ceilings_db]


def describe(
    rehearsal: Source, whole: Recording, scenarios: Sequence[Scenario], leads: Sequence[float]
) -> dict[str, Any]:
    """All that a worker on another machine needs. Of a capture that is its last training part."""
    context: dict[str, Any] = {"scenarios": list(map(asdict, scenarios)), "leads": list(leads)}
    if isinstance(rehearsal, Synthetic):
        return {**context, "synthetic": asdict(rehearsal)}
    recent = whole.training.part(-round(MOST_HELD / HELD_SHARE), None)
    return {**context, "training": pack(recent)}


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
            seeds = rehearsals(spec, source, scenarios)
            if AS_YARDSTICK in document:
                return yardstick_figures(seeds)
            return figures(seeds, leads=context["leads"])
        except InputError as error:
            return str(error)

    return evaluate


def figures(
    seeds: Iterable[Sequence[Trial]], fixed: bool = False, leads: Sequence[float] = (0,)
) -> Figures:
    """The mean over the seeds, of the golden model or of the datapath, at the worst receiver. In
    the steady scenario each receiver's counts less its lead."""

    def each_db(trial: Trial) -> Floats:
        steady = trial.stage.scenario.name == STEADY
        return fixed_cancellation_db(*_energies(trial, fixed)) - np.multiply(leads, steady)

    return _means(seeds, each_db)


def yardstick_figures(seeds: Iterable[Sequence[Trial]]) -> Figures:
    """A tone, a gap or a preamble leaves the radio as it was, so it need cost nothing. There the
    yardstick is spared the upset, or its own weakness would excuse every core's."""

    def each_db(trial: Trial) -> Floats:
        if not trial.stage.timeline.replaces_tx:
            return fixed_cancellation_db(*_energies(trial, False))
        found, dc = _energies(trial.undisturbed(), False), trial.recording.alignment.dc
        found[0] = sum(energies(target_of(scene, dc))[0] for scene in trial.stage.scenes())
        return fixed_cancellation_db(*found)

    return _means(seeds, each_db)


def _means(seeds: Iterable[Sequence[Trial]], each_db: Callable[[Trial], Floats]) -> Figures:
    found = [{t.stage.scenario.name: _worst(each_db(t)) for t in trials} for trials in seeds]
    return {name: float(np.mean([each[name] for each in found])) for name in found[0]}


def _energies(trial: Trial, fixed: bool) -> Floats:
    """Of the target, and of both errors, at each receiver."""
    golden, datapath = trial.golden(), trial.fixed() if fixed else None
    total, lead_in = np.zeros((3, trial.recording.antennas.rx)), len(trial.lead_in())
    for number, scene in enumerate(trial.scenes()):
        if datapath:
            errors = fixed_errors(datapath, scene, trial.dc)
        else:
            errors = (golden_error(golden, scene, trial.dc, trial.spec.learning.adapt),) * 2
        if number >= lead_in:
            target = target_of(scene, trial.recording.alignment.dc)
            total += energies(target, *errors)
    return total


def _worst(each_db: Floats) -> float:
    db = float(each_db.min())
    return db if db > DIVERGED_DB else DIVERGED_DB
