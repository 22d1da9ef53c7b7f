from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from fdsic_hw.cli.bars import bar
from fdsic_hw.cli.command import Outcome, Simulator, VectorFolder
from fdsic_hw.cli.options import Waves
from fdsic_hw.errors import InputError


def sim(
    folder: VectorFolder,
    more_rtl: Annotated[list[Path] | None, Argument(metavar="", hidden=True)] = None,
    rtl: Annotated[
        list[Path] | None,
        Option(metavar="FILE...", help="Your own Verilog or SystemVerilog, in order of compiling."),
    ] = None,
    top: Annotated[str | None, Option(metavar="NAME", help="The module to test in them.")] = None,
    port_map: Annotated[
        Path | None,
        Option("--map", metavar="FILE", help="TOML: its port names, reset and handshake."),
    ] = None,
    simulator: Simulator = "icarus",
    seed: Annotated[int, Option(min=0, help="Seed of the gaps, back-pressure and reset.")] = 0,
    waves: Waves = False,
) -> Outcome:
    """Replay a vector set on the reference RTL, or on your own."""
    if more_rtl and not rtl:  # the files after the first of --rtl arrive as arguments
        raise InputError(f"{more_rtl[0]}: unexpected; put --rtl before your source files")
    from fdsic_hw.jobs.sim import simulate
    from fdsic_hw.report.summary import sim_rows

    result = simulate(
        folder,
        rtl=[*rtl, *(more_rtl or ())] if rtl else None,
        top=top,
        port_map=port_map,
        simulator=simulator,
        seed=seed,
        waves=waves,
        progress=bar,
    )
    return Outcome(result.to_dict(), sim_rows(result), result.passed, result.messages)
