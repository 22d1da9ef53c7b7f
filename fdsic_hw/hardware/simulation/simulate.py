"""Replay vector sets on RTL, and decide whether they passed."""

import re
import tempfile
from codecs import BOM_UTF8
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from fdsic_hw.base.errors import InputError
from fdsic_hw.base.process import CompileError
from fdsic_hw.base.progress import SILENT, Progress
from fdsic_hw.base.reading import read_bytes
from fdsic_hw.base.writing import write_text
from fdsic_hw.hardware.rtl.library import RTL
from fdsic_hw.hardware.rtl.ports import reference_interface
from fdsic_hw.hardware.rtl.sources import TOP, write_design
from fdsic_hw.hardware.simulation import plain
from fdsic_hw.hardware.simulation.core import MAX_SOURCE_BYTES, WRAPPER, Core
from fdsic_hw.hardware.simulation.cosim import under_cocotb
from fdsic_hw.hardware.simulation.job import Design, Job
from fdsic_hw.hardware.simulation.result import SimResult
from fdsic_hw.hardware.simulation.simulators import GHDL, ICARUS, VERILATOR, require_simulator
from fdsic_hw.hardware.simulation.transcript import with_transcript
from fdsic_hw.spec import Role, Spec
from fdsic_hw.verification.vectors.contents import INITIAL, PARAMETER_FILE
from fdsic_hw.verification.vectors.exports import VHDL_PACKAGE, vhdl_package
from fdsic_hw.verification.vectors.parameters import parameter_file
from fdsic_hw.verification.vectors.read import VectorSet

__all__ = ["ICARUS", "PLAIN", "VERILATOR", "WAVES", "SimResult", "replay", "replay_all"]

WAVES = "waves.fst"
PLAIN = "plain"
_WRONG_WORD = ": expected 0x"


def replay(
    vectors: VectorSet,
    *,
    simulator: str = ICARUS,
    seed: int = 0,
    waves: Path | None = None,
    rtl: Path = RTL,
    sources: Sequence[Path] = (),
    core: Core | None = None,
    bench: str | None = None,
    progress: Progress = SILENT,
) -> SimResult:
    """One set, as `replay_all` runs it. `sources` define `fdsic_top`, as a netlist does."""
    core = Core.of(vectors.spec, sources, TOP) if sources else core
    (result,) = replay_all([vectors], simulator, seed, core, bench, progress, waves, rtl)
    wrong_word = any(_WRONG_WORD in message for message in result.messages)
    if wrong_word and vectors.traced and simulator != VERILATOR:
        found = _first_divergence(vectors, rtl, core, progress)
        return replace(result, messages=(*result.messages, found))
    return result


def replay_all(
    sets: Sequence[VectorSet],
    simulator: str,
    seed: int,
    core: Core | None,
    bench: str | None,
    progress: Progress,
    waves: Path | None = None,
    rtl: Path = RTL,
) -> list[SimResult]:
    """Sets of one spec, side by side. Each call builds afresh, so nothing stale is simulated.

    The design is a user's `core`, or else the reference RTL in `rtl`. Verilator runs the plain
    testbench, and GHDL the block's cocotb bench. Icarus runs that too, or the module of
    cocotb_tests that `bench` names, or with PLAIN the plain testbench.
    """
    simulator = require_simulator(simulator, waves is not None, bool(core and core.vhdl))
    spec, engine = sets[0].spec, under_cocotb
    if simulator == VERILATOR:
        engine = plain.on_verilator
    elif bench == PLAIN and simulator != GHDL:
        engine = plain.on_icarus
    module = bench if bench and bench != PLAIN else "unit_bench" if spec.unit else "core_bench"
    with (
        _prepared(sets, rtl, core, module, seed) as jobs,
        progress(f"simulating {spec.block.name}", sum(s.samples for s in sets)) as advance,
    ):
        jobs[0].waves = waves
        results = map(with_transcript, engine(jobs, sets, advance), (job.log for job in jobs))
        if core:
            return [replace(r, warnings=(*core.warnings(spec), *r.warnings)) for r in results]
        # Our own RTL gets no benefit of the doubt.
        return [
            replace(r, passed=False, messages=r.messages + r.warnings) if r.warnings else r
            for r in results
        ]


