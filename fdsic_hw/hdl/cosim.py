"""Runs a cocotb bench on Icarus Verilog, and reads its verdict."""

import os
import shutil
import sys
from dataclasses import replace

from fdsic_hw.hdl.job import BUILD_FAILED, JOB_VARIABLE, Job, Outcome
from fdsic_hw.hdl.process import LOG, CompileError, watch
from fdsic_hw.hdl.result import SimResult
from fdsic_hw.progress import Advance
from fdsic_hw.vectors.read import VectorSet

# cocotb lets these outrank its arguments: they could swap the bench, or filter it away.
_FOREIGN_PREFIXES = ("COCOTB_", "GPI_", "PYGPI_", "SIM_CMD_", "PYTEST_")
_FOREIGN_NAMES = ("MODULE", "TESTCASE", "TOPLEVEL", "RANDOM_SEED", "WAVES", "GUI")


def under_cocotb(job: Job, vectors: VectorSet, advance: Advance) -> SimResult:
    from cocotb_tools.check_results import get_results

    (job.build / "job.json").write_text(job.model_dump_json(), encoding="utf-8")
    environment = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(_FOREIGN_PREFIXES) and name not in _FOREIGN_NAMES
    }
    environment[JOB_VARIABLE] = str(job.build / "job.json")
    log = job.build / LOG
    status = watch([sys.executable, "-m", "fdsic_hw.hdl.launch"], log, advance, environment)
    if status == BUILD_FAILED:
        raise CompileError(log)
    if job.waves and (job.build / f"{job.top}.fst").exists():
        shutil.move(job.build / f"{job.top}.fst", job.waves)
    unfinished = SimResult.unfinished(status, log)
    if status is None or not (job.outcome.exists() and job.results.exists()):
        return unfinished

    outcome = Outcome.model_validate_json(job.outcome.read_bytes())
    ran_well = status == 0 and get_results(job.results) == (1, 0)
    passed = ran_well and outcome.mismatches == 0 and outcome.compared == vectors.samples > 0
    result = SimResult(passed, **{**dict(outcome), "messages": tuple(outcome.messages)})
    return result if passed or result.messages else replace(result, messages=unfinished.messages)
