"""Runs the plain testbench, and reads its verdicts. One build serves every set of a spec."""

import math
import re
from collections.abc import Sequence
from pathlib import Path

from fdsic_hw.base.process import Command, Launch, compile_all, log_lines, watch
from fdsic_hw.base.progress import Advance
from fdsic_hw.base.writing import write_text
from fdsic_hw.hardware.rtl.sources import ICARUS_OPTIONS
from fdsic_hw.hardware.simulation import verilator
from fdsic_hw.hardware.simulation.job import Design, Job
from fdsic_hw.hardware.simulation.result import SimResult
from fdsic_hw.hardware.simulation.testbench import TESTBENCH, plain_testbench
from fdsic_hw.verification.vectors.events import Registers
from fdsic_hw.verification.vectors.read import VectorSet

_ERROR = re.compile(r"ERROR: ((?:sample|before sample|after|final|mid-stream)\b.*)")
_VERDICT = re.compile(
    r"(PASS|FAIL): (\d+) samples compared, (\d+) mismatches, (\d+) clocks a sample, latency (\d+)"
    r"; filled ([01])$"
)
_WORTH_OPTIMISING = 20_000  # samples, and words of state to load and read back
_EXPECTED = "expected"  # the testbench's own copy of the set, out of the design's way


def on_verilator(
    jobs: Sequence[Job], sets: Sequence[VectorSet], advance: Advance
) -> list[SimResult]:
    work = sum(s.samples + len(Registers(s.spec)) for s in sets)
    work *= math.prod(sets[0].spec.shape.antennas)  # each pair makes every clock slower
    design, optimise = jobs[0].design, work >= _WORTH_OPTIMISING
    program = verilator.build(design.build, _sources(design, sets), TESTBENCH, optimise)
    randomise = ["+verilator+rand+reset+2", f"+verilator+seed+{_seed(jobs[0]) + 1}"]
    return _run([program, *randomise, "+heartbeat=8192"], jobs, sets, advance)


def on_icarus(jobs: Sequence[Job], sets: Sequence[VectorSet], advance: Advance) -> list[SimResult]:
    design = jobs[0].design
    log, program = design.build / "iverilog.log", design.build / "tb.vvp"
    options = ["-g2012", *ICARUS_OPTIONS, "-s", TESTBENCH, "-o", program.name]
    compile_all([Launch(["iverilog", *options, *_sources(design, sets)], log)])
    return _run(["vvp", "-n", program, "+heartbeat=128"], jobs, sets, advance)


def _sources(design: Design, sets: Sequence[VectorSet]) -> list[str]:
    samples, events = max(s.samples for s in sets), max(s.events.size for s in sets)
    text = plain_testbench(
        sets[0].spec, samples, design.interface, events, design.top, f"../{_EXPECTED}/"
    )
    write_text(design.build / f"{TESTBENCH}.sv", text)
    includes = [f"-I{path}" for path in design.includes]
    return [*includes, f"{TESTBENCH}.sv", *map(str, design.sources)]


def _seed(job: Job) -> int:
    return job.seed % (2**31 - 1)


def _run(
    command: Command, jobs: Sequence[Job], sets: Sequence[VectorSet], advance: Advance
) -> list[SimResult]:
    launches = []
    for job, vectors in zip(jobs, sets, strict=True):
        vectors.copy_into(job.folder / _EXPECTED)
        sizes = [f"+samples={vectors.samples}", f"+events={vectors.events.size}"]
        launches.append(Launch([*command, f"+seed={_seed(job)}", *sizes], job.log, None, job.work))
    statuses = watch(launches, advance)
    return list(map(_verdict, (j.log for j in jobs), statuses, (s.samples for s in sets)))


def _verdict(log: Path, status: int | None, samples: int) -> SimResult:
    lines, written = log_lines(log), log.with_name("verdict")
    verdict = _VERDICT.match(written.read_text("latin-1")) if written.is_file() else None
    if not verdict or status is None:
        return SimResult.unfinished(status, log)
    compared, mismatches, interval, latency, filled = map(int, verdict.groups()[1:])
    passed = verdict[1] == "PASS" and status == mismatches == 0 and compared == samples > 0
    messages = tuple(found[1] for line in lines if not passed and (found := _ERROR.search(line)))
    if not passed and not messages:
        messages = SimResult.unfinished(status, log).messages
    return SimResult(
        passed, compared, mismatches, messages, interval or None, latency, _filled=bool(filled)
    )
