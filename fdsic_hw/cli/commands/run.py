from pathlib import Path
from typing import Annotated

from typer import Option

from fdsic_hw.cli.bars import bar
from fdsic_hw.cli.command import Outcome
from fdsic_hw.cli.options import InputOptions, MaxLoss, SpecOptions


def run(
    design: SpecOptions,
    signals: InputOptions,
    out: Annotated[Path | None, Option(metavar="DIR", help="Also write a report here.")] = None,
    max_loss: MaxLoss = None,
) -> Outcome:
    """Score the fixed-point datapath against the golden model."""
    spec, source = design.spec(), signals.source(design.transceiver())
    from fdsic_hw.jobs.verify import report
    from fdsic_hw.report.summary import verify_rows

    result = report(spec, out, source, max_loss, bar)
    rows = verify_rows(result) + ([("report", str(out / "report.html"))] if out else [])
    return Outcome(result.to_dict(), rows, result.verdict, result.failures)
