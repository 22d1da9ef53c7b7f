"""The golden model and the datapath side by side, through one scenario."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace
from functools import partial

import numpy as np

from fdsic_hw.base.arrays import Samples
from fdsic_hw.base.later import Later
from fdsic_hw.base.progress import SILENT, Progress
from fdsic_hw.inputs.budget.allowance import Allowance, allowance_of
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
from fdsic_hw.models.scoring.result import RunResult
from fdsic_hw.models.scoring.scores import (
    GoldenScore,
    fixed_errors,
    golden_db,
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
    allowance = Later(partial(allowance_of, recording.excerpt))
    warnings = _flattery(first) + (allowance().warnings if recording.measured else ())
    runs = [_score(trial, progress, len(trials) > 1, allowance, warnings) for trial in trials]
    advice = advise(first, lambda: allowance().ceiling_db)
    standing = _standing(first, runs)
    return [
        replace(run, _sizes=advice, _blame=_blame(trial, run), _standing=standing)
        for trial, run in zip(trials, runs, strict=True)
    ]


def _standing(trial: Trial, runs: Sequence[RunResult]) -> Standing:
    """The ceiling is that of the input as it is. If no run had that, the frozen weights do."""
    for run in runs:
        if not run.diverged and is_undisturbed(run.scenario):
            frozen = run.golden_db if run.frozen_db is None else run.frozen_db
            return Standing(frozen, run.golden_db, run.fixed_db)
    frozen = _early_frozen_db(trial)
    return Standing(frozen, frozen, frozen)


def _early_frozen_db(trial: Trial) -> float:
    first, dc = next(trial.recording.scored()), trial.recording.alignment.dc
    return golden_db(trial.trained.copy(), [first], False, dc)


def _blame(trial: Trial, run: RunResult) -> tuple[str, ...]:
    if not run.loss_db > LOSS_DB or run._meter.diverged()[0]:
        return ()
    where = f"in {run.scenario.name}, " * (run.scenario.name != STEADY)
    return (where + costliest_signal(trial, run.loss_db),)


def _score(
    trial: Trial,
    progress: Progress,
    frozen: bool,
    allowance: Later[Allowance],
    warnings: tuple[str, ...],
) -> RunResult:
    """The plain synthetic input gets the frozen weights' figure only if that is asked for, or
    if they seem to do better."""
    stage, recording, alignment = trial.stage, trial.recording, trial.recording.alignment
    golden, fixed, meter = trial.golden(), trial.fixed(), Meter(stage.samples)
    receiver = None if stage.carriers is None else Receiver(stage.carriers, recording.measured)
    watch, calm = recovery_watch(trial), undisturbed(trial)
    lead_in = trial.input_samples - stage.samples
    frozen = frozen or recording.measured or not is_plain(stage.scenario)
    still = GoldenScore(trial.trained.copy(), False, alignment.dc)
    with progress(f"{stage.scenario.name}: golden and fixed", trial.input_samples) as advance:
        for scene in trial.scenes():
            scored, lead_in = lead_in <= 0, lead_in - len(scene.tx)
            target = target_of(scene, alignment.dc)
            exact, miss, residual = _errors(golden, fixed, scene, trial.dc)
            for start in range(0, len(target), PIECE):
                if watch and not watch.done:
                    watch.add(target[start:][:PIECE], miss[start:][:PIECE], *next(calm))
            if scored:
                meter.add(target, exact, miss, residual, scene.rx - trial.dc)
            if scored and frozen:
                still.add(scene)
            if scored and receiver:
                receiver.add(scene, target, residual)
            advance(len(target))
    frozen_db, under = still.db if frozen else None, tuple[str, ...]()
    adapting = meter.golden_db, meter.fixed_db
    if not frozen and under_frozen_db(Standing(_early_frozen_db(trial), *adapting)):
        frozen_db = golden_db(trial.trained.copy(), stage.scenes(), False, alignment.dc)
    if frozen_db is not None:
        under = _under_frozen(trial, Standing(frozen_db, *adapting))
    return RunResult(
        spec=trial.spec,
        golden_db=meter.golden_db,
        fixed_db=meter.fixed_db,
        samples=stage.samples,
        overflows=fixed.overflows,
        delay=alignment.delay,
        dc=alignment.dc * 2.0**-alignment.rx_shift,
        tx_scale=2.0**alignment.tx_shift,
        rx_scale=2.0**alignment.rx_shift,
        origin=deepcopy(stage.origin),
        warnings=trial.warnings + warnings + _cold_offset(trial, meter) + under,
        scenario=stage.scenario,
        frozen_db=frozen_db,
        carrier_offset=alignment.carrier_offset,
        fractional_delay=alignment.fractional_delay,
        notes=recording.notes,
        _under_frozen=under,
        _allowance=allowance,
        _faults=recording.faults,
        _meter=meter,
        _recovery=watch.result if watch else None,
        _link=receiver.link if receiver else None,
    )


def cold_start(trial: Trial) -> Meter:
    """Both models learning the training part by their own updates, with no static fit."""
    spec, dc = trial.spec.with_learning(adapt=True), trial.dc
    golden = type(trial.trained)(spec)
    fixed, scene = Fixed(spec, golden, dc), Scene(*trial.recording.training.part(0, _COLD_SAMPLES))
    meter, target = Meter(len(scene.tx)), target_of(scene, trial.recording.alignment.dc)
    meter.add(target, *_errors(golden, fixed, scene, dc), scene.rx - dc)
    return meter


def _errors(
    golden: Golden, fixed: Fixed, scene: Scene, dc: complex
) -> tuple[Samples, Samples, Samples]:
    exact = golden_error(golden, scene, dc, golden.spec.learning.adapt)
    return exact, *fixed_errors(fixed, scene, dc)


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


def _under_frozen(trial: Trial, standing: Standing) -> tuple[str, ...]:
    if not trial.spec.learning.adapt or not (gap := under_frozen_db(standing)):
        return ()
    cure = "start from the fit, or give it longer" if trial.cold else "learn slower, or freeze them"
    return (
        f"adapting ends {gap:.1f} dB under the frozen weights, which give "
        f"{standing.frozen_db:.1f} dB; {cure}",
    )


def _cold_offset(trial: Trial, meter: Meter) -> tuple[str, ...]:
    """A warning if a DC offset that nothing learns is what limits a cold start."""
    share = abs(trial.recording.alignment.dc / trial.stage.radio.amplitude) ** 2
    limits = share * 10 ** (meter.golden_db / 10) > 0.5
    if not trial.cold or trial.spec.form.learns_dc or not limits:
        return ()
    return (
        f"rx has a DC offset at {10 * np.log10(share):.1f} dB, which limits this figure: a cold "
        f"start begins with none, and {trial.spec.canceller} does not learn it; "
        "load the dc register",
    )
