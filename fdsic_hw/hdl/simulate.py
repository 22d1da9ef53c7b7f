"""Replay a vector set on RTL, and decide whether it passed."""

import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

from fdsic_hw.errors import InputError, suggest
from fdsic_hw.hdl import plain, verilator
from fdsic_hw.hdl.cosim import under_cocotb
from fdsic_hw.hdl.job import Job
from fdsic_hw.hdl.ports import reference_interface
from fdsic_hw.hdl.result import SimResult
from fdsic_hw.hdl.sources import RTL, TOP, write_design
from fdsic_hw.progress import SILENT, Progress
from fdsic_hw.vectors.read import VectorSet

__all__ = ["ICARUS", "PLAIN", "VERILATOR", "WAVES", "SimResult", "replay", "require_simulator"]

WAVES = "waves.fst"
ICARUS, VERILATOR = SIMULATORS = ("icarus", "verilator")
PLAIN = "plain"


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
    bench: str | None = None,
    progress: Progress = SILENT,
) -> SimResult:
    """Each call builds in a new folder, so nothing stale is ever simulated.

    `sources` define `fdsic_top` in place of the reference RTL in `rtl`, as a netlist does.
    Verilator runs the plain testbench. Icarus runs the block's cocotb bench, or the module of
    cocotb_tests that `bench` names, or the plain testbench if `bench` is PLAIN.
    """
    require_simulator(simulator, waves is not None)
    spec = vectors.spec
    with tempfile.TemporaryDirectory(prefix="fdsic-sim-") as name:
        build = Path(name)
        vectors.link_into(build)
        job = Job(
            vectors=vectors.folder.resolve(),
            build=build,
            sources=[path.resolve() for path in sources] or write_design(build, spec, rtl),
            includes=[build, *dict.fromkeys(path.resolve().parent for path in sources)],
            top=TOP,
            interface=reference_interface(spec),
            bench=bench or ("unit_bench" if spec.unit else "core_bench"),
            seed=seed,
            waves=waves,
        )
        on_icarus = plain.on_icarus if bench == PLAIN else under_cocotb
        engine = plain.on_verilator if simulator == VERILATOR else on_icarus
        with progress(f"simulating {spec.block.name}", vectors.samples) as advance:
            return engine(job, vectors, advance)
