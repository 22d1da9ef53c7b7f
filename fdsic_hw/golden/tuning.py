"""Settle the learning settings that a spec leaves "auto", and make the static fit."""

import numpy as np

from fdsic_hw.golden import golden_class
from fdsic_hw.golden.base import Golden, combinations, with_defaults
from fdsic_hw.progress import SILENT, Progress
from fdsic_hw.signals.recording import Pair, Recording
from fdsic_hw.spec import Spec

_VALIDATION_SHARE = 0.2
_TUNING_SAMPLES = 1 << 16


def train(spec: Spec, recording: Recording, progress: Progress = SILENT) -> Golden:
    """A golden model at the end of the training part. Its spec holds the settings it used.

    The static period of a synthetic input cannot show how fast to track, so it takes the defaults.
    """
    model = golden_class(spec)
    training = Pair(recording.training.tx, recording.training.rx - recording.alignment.dc)
    if recording.measured:
        spec = _tune(model, spec, training.part(-_TUNING_SAMPLES, None), progress)
    else:
        spec = with_defaults(spec, model.defaults(spec, training.tx))
    golden = model(spec)
    golden.fit(training)
    return golden


def _tune(model: type[Golden], spec: Spec, training: Pair, progress: Progress) -> Spec:
    """Fit each candidate on the start of the training part, and score it on the rest."""
    grid = combinations(spec, model.candidates(spec, training.tx))
    specs = [spec.with_learning(**settings) for settings in grid]
    if len(specs) == 1:
        return specs[0]
    split = round(len(training.tx) * (1 - _VALIDATION_SHARE))
    validation = training.part(split, None)
    errors = []
    with progress("choosing learning settings", len(specs)) as advance:
        for golden in model.fit_each(specs, training.part(0, split)):
            with np.errstate(all="ignore"):  # a candidate may diverge
                miss = validation.rx - golden.process(validation, spec.learning.adapt)
                errors.append(np.nan_to_num(np.vdot(miss, miss).real, nan=np.inf))
            advance(1)
    return specs[int(np.argmin(errors))]
