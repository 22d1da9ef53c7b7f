"""The main job: run, vectors, simulation, sign-off and report."""

from collections.abc import Sequence
from contextlib import nullcontext
from os import PathLike
from pathlib import Path

from fdsic_hw.base.errors import InputError
from fdsic_hw.base.progress import SILENT, Progress
from fdsic_hw.base.writing import output_folder
from fdsic_hw.hardware.simulation.simulate import WAVES, replay
from fdsic_hw.hardware.simulation.simulators import for_suite
from fdsic_hw.hardware.verified import VerifyResult
from fdsic_hw.inputs.recording import Source
from fdsic_hw.inputs.scenarios.catalogue import STEADY, Scenario, one_scenario
from fdsic_hw.inputs.synthetic.source import Synthetic
from fdsic_hw.jobs.signoff import run_suite, too_large
from fdsic_hw.jobs.vectors import from_trial, write_stimulus
from fdsic_hw.jobs.verdicts import as_run, as_verify
from fdsic_hw.models.scoring.race import cold_start, score, score_each
from fdsic_hw.models.scoring.trial import Trial, matched
from fdsic_hw.report.response import RESPONSE_FILE
from fdsic_hw.report.run_report import REPORT_FILES, write_report
from fdsic_hw.report.signoff_report import write_logs
from fdsic_hw.spec import Spec
from fdsic_hw.verification.vectors.contents import MANIFEST
from fdsic_hw.verification.vectors.read import read_set

VECTORS = "vectors"


@as_verify
def verify(
    spec: Spec,
    out: str | PathLike[str],
    source: Source | None = None,
    *,
    scenario: str | Scenario = STEADY,
    max_loss: float | None = None,
    simulator: str | None = None,
    trace: bool = False,
    waves: bool = False,
    signoff: bool = True,
    progress: Progress = SILENT,
) -> VerifyResult:
    """Score the datapath against golden, write its vectors to `out`/vectors, replay them on the
    reference RTL, run the rest of the sign-off suite unless `signoff` is false, and write
    `out`/report.html. The default `simulator` is that of `signoff`.

    It passes if the RTL matches in every bit and, given `max_loss` in dB, the loss is within it.
    """
    check_budget(max_loss)
    simulator = for_suite(matched(spec, source)[0] if source else spec, simulator, waves)
    expected = [*_report_files(source), f"{VECTORS}/{MANIFEST}", *[f"{VECTORS}/{WAVES}"] * waves]
    with output_folder(Path(out), "report", expected) as staged:
        trial = Trial.prepare(spec, source or Synthetic(), progress, one_scenario(scenario))
        scored = score(trial, progress)
        folder = staged / VECTORS
        folder.mkdir()
        write_stimulus(folder, from_trial(trial), trace, progress)
        simulated = replay(
            vectors := read_set(folder),
            simulator=simulator,
            waves=folder / WAVES if waves else None,
            progress=progress,
        )
        suite, obstacle = None, too_large(trial.spec) if signoff else None
        if signoff and not obstacle:
            done = {VECTORS: (vectors, simulated)}
            suite = run_suite(trial, staged, done, None, simulator, 0, progress)
            write_logs(staged, suite)
        result = VerifyResult(scored, simulated, max_loss, suite, obstacle)
        write_report(staged, result, cold_start(trial, scored._worst), trial.recording.measured)
    return result


@as_run
def report(
    spec: Spec,
    out: Path | None,
    source: Source,
    scenarios: Sequence[Scenario],
    max_loss: float | None,
    progress: Progress,
) -> VerifyResult:
    """`verify` without vectors or RTL. There is a report only if there is a folder for it."""
    check_budget(max_loss)
    with output_folder(out, "report", _report_files(source)) if out else nullcontext() as staged:
        trials = Trial.prepare_each(spec, source, scenarios, progress)
        first, *others = score_each(trials, progress)
        result = VerifyResult(first, None, max_loss, _others=tuple(others))
        if staged:
            cold = cold_start(trials[0], first._worst)
            write_report(staged, result, cold, trials[0].recording.measured)
    return result


def _report_files(source: Source | None) -> list[str]:
    return [*REPORT_FILES, *[RESPONSE_FILE] * (not isinstance(source, Synthetic | None))]


def check_budget(max_loss: float | None) -> None:
    if max_loss is not None and not abs(max_loss) < float("inf"):
        raise InputError(f"max-loss: {max_loss} should be a number of dB, such as 0.1")
