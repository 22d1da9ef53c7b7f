from pathlib import Path
from typing import Annotated

from typer import Option

from fdsic_hw.base.errors import InputError
from fdsic_hw.cli.command import Outcome
from fdsic_hw.cli.options import InputOptions, TransceiverSettings, transceiver_alone
from fdsic_hw.inputs.scenarios.catalogue import is_plain


def budget(
    signals: InputOptions,
    out: Annotated[Path | None, Option(metavar="DIR", help="Also write a page here.")] = None,
    assignments: TransceiverSettings = None,
) -> Outcome:
    """Say what a recording allows, and what stands in the way. Run it first on a new one."""
    transceiver = transceiver_alone(assignments, "a budget has no canceller; leave it out")
    if not is_plain(signals.scenario):
        flag = "--start" if signals.far_end is None else "--far-end"
        raise InputError(f"{flag}: a budget is of the input as it is; give it to fdsic run")
    source = signals.source(transceiver)
    from fdsic_hw.jobs.budget import ORDER, TAPS, budget
    from fdsic_hw.report.budget_report import PAGE
    from fdsic_hw.report.budget_tables import budget_rows, ladder_table, receiver_table
    from fdsic_hw.report.summary import describe_origin
    from fdsic_hw.report.tables import aligned

    formats, result = signals.converters(source, TAPS, ORDER), budget(source, out=out)
    data = result.to_dict() | ({"formats": formats} if formats else {})
    rows = [("input", f"{describe_origin(result.origin)}; {data['samples']:,} samples scored")]
    rows += [(f"{name} format", fmt) for name, fmt in formats.items()] + budget_rows(result)
    rows += [("page", str(out / PAGE))] if out else []
    tables = [aligned(*receiver_table(result))] * result._several
    tables += [aligned(*ladder_table(result), texts=1)]
    return Outcome(data, rows, text="\n\n".join(tables) + "\n")
