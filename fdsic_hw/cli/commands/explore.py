from typing import Annotated

from typer import Option

from fdsic_hw.cli.bars import bar
from fdsic_hw.cli.command import Outcome
from fdsic_hw.cli.many import Fix, Scheduler
from fdsic_hw.cli.options import InputOptions, Out, ScenarioNames, SpecOptions, pairs
from fdsic_hw.inputs.scenarios.catalogue import USUAL
from fdsic_hw.jobs.verdicts import as_explore


@as_explore
def explore(
    design: SpecOptions,
    signals: InputOptions,
    out: Out,
    max_loss: Annotated[
        float, Option(metavar="DB", help="What fixed point may lose on average, in each scenario.")
    ],
    scenario: ScenarioNames = None,
    device: Annotated[
        str | None, Option(metavar="NAME", help="Count cost as ecp5-25f, -45f, -85f or xc7 does.")
    ] = None,
    fix: Fix = None,
    seeds: Annotated[
        int | None, Option(help="Seeds to search on. Default: 12; fewer on a capture, and for RLS.")
    ] = None,
    scheduler: Scheduler = None,
) -> Outcome:
    """Find the cheapest word lengths for a given loss, and write them to DIR/spec.toml.

    The loss must hold in the scenarios that you name, or else in the first ten.
    """
    spec, source, held = design.spec(), signals.source(design.transceiver()), pairs("--fix", fix)
    taken = [*held, *design.given_formats()]
    held |= signals.converters(source, spec.taps, spec.order, taken)
    from fdsic_hw.jobs.explore import explore_formats
    from fdsic_hw.report.tables import aligned
    from fdsic_hw.search.words.tables import scenario_table, summary_rows

    result = explore_formats(
        spec,
        out,
        source,
        max_loss=max_loss,
        scenario=signals.scenarios(scenario or USUAL),
        device=device,
        fix=held,
        seeds=seeds,
        scheduler=scheduler,
        progress=bar,
    )
    rows = summary_rows(result) + [("spec", str(out / "spec.toml"))] * result.passed
    rows.append(("report", str(out / "report.html")))
    table = aligned(*scenario_table(result)) + "\n"
    return Outcome(result.to_dict(), rows, result.passed, result.failures, table)
