"""The reference RTL against a vector set."""

from os import PathLike
from pathlib import Path

from fdsic_hw.hdl.simulate import ICARUS, WAVES, SimResult, replay
from fdsic_hw.progress import SILENT, Progress
from fdsic_hw.vectors.read import read_set
from fdsic_hw.writing import output_folder


def simulate(
    vectors: str | PathLike[str],
    *,
    simulator: str = ICARUS,
    seed: int = 0,
    waves: bool = False,
    progress: Progress = SILENT,
) -> SimResult:
    """Replay the set in the folder `vectors`, on the `simulator` "icarus" or "verilator".

    `seed` draws the gaps, the back-pressure and the moment of the reset. `waves` writes
    waves.fst to the same folder.
    """
    folder = Path(vectors)
    opened = read_set(folder)
    if not waves:
        return replay(opened, simulator=simulator, seed=seed, progress=progress)
    with output_folder(folder, "waves", [WAVES]) as staged:
        return replay(
            opened, simulator=simulator, seed=seed, waves=staged / WAVES, progress=progress
        )
