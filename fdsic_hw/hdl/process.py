"""Runs the tools, so that none outlives its caller or hangs it."""

import os
import signal
import subprocess
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from fdsic_hw.errors import InputError
from fdsic_hw.progress import Advance

LOG = "log"
HEARTBEAT = "heartbeat"
"""A file that holds the number of samples compared, and is written again while the clock runs."""
# A combinational loop can stop simulated time, and then no timeout inside the bench fires.
FROZEN_SECONDS = 120.0
LOG_LINES = 12
_POLL_SECONDS = 0.1
_LOG_BYTES = 1 << 20

Command = Sequence[str | Path]


@contextmanager
def started(
    command: Command, log: Path, environment: Mapping[str, str] | None = None
) -> Iterator["subprocess.Popen[bytes]"]:
    """A process in the folder of its log. It and its children end with the block."""
    with log.open("wb") as file:
        process = subprocess.Popen(
            command,
            cwd=log.parent,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=file,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )
    try:
        yield process
    finally:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def run_tool(tool: str, command: Command, folder: Path) -> list[str]:
    """Run a tool in `folder` to its end. Returns the lines that it printed."""
    log = folder / LOG
    with started(command, log) as process:
        if process.wait() != 0:
            raise ToolError(tool, log)
    return log_lines(log)


def watch(
    command: Command, log: Path, advance: Advance, environment: Mapping[str, str] | None = None
) -> int | None:
    """Run a simulation. Returns its exit status, or None if simulated time stood still."""
    heartbeat = log.parent / HEARTBEAT
    with started(command, log, environment) as process:
        beat, shown, last_seen = 0, 0, time.monotonic()
        while time.monotonic() - last_seen < FROZEN_SECONDS:
            with suppress(subprocess.TimeoutExpired):
                return process.wait(_POLL_SECONDS)
            with suppress(OSError, ValueError):  # not there yet, or being written
                if (newest := heartbeat.stat().st_mtime_ns) != beat:
                    beat, last_seen = newest, time.monotonic()
                    compared = int(heartbeat.read_bytes())
                    advance(compared - shown)
                    shown = compared
        return None


def log_lines(log: Path) -> list[str]:
    """Both ends of a log, which a talkative design can make very long."""
    with log.open("rb") as file:
        data = file.read(_LOG_BYTES)
        file.seek(max(log.stat().st_size - _LOG_BYTES, len(data)))
        data += file.read()
    return data.decode(errors="replace").replace(f"{log.parent}{os.sep}", "").strip().splitlines()


class ToolError(InputError):
    def __init__(self, tool: str, log: Path) -> None:
        super().__init__("\n  ".join([f"{tool} failed:", *log_lines(log)[-LOG_LINES:]]))


class CompileError(InputError):
    def __init__(self, log: Path) -> None:
        super().__init__("\n  ".join(["the RTL does not compile:", *log_lines(log)[:LOG_LINES]]))
