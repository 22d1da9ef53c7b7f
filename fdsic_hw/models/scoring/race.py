"""The golden model and the datapath side by side, through one scenario."""

from collections.abc import Sequence
from copy import deepcopy

import numpy as np

from fdsic_hw.base.arrays import Samples
from fdsic_hw.base.progress import SILENT, Progress
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.inputs.scenarios.catalogue import is_plain
from fdsic_hw.inputs.scenarios.stage import Scene
from fdsic_hw.models.golden.base import Golden
from fdsic_hw.models.golden.staleness import gap_of, residual_energies
from fdsic_hw.models.runtime.converters import Fixed
from fdsic_hw.models.scoring.advice import advise
from fdsic_hw.models.scoring.link import Receiver
from fdsic_hw.models.scoring.meter import Meter
from fdsic_hw.models.scoring.recovery import PIECE, recovery_watch, undisturbed
from fdsic_hw.models.scoring.result import RunResult
from fdsic_hw.models.scoring.scores import fixed_errors, golden_db, golden_error, target_of
from fdsic_hw.models.scoring.trial import Trial

_COLD_SAMPLES = 20_000
# Half of this shows as cancellation past the noise floor, and half is what the fast steps add.
_FLATTERY_DB = 0.5
_TRACKING_DB = 3.0


def score(trial: Trial, progress: Progress = SILENT) -> RunResult:
    return score_each([trial], progress)[0]


def score_each(trials: Sequence[Trial], progress: Progress) -> list[RunResult]:
    """The trials share their training, and so their advice and what flatters them."""
    advice, flattery = advise(trials[0]), _flattery(trials[0])
    return [_score(trial, progress, len(trials) > 1, advice, flattery) for trial in trials]


def _score(
    trial: Trial,
    progress: Progress,
    frozen: bool,
    advice: tuple[str, ...],
    flattery: tuple[str, ...],
) -> RunResult:
    """The plain synthetic input gets the frozen weights' figure only if that is asked for."""
    stage, recording, alignment = trial.stage, trial.recording, trial.recording.alignment
    golden, fixed, meter = trial.golden(), trial.fixed(), Meter(stage.samples)
    receiver = None if stage.carriers is None else Receiver(stage.carriers, recording.measured)
    watch, calm = recovery_watch(trial), undisturbed(trial)
    lead_in = trial.input_samples - stage.samples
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
            if scored and receiver:
                receiver.add(scene, target, residual)
            advance(len(target))
    frozen_db = None
    if frozen or recording.measured or not is_plain(stage.scenario):
        frozen_db = golden_db(trial.trained.copy(), stage.scenes(), False, alignment.dc)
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
        warnings=trial.warnings + flattery + _cold_offset(trial, meter),
        scenario=stage.scenario,
        frozen_db=frozen_db,
        carrier_offset=alignment.carrier_offset,
        fractional_delay=alignment.fractional_delay,
        notes=recording.notes,
        advice=advice,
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