@contextmanager
def _prepared(
    sets: Sequence[VectorSet], rtl: Path, core: Core | None, bench: str, seed: int
) -> Iterator[list[Job]]:
    with tempfile.TemporaryDirectory(prefix="fdsic-sim-") as name:
        jobs = []
        for number, vectors in enumerate(sets):
            folder = Path(name).resolve() / f"run{number}"
            design = _design(folder, vectors, rtl, core)
            if vectors.events.size and not design.interface.registers:
                raise InputError(
                    f"{vectors.folder}: accesses registers in mid-stream, and the port map says "
                    "registers = false; use a set without events"
                )
            place = vectors.folder.resolve()
            jobs.append(Job(design=design, vectors=place, folder=folder, bench=bench, seed=seed))
            vectors.copy_into(jobs[-1].work)
        try:
            yield jobs
        except CompileError as error:
            if WRAPPER not in str(error):
                raise
            hint = "if its ports or parameters are not the reference core's, name them with --map"
            raise InputError(f"{error}\n  {hint}") from None


def _design(folder: Path, vectors: VectorSet, rtl: Path, core: Core | None) -> Design:
    spec, build, ours = vectors.spec, folder / "build", folder / "design"
    build.mkdir(parents=True)
    ours.mkdir()
    if core is None:
        sources, interface = write_design(ours, spec, rtl), reference_interface(spec)
        return Design(build=build, sources=sources, includes=[ours], top=TOP, interface=interface)
    if not core.vhdl:
        write_text(ours / PARAMETER_FILE, parameter_file(spec))
        write_text(ours / f"{WRAPPER}.sv", core.wrapper(spec))
    elif core.borrowed:
        write_text(ours / VHDL_PACKAGE, vhdl_package(spec, vectors.signals(Role.STATE, INITIAL)))
    theirs = _for_ghdl(core.sources, folder) if core.vhdl else core.sources
    return Design(
        build=build,
        sources=[*ours.glob("*.sv"), *ours.glob("*.vhd"), *theirs],
        includes=[*core.includes, ours],
        top=core.top if core.vhdl else WRAPPER,
        interface=core.map.interface,
        traced=dict(core.map.trace),
        vhdl=core.vhdl,
        generics=dict(core.map.parameters) if core.vhdl else {},
        constants=dict(core.map.constants) if core.vhdl else {},
    )


def _for_ghdl(sources: Sequence[Path], folder: Path) -> list[Path]:
    """Copies, since GHDL reads Latin-1: it refuses a byte-order mark, and many a path in UTF-8."""
    copies = []
    for number, path in enumerate(sources, 1):
        (place := folder / f"source{number}").mkdir()
        copies.append(place / re.sub(r"[^\w .-]", "_", path.name, flags=re.ASCII))
        copies[-1].write_bytes(read_bytes(path, MAX_SOURCE_BYTES).removeprefix(BOM_UTF8))
    return copies


def _first_divergence(vectors: VectorSet, rtl: Path, core: Core | None, progress: Progress) -> str:
    with (
        _prepared([vectors], rtl, core, "trace_bench", 0) as jobs,
        progress("following the trace", vectors.samples) as advance,
    ):
        jobs[0].write_order = _write_order(vectors.spec)
        (found,) = under_cocotb(jobs, [vectors], advance)
    if found.mismatches and _WRONG_WORD in found.messages[0]:
        return f"first to diverge: {found.messages[0]}"
    if found.mismatches or not found.compared:
        return f"the trace could not be followed: {found.messages[0]}"
    return f"fed one at a time, {found.compared:,} samples match in every signal that is exposed"


def _write_order(spec: Spec) -> list[str]:
    """The signals that a sample changes, in the order in which the datapath computes them."""
    from fdsic_hw.models.runtime.machine import probing_step

    return list(probing_step(spec)())
