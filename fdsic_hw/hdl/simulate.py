"""Replay a vector set on RTL, and decide whether it passed."""

import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from fdsic_hw.errors import InputError, suggest
from fdsic_hw.hdl import plain, verilator
from fdsic_hw.hdl.core import WRAPPER, WRONG_WIDTH, Core
from fdsic_hw.hdl.cosim import under_cocotb
from fdsic_hw.hdl.job import Job
from fdsic_hw.hdl.ports import reference_interface
from fdsic_hw.hdl.process import LOG, CompileError, log_lines
from fdsic_hw.hdl.result import SimResult
from fdsic_hw.hdl.sources import RTL, TOP, write_design
from fdsic_hw.progress import SILENT, Progress
from fdsic_hw.spec import Spec
from fdsic_hw.vectors.layout import PARAMETER_FILE
from fdsic_hw.vectors.parameters import parameter_file
from fdsic_hw.vectors.read import VectorSet
from fdsic_hw.writing import write_text

__all__ = ["ICARUS", "PLAIN", "VERILATOR", "WAVES", "SimResult", "replay", "require_simulator"]

WAVES = "waves.fst"
ICARUS, VERILATOR = SIMULATORS = ("icarus", "verilator")
PLAIN = "plain"
_WRONG_WORD = ": expected 0x"


def require_simulator(simulator: str = ICARUS, waves: bool = False) -> None:
    if simulator not in SIMULATORS:
        raise InputError(f'simulator: "{simulator}" is unknown; {suggest(simulator, SIMULATORS)}')
    if simulator == VERILATOR:
        if waves:
            raise InputError("waves: only Icarus Verilog writes them; use --simulator icarus")
        verilator.find_root()
        verilator.find_compiler()
        return
    for tool in ("iverilog", "vvp"):
        if shutil.which(tool) is None:
            raise InputError(
                f"Icarus Verilog is missing: {tool} is not on the PATH; install it with "
                '"apt install iverilog" or "brew install icarus-verilog"'
            )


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
    """Each call builds in a new folder, so nothing stale is ever simulated.

    The design is the reference RTL in `rtl`, or `sources` that define `fdsic_top`, as a netlist
    does, or a user's `core`. Verilator runs the plain testbench. Icarus runs the block's cocotb
    bench, or the module of cocotb_tests that `bench` names, or with PLAIN the plain testbench.
    """
    require_simulator(simulator, waves is not None)
    spec = vectors.spec
    core = Core.of(spec, sources, TOP) if sources else core
    on_icarus = plain.on_icarus if bench == PLAIN else under_cocotb
    engine = plain.on_verilator if simulator == VERILATOR else on_icarus
    usual = "unit_bench" if spec.unit else "core_bench"
    with (
        _prepared(vectors, rtl, core, bench or usual, seed) as job,
        progress(f"simulating {spec.block.name}", vectors.samples) as advance,
    ):
        result = engine(job.model_copy(update={"waves": waves}), vectors, advance)
        if not result.passed:
            _refuse_wrong_width(job.build / LOG)
    wrong_word = any(_WRONG_WORD in message for message in result.messages)
    if wrong_word and vectors.traced and simulator == ICARUS:
        found = _first_divergence(vectors, rtl, core, progress)
        return replace(result, messages=(*result.messages, found))
    return result


@contextmanager
def _prepared(
    vectors: VectorSet, rtl: Path, core: Core | None, bench: str, seed: int
) -> Iterator[Job]:
    spec = vectors.spec
    with tempfile.TemporaryDirectory(prefix="fdsic-sim-") as name:
        build = Path(name)
        vectors.link_into(build)
        if core:
            write_text(build / PARAMETER_FILE, parameter_file(spec))
            write_text(build / f"{WRAPPER}.sv", core.wrapper(spec))
        try:
            yield Job(
                vectors=vectors.folder.resolve(),
                build=build,
                sources=[build / f"{WRAPPER}.sv", *core.sources]
                if core
                else write_design(build, spec, rtl),
                includes=[*(core.includes if core else ()), build],
                top=WRAPPER if core else TOP,
                interface=core.map.interface if core else reference_interface(spec),
                probes=dict(core.map.trace) if core else {},
                bench=bench,
                seed=seed,
            )
        except CompileError as error:
            if WRAPPER not in str(error):
                raise
            hint = "if its ports or parameters are not the reference core's, name them with --map"
            raise InputError(f"{error}\n  {hint}") from None


def _refuse_wrong_width(log: Path) -> None:
    for line in log_lines(log):
        if WRONG_WIDTH in line:
            raise InputError(
                f"rtl: the port {line.partition(WRONG_WIDTH)[2]}; change the spec's format, or "
                "give the port's bits in the map, as in x[15:0]"
            )


def _first_divergence(vectors: VectorSet, rtl: Path, core: Core | None, progress: Progress) -> str:
    with (
        _prepared(vectors, rtl, core, "trace_bench", 0) as job,
        progress("following the trace", vectors.samples) as advance,
    ):
        job.write_order = _write_order(vectors.spec)
        found = under_cocotb(job, vectors, advance)
    if found.mismatches and _WRONG_WORD in found.messages[0]:
        return f"first to diverge: {found.messages[0]}"
    if found.mismatches or not found.compared:
        return f"the trace could not be followed: {found.messages[0]}"
    return f"fed one at a time, {found.compared:,} samples match in every signal that is exposed"


def _write_order(spec: Spec) -> list[str]:
    """The signals that a sample changes, in the order in which the datapath computes them."""
    from fdsic_hw.datapath.machine import probing_step

    return list(probing_step(spec)())
