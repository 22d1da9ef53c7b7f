"""Runs the tools, so that none outlives its caller or hangs it."""

import os
import re
import signal
import subprocess
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from fdsic_hw.base.errors import InputError
from fdsic_hw.base.progress import Advance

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
    command: Command,
    log: Path,
    environment: Mapping[str, str] | None = None,
    folder: Path | None = None,
    append: bool = False,
) -> Iterator["subprocess.Popen[bytes]"]:
    """A process in `folder`, or that of its log. It and its children end with the block."""
    with log.open("ab" if append else "wb") as file:
        process = subprocess.Popen(
            command,
            cwd=folder or log.parent,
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


class Launch(NamedTuple):
    """The arguments of `started`."""

    command: Command
    log: Path
    environment: Mapping[str, str] | None = None
    folder: Path | None = None
    append: bool = False


def watch(launches: Sequence[Launch], advance: Advance) -> list[int | None]:
    """Run simulations side by side. Returns the exit status of each, or None where simulated time
    stood still."""
    with watching(launches) as wait:
        return wait(advance)


@contextmanager
def watching(launches: Sequence[Launch]) -> Iterator[Callable[[Advance], list[int | None]]]:
    """`watch` in two halves: the simulations start now, and the function waits for them."""
    with ExitStack() as stack:
        runs = [_Run(stack.enter_context(started(*launch)), launch.log) for launch in launches]

        def wait(advance: Advance) -> list[int | None]:
            while going := [run for run in runs if run.is_going(advance)]:
                with suppress(subprocess.TimeoutExpired):
                    going[0].process.wait(_POLL_SECONDS)
            return [run.process.poll() for run in runs]

        yield wait


class _Run:
    def __init__(self, process: "subprocess.Popen[bytes]", log: Path) -> None:
        self.process = process
        self._heartbeat = log.parent / HEARTBEAT
        self._beat = self._shown = 0
        self._last_seen = time.monotonic()

    def is_going(self, advance: Advance) -> bool:
        with suppress(OSError, ValueError):  # not there yet, or being written
            if (newest := self._heartbeat.stat().st_mtime_ns) != self._beat:
                self._beat, self._last_seen = newest, time.monotonic()
                compared = int(self._heartbeat.read_bytes())
                advance(compared - self._shown)
                self._shown = compared
        return self.process.poll() is None and time.monotonic() - self._last_seen < FROZEN_SECONDS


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


def compile_all(launches: Sequence[Launch]) -> None:
    """Run compilers of RTL side by side, each to its end."""
    with ExitStack() as stack:
        processes = [stack.enter_context(started(*launch)) for launch in launches]
        for process, (_, log, *_) in zip(processes, launches, strict=True):
            # Icarus Verilog drops the input after a lost include, and may still report success.
            if process.wait() != 0 or re.search(rb": Include file .* not found", log.read_bytes()):
                raise CompileError(log)


class CompileError(InputError):
    def __init__(self, log: Path) -> None:
        super().__init__("\n  ".join(["the RTL does not compile:", *log_lines(log)[:LOG_LINES]]))
