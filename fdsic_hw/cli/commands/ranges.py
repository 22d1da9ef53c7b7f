from fdsic_hw.cli.bars import bar
from fdsic_hw.cli.command import Outcome
from fdsic_hw.cli.options import InputOptions, ScenarioNames, SpecOptions


def ranges(design: SpecOptions, signals: InputOptions, scenario: ScenarioNames = None) -> Outcome:
    """Show each signal's peak, distribution, overflows and unused bits."""
    spec, source = signals.spec_and_source(design)
    from fdsic_hw.jobs.explore import ranges
    from fdsic_hw.report.summary import describe_spec
    from fdsic_hw.report.tables import aligned, cells

    rows = ranges(spec, source, signals.scenarios(scenario), bar)
    data = {"canceller": spec.canceller, "streaming": spec.streaming, "ranges": rows}
    return Outcome(data, [("canceller", describe_spec(spec))], text=aligned(*cells(rows)) + "\n")
