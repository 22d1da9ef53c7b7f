"""Golden against fixed point, over the scored period."""

from collections.abc import Iterable
from copy import deepcopy

from fdsic_hw.datapath.trial import Fixed, Trial
from fdsic_hw.golden.base import Golden
from fdsic_hw.progress import SILENT, Advance, Progress
from fdsic_hw.report.meter import Meter
from fdsic_hw.report.result import RunResult
from fdsic_hw.signals.recording import Pair, Source
from fdsic_hw.signals.synthetic import Synthetic
from fdsic_hw.spec import Spec

_COLD_SAMPLES = 20_000


def run(spec: Spec, source: Source | None = None, *, progress: Progress = SILENT) -> RunResult:
    """Train on the training part, then score the golden model and the datapath side by side.

    `source` is a `Synthetic`, the default, or a `Capture`.
    """
    return score(Trial.prepare(spec, source or Synthetic(), progress), progress)


def score(trial: Trial, progress: Progress = SILENT) -> RunResult:
    recording, fixed = trial.recording, trial.fixed()
    meter = Meter(recording.samples)
    with progress("golden and fixed point", recording.samples) as advance:
        _race(trial.golden(), fixed, recording.scored(), recording.alignment.dc, meter, advance)
    alignment = recording.alignment
    return RunResult(
        spec=trial.spec,
        golden_db=meter.golden_db,
        fixed_db=meter.fixed_db,
        samples=recording.samples,
        overflows=fixed.overflows,
        delay=alignment.delay,
        dc=alignment.dc * 2.0**-alignment.rx_shift,
        tx_scale=2.0**alignment.tx_shift,
        rx_scale=2.0**alignment.rx_shift,
        origin=deepcopy(dict(recording.origin)),
        warnings=recording.warnings,
        _meter=meter,
    )


def cold_start(trial: Trial) -> Meter:
    """Both models learning the training part by their own updates, with no static fit."""
    spec, dc = trial.spec.with_learning(adapt=True), trial.recording.alignment.dc
    golden = type(trial.trained)(spec)
    training = trial.recording.training.part(0, _COLD_SAMPLES)
    meter = Meter(len(training.tx))
    _race(golden, Fixed(spec, golden, dc), [training], dc, meter, lambda amount: None)
    return meter


def _race(
    golden: Golden,
    fixed: Fixed,
    blocks: Iterable[Pair],
    dc: complex,
    meter: Meter,
    advance: Advance,
) -> None:
    for pair in blocks:
        target = pair.rx - dc
        exact = golden.process(Pair(pair.tx, target), golden.spec.learning.adapt)
        meter.add(target, exact, *fixed.process(pair))
        advance(len(target))
