"""The reference RTL, or a user's own, against a vector set."""

from collections.abc import Sequence
from functools import partial
from os import PathLike
from pathlib import Path

from fdsic_hw.errors import InputError
from fdsic_hw.hdl.core import Core
from fdsic_hw.hdl.portmap import MapSource
from fdsic_hw.hdl.simulate import ICARUS, WAVES, SimResult, replay
from fdsic_hw.progress import SILENT, Progress
from fdsic_hw.vectors.read import read_set
from fdsic_hw.writing import output_folder


def simulate(
    vectors: str | PathLike[str],
    *,
    rtl: str | PathLike[str] | Sequence[str | PathLike[str]] | None = None,
    top: str | None = None,
    port_map: MapSource = None,
    simulator: str = ICARUS,
    seed: int = 0,
    waves: bool = False,
    progress: Progress = SILENT,
) -> SimResult:
    """Replay the set in the folder `vectors`, on the `simulator` "icarus" or "verilator".

    The design is the reference RTL, or the module `top` in the files `rtl`. `port_map`, a TOML
    file or a dictionary, tells how its ports differ from the reference core's. `seed` draws the
    gaps, the back-pressure and the moment of the reset. `waves` writes waves.fst beside the set.
    """
    if rtl is None and (top is not None or port_map is not None):
        raise InputError("rtl: a top module or a port map needs your source files; give them too")
    folder = Path(vectors)
    opened, core = read_set(folder), None
    if rtl is not None:
        files = [rtl] if isinstance(rtl, str | PathLike) else rtl
        core = Core.of(opened.spec, [Path(file) for file in files], top, port_map)
    run = partial(replay, opened, core=core, simulator=simulator, seed=seed, progress=progress)
    if not waves:
        return run()
    with output_folder(folder, "waves", [WAVES]) as staged:
        return run(waves=staged / WAVES)
