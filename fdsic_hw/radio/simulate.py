"""Plays steps on a wrapper under Icarus Verilog, while the caller does other work."""

import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from fdsic_hw.hdl.core import Core
from fdsic_hw.hdl.cosim import cocotb_launch
from fdsic_hw.hdl.job import BUILD_FAILED, Design, Job
from fdsic_hw.hdl.library import RTL, design_files
from fdsic_hw.hdl.ports import reference_interface
from fdsic_hw.hdl.process import CompileError, log_lines, watching
from fdsic_hw.hdl.result import SimResult
from fdsic_hw.hdl.sources import TOP
from fdsic_hw.hdl.transcript import with_transcript
from fdsic_hw.progress import Advance
from fdsic_hw.radio.harness import HARNESS, harness, library_prefix
from fdsic_hw.radio.initial import Initial
from fdsic_hw.radio.judge import Judge
from fdsic_hw.radio.layout import Layout
from fdsic_hw.radio.plan import patience
from fdsic_hw.radio.result import RadioResult
from fdsic_hw.radio.script import COMPLAINT, RECORDING, SCRIPT, Recording, Script, Step
from fdsic_hw.radio.top import RADIO, radio_module
from fdsic_hw.vectors.naming import DEFAULT_NAME, named
from fdsic_hw.writing import write_text

_FAULTS_SHOWN = 3


@dataclass(frozen=True)
class Wrapped:
    """A wrapper to simulate: that in a user's files, or else one made from the library `rtl`."""

    core: Core | None = None
    name: str = DEFAULT_NAME
    rtl: Path = RTL
    parameters: Mapping[str, int] = field(default_factory=dict)

    @classmethod
    def beside(cls, core: Core) -> Self | None:
        """The wrapper of the export whose top, or whose wrapper, is `core`'s top."""
        name = core.top.rpartition("_")[0]
        tops = {named(TOP, name), named(RADIO, name)}
        if core.top in tops and {*tops, f"{library_prefix(name)}_body"} <= set(core.modules):
            return cls(core, name)
        return None

    @property
    def module(self) -> str:
        return named(RADIO, self.name)


@contextmanager
def playing(
    wrapped: Wrapped, initial: Initial, steps: Sequence[Step], seed: int
) -> Iterator[Callable[[Advance], RadioResult]]:
    """Starts the bench, and gives a function that waits for the verdict. A user's wrapper need not
    start from `initial`."""
    with tempfile.TemporaryDirectory(prefix="fdsic-radio-") as name:
        folder = Path(name).resolve()
        design = _design(folder, wrapped, initial, seed)
        job = Job(design=design, vectors=folder, folder=folder, bench="radio_bench", seed=seed)
        script = Script(steps=list(steps), patience=patience(initial.spec))
        write_text(folder / SCRIPT, script.model_dump_json())
        with watching([cocotb_launch(job)]) as wait:
            yield lambda advance: _verdict(job, wait(advance)[0], wrapped, initial, script)


def _design(folder: Path, wrapped: Wrapped, initial: Initial, seed: int) -> Design:
    spec, core = initial.spec, wrapped.core
    files = {f"{HARNESS}.sv": harness(spec, wrapped.name, seed, wrapped.parameters)}
    if not core:
        files |= design_files({RADIO: radio_module(initial)}, rtl=wrapped.rtl)
    (ours := folder / "design").mkdir()
    for file, text in files.items():
        write_text(ours / file, text)
    interface = core.map.interface if core else reference_interface(spec)
    return Design(
        build=folder / "build",
        sources=[*(ours / file for file in files), *(core.sources if core else ())],
        includes=core.includes if core else [],
        top=HARNESS,
        interface=interface,
    )


def _verdict(
    job: Job, status: int | None, wrapped: Wrapped, initial: Initial, script: Script
) -> RadioResult:
    if status == BUILD_FAILED:
        raise CompileError(job.log)
    path, steps = job.folder / RECORDING, script.steps
    recording = Recording.model_validate_json(path.read_bytes()) if path.exists() else Recording()
    judge = Judge(initial.spec, steps, recording.records) if recording.records else None
    faults = judge.faults if judge else []
    played = len(recording.records)
    ended = played == len(steps) and recording.parts_checked > 0 and not recording.broken
    complaints = (line.partition(COMPLAINT)[2] for line in log_lines(job.log))
    faults = [*faults, *(f"(harness): {text}" for text in complaints if text)]
    if recording.stalled and played < len(steps):
        faults = [*faults, f"({steps[played].name}): stalled for {script.patience:,} clocks"]

    messages = tuple(f"radio {fault}" for fault in faults[:_FAULTS_SHOWN])
    compared = judge.compared if judge else 0
    passed = status == 0 and ended and not faults and compared > 0
    sim = with_transcript(SimResult(passed, compared, len(faults), messages), job.log)
    if not sim.passed and not sim.messages:
        sim = with_transcript(SimResult.unfinished(status, job.log), job.log)
    return RadioResult(
        module=wrapped.module,
        sim=sim,
        accesses=judge.accesses if judge else 0,
        flags=len(Layout(initial.spec).flags),
        raised=judge.raised if judge else [],
        own_input=bool(judge and judge.initial.hash == initial.hash),
    )
