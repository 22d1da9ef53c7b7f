from typing import Annotated

from typer import Option

from fdsic_hw.cli.bars import bar
from fdsic_hw.cli.command import Outcome
from fdsic_hw.cli.many import ManySpecOptions, Scheduler
from fdsic_hw.cli.options import Out, given


def study(
    designs: ManySpecOptions,
    out: Out,
    fixed: Annotated[bool, Option("--fixed", help="Run the bit-accurate datapaths too.")] = False,
    quick: Annotated[bool, Option("--quick", help="2 + 4 seeds, and 2000 samples.")] = False,
    seed: Annotated[int, Option(help="The first of the 10 + 40 seeds.")] = 0,
    beta: Annotated[
        list[float] | None, Option(help="May be repeated. Default: 0.9, 0.99 ... 0.99999.")
    ] = None,
    far_end: Annotated[
        list[float] | None,
        Option(metavar="DB", help="Powers to sweep. May be repeated. Default: -30, -20, -10."),
    ] = None,
    samples: Annotated[int | None, Option(help="Dynamic samples. Default: 10000.")] = None,
    scheduler: Scheduler = None,
) -> Outcome:
    """The paper's experiment: how well each canceller tracks a drifting transceiver."""
    specs = designs.specs()
    from fdsic_hw.jobs.study import run_study
    from fdsic_hw.report.tables import aligned
    from fdsic_hw.search.study.report import far_end_table, table

    result = run_study(
        specs,
        out,
        fixed=fixed,
        quick=quick,
        seed=seed,
        transceiver=designs.transceiver(),
        progress=bar,
        **given(betas=beta or None, far_ends=far_end or None, samples=samples, scheduler=scheduler),
    )
    rows = [("report", str(out / "report.html"))]
    text = f"{aligned(*table(result))}\n{aligned(*far_end_table(result))}"
    return Outcome(result.to_dict(), rows, text=text)
