"""The golden model and the datapath side by side, through one scenario."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace
from functools import partial

import numpy as np

from fdsic_hw.base.arrays import Samples, by_antenna
from fdsic_hw.base.later import Later
from fdsic_hw.base.progress import SILENT, Progress
from fdsic_hw.inputs.budget.allowance import Allowance, allowances_of
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.inputs.scenarios.catalogue import STEADY, is_plain, is_undisturbed
from fdsic_hw.inputs.scenarios.stage import Scene
from fdsic_hw.models.golden.base import Golden
from fdsic_hw.models.golden.staleness import gap_of, residual_energies
from fdsic_hw.models.runtime.converters import Fixed
from fdsic_hw.models.scoring.advice import advise
from fdsic_hw.models.scoring.blame import LOSS_DB, costliest_signal
from fdsic_hw.models.scoring.link import Receiver
from fdsic_hw.models.scoring.meter import Meter
from fdsic_hw.models.scoring.recovery import PIECE, recovery_watch, undisturbed
from fdsic_hw.models.scoring.result import RunResult, joined
from fdsic_hw.models.scoring.scores import (
    GoldenScore,
    fixed_errors,
    golden_each_db,
    golden_error,
    target_of,
)
from fdsic_hw.models.scoring.shortfall import Standing, under_frozen_db
from fdsic_hw.models.scoring.trial import Trial

_COLD_SAMPLES = 20_000
# Half of this shows as cancellation past the noise floor, and half is what the fast steps add.
_FLATTERY_DB = 0.5
_TRACKING_DB = 3.0


def score(trial: Trial, progress: Progress = SILENT) -> RunResult:
    return score_each([trial], progress)[0]


def score_each(trials: Sequence[Trial], progress: Progress) -> list[RunResult]:
    """The trials share their training, and so their ceiling, advice and what flatters them."""
    first, recording = trials[0], trials[0].recording
    # A short synthetic run takes less time than its ceiling, so that waits until it is read.
    allowances, warnings = Later(partial(allowances_of, recording.excerpts)), _flattery(first)
    if recording.measured:
        warnings += tuple(text for each in allowances() for text in each.warnings)
    runs = [_score(trial, progress, len(trials) > 1, allowances, warnings) for trial in trials]
    advice = advise(first, lambda: allowances()[0].ceiling_db)
    standings = _standings(first, runs)
    return [
        joined(
            [replace(run, _standing=own) for run, own in zip(heard, standings, strict=True)],
            _sizes=advice,
            _blame=_blame(trial, heard),
        )
        for trial, heard in zip(trials, runs, strict=True)
    ]


def _standings(trial: Trial, runs: Sequence[Sequence[RunResult]]) -> list[Standing]:
    """The ceiling is that of the input as it is. If no run had that, the frozen weights do."""
    for heard in runs:
        if not any(run.diverged for run in heard) and is_undisturbed(heard[0].scenario):
            frozen = (run.golden_db if run.frozen_db is None else run.frozen_db for run in heard)
            return [
                Standing(db, r.golden_db, r.fixed_db) for db, r in zip(frozen, heard, strict=True)
            ]
    return [Standing(db, db, db) for db in _early_frozen_db(trial)]


def _early_frozen_db(trial: Trial) -> list[float]:
    first, dc = next(trial.recording.scored()), trial.recording.alignment.dc
    return golden_each_db(trial.trained.copy(), [first], False, dc)


def _blame(trial: Trial, heard: Sequence[RunResult]) -> tuple[str, ...]:
    run = max(heard, key=lambda run: run.loss_db)
    if not run.loss_db > LOSS_DB or run._meter.diverged()[0]:
        return ()
    where = f"in {run.scenario.name}, " * (run.scenario.name != STEADY)
    return (where + costliest_signal(trial, run.loss_db),)


class _Ear:
    """All that is measured at one receiver."""

    def __init__(self, trial: Trial) -> None:
        carriers, measured = trial.stage.carriers, trial.recording.measured
        self.meter, self.watch = Meter(trial.stage.samples), recovery_watch(trial)
        self.receiver = None if carriers is None else Receiver(carriers, measured)


def _race(trial: Trial, fixed: Fixed, still: GoldenScore | None, progress: Progress) -> list[_Ear]:
    stage, golden, calm = trial.stage, trial.golden(), undisturbed(trial)
    ears = [_Ear(trial) for _ in range(trial.recording.antennas.rx)]
    watches, lead_in = [e.watch for e in ears if e.watch], trial.input_samples - stage.samples
    with progress(f"{stage.scenario.name}: golden and fixed", trial.input_samples) as advance:
        for scene in trial.scenes():
            scored, lead_in = lead_in <= 0, lead_in - len(scene.tx)
            signals = _signals(trial, golden, fixed, scene)
            target, _, miss, residual, _ = signals
            for start in range(0, len(scene.tx), PIECE):
                if not all(watch.done for watch in watches):
                    now = (x[:, start:][:, :PIECE] for x in (target, miss))
                    for watch, *own in zip(
                        watches, *now, *map(by_antenna, next(calm)), strict=True
                    ):
                        watch.add(*own)
            if scored and still:
                still.add(scene)
            for r, ear in enumerate(ears if scored else ()):
                ear.meter.add(*(signal[r] for signal in signals))
                if ear.receiver:
                    ear.receiver.add(scene.at(r), target[r], residual[r])
            advance(len(scene.tx))
    return ears


def _score(
    trial: Trial,
    progress: Progress,
    frozen: bool,
    allowances: Later[list[Allowance]],
    warnings: tuple[str, ...],
) -> list[RunResult]:
    """At each receiver. The plain synthetic input gets the frozen weights' figure only if that is
    asked for, or if they seem to do better."""
    stage, recording, alignment = trial.stage, trial.recording, trial.recording.alignment
    frozen = frozen or recording.measured or not is_plain(stage.scenario)
    fixed, still = trial.fixed(), GoldenScore(trial.trained.copy(), False, alignment.dc)
    ears = _race(trial, fixed, still if frozen else None, progress)
    adapting = [(ear.meter.golden_db, ear.meter.fixed_db) for ear in ears]
    frozen_db: Sequence[float | None] = still.each_db if frozen else [None] * len(ears)
    early = () if frozen else zip(_early_frozen_db(trial), adapting, strict=True)
    if any(under_frozen_db(Standing(db, *own)) for db, own in early):
        frozen_db = golden_each_db(trial.trained.copy(), stage.scenes(), False, alignment.dc)

    def result(r: int, ear: _Ear, db: float | None) -> RunResult:
        under = () if db is None else _under_frozen(trial, Standing(db, *adapting[r]), r)
        return RunResult(
            spec=trial.spec,
            golden_db=ear.meter.golden_db,
            fixed_db=ear.meter.fixed_db,
            samples=stage.samples,
            overflows=fixed.overflows,
            delay=alignment.delays[0],
            dc=alignment.offsets[r] * 2.0 ** -alignment.rx_shifts[r],
            tx_scale=2.0 ** alignment.tx_shifts[0],
            rx_scale=2.0 ** alignment.rx_shifts[r],
            origin=deepcopy(stage.origin),
            warnings=trial.warnings + warnings + _cold_offset(trial, ear.meter) + under,
            scenario=stage.scenario,
            frozen_db=db,
            carrier_offset=alignment.carrier_offset,
            fractional_delay=alignment.fractional_delay,
            notes=recording.notes + (allowances()[r].related if recording.measured else ()),
            _under_frozen=under,
            _alignment=alignment,
            _allowance=Later(partial(_one_of, allowances, r)),
            _faults=recording.faults,
            _meter=ear.meter,
            _recovery=ear.watch.result if ear.watch else None,
            _link=ear.receiver.link if ear.receiver else None,
        )

    return list(map(result, range(len(ears)), ears, frozen_db))


def _one_of(allowances: Later[list[Allowance]], receiver: int) -> Allowance:
    return allowances()[receiver]


def cold_start(trial: Trial, receiver: int = 0) -> Meter:
    """Both models learning the training part by their own updates, with no static fit."""
    spec = trial.spec.with_learning(adapt=True)
    golden, scene = (
        type(trial.trained)(spec),
        Scene(*trial.recording.training.part(0, _COLD_SAMPLES)),
    )
    meter, fixed = Meter(len(scene.tx)), Fixed(spec, golden, trial.dc)
    meter.add(*(signal[receiver] for signal in _signals(trial, golden, fixed, scene)))
    return meter


def _signals(trial: Trial, golden: Golden, fixed: Fixed, scene: Scene) -> list[Samples]:
    """What a `Meter` takes, with a row for each receiver."""
    target, dc = target_of(scene, trial.recording.alignment.dc), trial.dc
    exact = golden_error(golden, scene, dc, golden.spec.learning.adapt)
    return list(map(by_antenna, (target, exact, *fixed_errors(fixed, scene, dc), scene.rx - dc)))


def _flattery(trial: Trial) -> tuple[str, ...]:
    """A warning if the settings gain on a capture's own samples by predicting its noise."""
    recording = trial.recording
    if not recording.measured or not trial.spec.learning.adapt or recording.faults:
        return ()  # a fault leaves a residual that is no noise, and has its own warning
    tx, rx = next(recording.scored())
    gap = gap_of(recording.training.tx)
    pair = Pair(tx, rx - recording.alignment.dc)
    found = residual_energies(trial.trained.copy(), pair, gap, calm=True)
    # Where drift explains most of what the older weights lose, the rest is too unsure to name.
    if not found or not found.predicted > found.drift or not found.fresh > 0:
        return ()
    gain = 10 * np.log10(1 + found.predicted / found.fresh)
    # A fast update also predicts a little of its own lag. That is tracking: it beats the fit.
    tracks = found.frozen / found.stale > found.stale / found.fresh
    if gain <= (_TRACKING_DB if tracks else _FLATTERY_DB):
        return ()
    return (
        f"about {gain:.1f} dB of the figure comes from predicting noise, and these settings would "
        f"take a far-end signal out too: weights that are {gap} samples old leave that much more; "
        "learn slower, or check with --far-end",
    )


def _under_frozen(trial: Trial, standing: Standing, receiver: int) -> tuple[str, ...]:
    if not trial.spec.learning.adapt or not (gap := under_frozen_db(standing)):
        return ()
    cure = "start from the fit, or give it longer" if trial.cold else "learn slower, or freeze them"
    where = f"at rx {receiver}, " * (trial.recording.antennas.rx > 1)
    return (
        f"{where}adapting ends {gap:.1f} dB under the frozen weights, which give "
        f"{standing.frozen_db:.1f} dB; {cure}",
    )


def _cold_offset(trial: Trial, meter: Meter) -> tuple[str, ...]:
    """A warning if a DC offset that nothing learns is what limits a cold start."""
    if not trial.cold or trial.spec.form.learns_dc:
        return ()
    share = abs(trial.recording.alignment.offsets[0] / trial.stage.radio.amplitudes[0]) ** 2
    if not share * 10 ** (meter.golden_db / 10) > 0.5:
        return ()
    return (
        f"rx has a DC offset at {10 * np.log10(share):.1f} dB, which limits this figure: a cold "
        f"start begins with none, and {trial.spec.canceller} does not learn it; "
        "load the dc register",
    )
