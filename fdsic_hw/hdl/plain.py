"""Runs the plain testbench, and reads its verdict."""

import re
from pathlib import Path

from fdsic_hw.hdl import verilator
from fdsic_hw.hdl.job import Job
from fdsic_hw.hdl.process import LOG, Command, CompileError, log_lines, started, watch
from fdsic_hw.hdl.result import SimResult
from fdsic_hw.hdl.testbench import TESTBENCH, plain_testbench
from fdsic_hw.progress import Advance
from fdsic_hw.vectors.read import VectorSet
from fdsic_hw.writing import write_text

_ERROR = "ERROR: "
_VERDICT = re.compile(
    r"(PASS|FAIL): (\d+) samples compared, (\d+) mismatches, (\d+) clocks a sample, latency (\d+)$"
)
_WORTH_OPTIMISING = 20_000  # samples


def on_verilator(job: Job, vectors: VectorSet, advance: Advance) -> SimResult:
    optimise = vectors.samples >= _WORTH_OPTIMISING
    program = verilator.build(job.build, _sources(job, vectors), TESTBENCH, optimise)
    randomise = ["+verilator+rand+reset+2", f"+verilator+seed+{_seed(job) + 1}"]
    return _run([program, *randomise], job, vectors, advance)


def on_icarus(job: Job, vectors: VectorSet, advance: Advance) -> SimResult:
    log = job.build / "iverilog.log"
    command = ["iverilog", "-g2012", "-s", TESTBENCH, "-o", "tb.vvp", *_sources(job, vectors)]
    with started(command, log) as process:
        if process.wait() != 0:
            raise CompileError(log)
    return _run(["vvp", "-n", "tb.vvp"], job, vectors, advance)


def _sources(job: Job, vectors: VectorSet) -> list[str]:
    text = plain_testbench(vectors.spec, vectors.samples, job.interface, job.top)
    write_text(job.build / f"{TESTBENCH}.sv", text)
    return [*(f"-I{path}" for path in job.includes), f"{TESTBENCH}.sv", *map(str, job.sources)]


def _seed(job: Job) -> int:
    return job.seed % (2**31 - 1)


def _run(command: Command, job: Job, vectors: VectorSet, advance: Advance) -> SimResult:
    log = job.build / LOG
    status = watch([*command, f"+seed={_seed(job)}", "+heartbeat"], log, advance)
    return _verdict(log, status, vectors.samples)


def _verdict(log: Path, status: int | None, samples: int) -> SimResult:
    lines = log_lines(log)
    verdicts = [found for line in lines if (found := _VERDICT.search(line))]
    if len(verdicts) != 1 or status is None:
        return SimResult.unfinished(status, log)
    compared, mismatches, interval, latency = map(int, verdicts[0].groups()[1:])
    passed = verdicts[0][1] == "PASS" and status == mismatches == 0 and compared == samples > 0
    messages = tuple(line.removeprefix(_ERROR) for line in lines if line.startswith(_ERROR))
    if not passed and not messages:
        messages = SimResult.unfinished(status, log).messages
    return SimResult(passed, compared, mismatches, messages, interval or None, latency)
