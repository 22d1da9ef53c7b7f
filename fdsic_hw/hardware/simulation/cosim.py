"""Runs cocotb benches on Icarus Verilog or GHDL, and reads their verdicts."""

import os
import shutil
import sys
from collections.abc import Sequence
from dataclasses import replace

from fdsic_hw.base.process import CompileError, Launch, watch
from fdsic_hw.base.progress import Advance
from fdsic_hw.hardware.simulation.job import BUILD_FAILED, JOB_VARIABLE, BenchReport, Job
from fdsic_hw.hardware.simulation.result import SimResult
from fdsic_hw.verification.vectors.read import VectorSet

# cocotb lets these outrank its arguments: they could swap the bench, or filter it away.
_FOREIGN_PREFIXES = ("COCOTB_", "GPI_", "PYGPI_", "SIM_CMD_", "PYTEST_")
_FOREIGN_NAMES = ("MODULE", "TESTCASE", "TOPLEVEL", "RANDOM_SEED", "WAVES", "GUI")


def under_cocotb(
    jobs: Sequence[Job], sets: Sequence[VectorSet], advance: Advance
) -> list[SimResult]:
    statuses = watch([cocotb_launch(job) for job in jobs], advance)
    return list(map(_verdict, jobs, statuses, (vectors.samples for vectors in sets)))


def cocotb_launch(job: Job) -> Launch:
    (job.folder / "job.json").write_text(job.model_dump_json(), encoding="utf-8")
    environment = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(_FOREIGN_PREFIXES) and name not in _FOREIGN_NAMES
    }
    environment[JOB_VARIABLE] = str(job.folder / "job.json")
    return Launch(
        [sys.executable, "-m", "fdsic_hw.hardware.simulation.launch"], job.log, environment
    )


def _verdict(job: Job, status: int | None, samples: int) -> SimResult:
    from cocotb_tools.check_results import get_results

    if status == BUILD_FAILED:
        raise CompileError(job.log)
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
