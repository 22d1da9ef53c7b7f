"""Replay a vector set on RTL, and decide whether it passed."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fdsic_hw.errors import InputError
from fdsic_hw.hdl.job import JOB_VARIABLE, Job, Outcome
from fdsic_hw.hdl.sources import RTL, TOP, write_design
from fdsic_hw.progress import SILENT, Advance, Progress
from fdsic_hw.vectors.read import VectorSet

WAVES = "waves.fst"
# A combinational loop can stop simulated time, and then no timeout inside the bench fires.
FROZEN_SECONDS = 120.0
_POLL_SECONDS = 0.1
_LOG_LINES = 12
# cocotb lets these outrank its arguments: they could swap the bench, or filter it away.
_FOREIGN_PREFIXES = ("COCOTB_", "GPI_", "PYGPI_", "SIM_CMD_", "PYTEST_")
_FOREIGN_NAMES = ("MODULE", "TESTCASE", "TOPLEVEL", "RANDOM_SEED", "WAVES", "GUI")


@dataclass(frozen=True)
class SimResult:
    """`passed` needs every sample compared, no mismatch, and a bench that ran to its end."""

    passed: bool
    compared: int
    mismatches: int
    messages: tuple[str, ...] = ()
    clocks_per_sample: int | None = None
    latency: int | None = None

    def to_dict(self) -> dict[str, Any]:
        return {**vars(self), "messages": list(self.messages)}


def require_simulator() -> None:
    for tool in ("iverilog", "vvp"):
        if shutil.which(tool) is None:
            raise InputError(
                f"Icarus Verilog is missing: {tool} is not on the PATH; install it with "
                '"apt install iverilog" or "brew install icarus-verilog"'
            )


def replay(
    vectors: VectorSet,
    *,
    seed: int = 0,
    waves: Path | None = None,
    rtl: Path = RTL,
    bench: str | None = None,
    progress: Progress = SILENT,
) -> SimResult:
    """Each call builds in a new folder, so nothing stale is ever simulated.

    `bench` names a module in cocotb_tests to run in place of the block's usual one.
    """
    require_simulator()
    with tempfile.TemporaryDirectory(prefix="fdsic-sim-") as name:
        build = Path(name)
        job = Job(
            vectors=vectors.folder.resolve(),
            build=build,
            sources=write_design(build, vectors.spec, rtl),
            top=TOP,
            bench=bench or ("unit_bench" if vectors.spec.unit else "core_bench"),
            seed=seed,
            waves=waves is not None,
        )
        with progress(f"simulating {vectors.spec.block.name}", vectors.samples) as advance:
            status = _run(job, advance)
        if waves and (build / f"{TOP}.fst").exists():
            shutil.move(build / f"{TOP}.fst", waves)
        return _verdict(job, status, vectors.samples)


def _run(job: Job, advance: Advance) -> int | None:
    """The exit status, or None if simulated time stood still."""
    (job.build / "job.json").write_text(job.model_dump_json(), encoding="utf-8")
    environment = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(_FOREIGN_PREFIXES) and name not in _FOREIGN_NAMES
    }
    environment[JOB_VARIABLE] = str(job.build / "job.json")
    with (job.build / "log").open("wb") as log:
        process = subprocess.Popen(
            [sys.executable, "-m", "fdsic_hw.hdl.launch"],
            cwd=job.build,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )
    try:
        beat, shown, last_seen = 0, 0, time.monotonic()
        while time.monotonic() - last_seen < FROZEN_SECONDS:
            with suppress(subprocess.TimeoutExpired):
                return process.wait(_POLL_SECONDS)
            with suppress(OSError, ValueError):  # not there yet, or being written
                if (newest := job.heartbeat.stat().st_mtime_ns) != beat:
                    beat, last_seen = newest, time.monotonic()
                    compared = int(job.heartbeat.read_bytes())
                    advance(compared - shown)
                    shown = compared
        return None
    finally:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def _verdict(job: Job, status: int | None, samples: int) -> SimResult:
    from cocotb_tools.check_results import get_results

    from fdsic_hw.hdl.launch import BUILD_FAILED

    log = (job.build / "log").read_text(errors="replace").replace(f"{job.build}{os.sep}", "")
    lines = log.strip().splitlines()
    if status == BUILD_FAILED:
        raise InputError("\n  ".join(["the RTL does not compile:", *lines[:_LOG_LINES]]))
    if status is None:
        message = f"timed out: simulated time stood still for {FROZEN_SECONDS:.0f} s"
        return SimResult(False, 0, 0, (message,))
    stopped = "\n".join(["the simulation stopped early:", *lines[-_LOG_LINES:]])
    if not (job.outcome.exists() and job.results.exists()):
        return SimResult(False, 0, 0, (stopped,))

    outcome = Outcome.model_validate_json(job.outcome.read_bytes())
    ran_well = status == 0 and get_results(job.results) == (1, 0)
    passed = ran_well and outcome.mismatches == 0 and outcome.compared == samples > 0
    messages = outcome.messages or ([] if passed else [stopped])
    return SimResult(passed, **{**dict(outcome), "messages": tuple(messages)})
