"""Runs cocotb benches on Icarus Verilog or GHDL, and reads their verdicts."""

import shutil
from collections.abc import Sequence
from dataclasses import replace

from fdsic_hw.base.process import compile_all, watch
from fdsic_hw.base.progress import Advance
from fdsic_hw.hardware.simulation.job import BenchReport, Job
from fdsic_hw.hardware.simulation.launch import launches
from fdsic_hw.hardware.simulation.result import SimResult
from fdsic_hw.verification.vectors.read import VectorSet


def under_cocotb(
    jobs: Sequence[Job], sets: Sequence[VectorSet], advance: Advance
) -> list[SimResult]:
    statuses = run_benches(jobs, advance)
    return list(map(_verdict, jobs, statuses, (vectors.samples for vectors in sets)))


def run_benches(jobs: Sequence[Job], advance: Advance) -> list[int | None]:
    """Side by side. Returns the exit status of each, as `watch` does."""
    *building, running = zip(*map(launches, jobs), strict=True)
    for step in building:
        compile_all(step)
    return watch(running, advance)


def _verdict(job: Job, status: int | None, samples: int) -> SimResult:
    from cocotb_tools.check_results import get_results

    if job.waves and (job.work / job.waves.name).exists():
        shutil.move(job.work / job.waves.name, job.waves)
    unfinished = SimResult.unfinished(status, job.log)
    if status is None or not (job.outcome.exists() and job.results.exists()):
        return unfinished

    outcome = BenchReport.model_validate_json(job.outcome.read_bytes())
    ran_well = status == 0 and get_results(job.results) == (1, 0)
    passed = ran_well and outcome.mismatches == 0 and outcome.compared == samples > 0
    counts, messages = (outcome.compared, outcome.mismatches), tuple(outcome.messages)
    clocks = outcome.clocks_per_sample, outcome.latency
    result = SimResult(passed, *counts, messages, *clocks, _filled=outcome.filled)
    return result if passed or result.messages else replace(result, messages=unfinished.messages)
