"""The reference RTL, or a user's own, against a vector set."""

from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path

from fdsic_hw.base.progress import SILENT, Progress
from fdsic_hw.base.writing import output_folder
from fdsic_hw.hardware.simulation.core import Sources, interface_of, users_core
from fdsic_hw.hardware.simulation.portmap import MapSource
from fdsic_hw.hardware.simulation.simulate import ICARUS, WAVES, SimResult, replay
from fdsic_hw.verification.vectors.read import read_set


def simulate(
    vectors: str | PathLike[str],
    *,
    rtl: Sources | None = None,
    top: str | None = None,
    port_map: MapSource = None,
    simulator: str = ICARUS,
    seed: int = 0,
    waves: bool = False,
    progress: Progress = SILENT,
) -> SimResult:
    """Replay the set in the folder `vectors`, on the `simulator` "icarus", "verilator" or "ghdl".

    The design is the reference RTL, or the module or entity `top` in the files `rtl`. `port_map`,
    a TOML file or a dictionary, tells how its ports differ from the reference core's. `seed` draws
    the gaps, the back-pressure and the moment of the reset. `waves` writes waves.fst beside the
    set. If the design passes, the result's `coverage` says what the set leaves open.
    """
    folder = Path(vectors)
    opened = read_set(folder)
    core = users_core(opened.spec, rtl, top, port_map)
    run = partial(replay, opened, core=core, simulator=simulator, seed=seed, progress=progress)
    if waves:
        with output_folder(folder, "waves", [WAVES]) as staged:
            result = run(waves=staged / WAVES)
    else:
        result = run()
    result = replace(result, block=opened.spec.block.name)
    if not result.passed:
        return result
    from fdsic_hw.jobs.covered import coverage_of  # Numba takes a while to load

    return replace(result, coverage=coverage_of([opened], interface_of(opened.spec, core)))
