from pathlib import Path
from typing import Annotated

from typer import Option

from fdsic_hw.cli.bars import bar
from fdsic_hw.cli.command import Outcome
from fdsic_hw.cli.options import InputOptions, MaxLoss, ScenarioNames, SpecOptions
from fdsic_hw.jobs.verdicts import as_run


@as_run
def run(
    design: SpecOptions,
    signals: InputOptions,
    out: Annotated[Path | None, Option(metavar="DIR", help="Also write a report here.")] = None,
    max_loss: MaxLoss = None,
    scenario: ScenarioNames = None,
) -> Outcome:
    """Score the fixed-point datapath against the golden model."""
    spec, source = signals.spec_and_source(design)
    scenarios = signals.scenarios(scenario)
    from fdsic_hw.jobs.verify import report
    from fdsic_hw.report.summary import scenario_notes, scenario_table, verify_rows
    from fdsic_hw.report.tables import aligned

    result = report(spec, out, source, scenarios, max_loss, bar)
    rows, table = verify_rows(result), ""
    if len(scenarios) > 1:
        rows += scenario_notes(result._runs)
        table = aligned(*scenario_table(result._runs)) + "\n"
    rows += [("report", str(out / "report.html"))] if out else []
    return Outcome(result.to_dict(), rows, result.verdict, result.failures, table)
