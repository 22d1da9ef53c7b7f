from typing import Annotated

from typer import Option

from fdsic_hw.cli.bars import bar
from fdsic_hw.cli.command import Outcome
from fdsic_hw.cli.many import Scheduler
from fdsic_hw.cli.options import InputOptions, Out, SpecOptions, pairs


def explore(
    design: SpecOptions,
    signals: InputOptions,
    out: Out,
    max_loss: Annotated[float, Option(metavar="DB", help="What fixed point may lose on average.")],
    fix: Annotated[
        list[str] | None,
        Option(metavar="SIGNAL=FORMAT", help="Hold a signal, as in rx=fxp-s12/7. May be repeated."),
    ] = None,
    seeds: Annotated[
        int | None, Option(help="Seeds to search on. Default: 32, or 8 for a large datapath.")
    ] = None,
    scheduler: Scheduler = None,
) -> Outcome:
    """Find the cheapest word lengths for a given loss, and write them to DIR/spec.toml."""
    spec, source, held = design.spec(), signals.source(design.transceiver()), pairs("--fix", fix)
    from fdsic_hw.explore.tables import summary_rows
    from fdsic_hw.jobs.explore import explore

    result = explore(
        spec,
        out,
        source,
        max_loss=max_loss,
        fix=held,
        seeds=seeds,
        scheduler=scheduler,
        progress=bar,
    )
    rows = summary_rows(result) + [("spec", str(out / "spec.toml"))] * result.passed
    rows.append(("report", str(out / "report.html")))
    return Outcome(result.to_dict(), rows, result.passed, result.failures)
