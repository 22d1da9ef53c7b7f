from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from fdsic_hw.cli.bars import bar
from fdsic_hw.cli.command import Outcome, Simulator
from fdsic_hw.cli.options import Waves


def sim(
    folder: Annotated[Path, Argument(metavar="DIR", help="A vector set.")],
    simulator: Simulator = "icarus",
    seed: Annotated[int, Option(min=0, help="Seed of the gaps, back-pressure and reset.")] = 0,
    waves: Waves = False,
) -> Outcome:
    """Replay a vector set on the reference RTL."""
    from fdsic_hw.jobs.sim import simulate
    from fdsic_hw.report.summary import sim_rows

    result = simulate(folder, simulator=simulator, seed=seed, waves=waves, progress=bar)
    return Outcome(result.to_dict(), sim_rows(result), result.passed, result.messages)
