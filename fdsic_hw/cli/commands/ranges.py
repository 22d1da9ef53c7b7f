from fdsic_hw.cli.bars import bar
from fdsic_hw.cli.command import Outcome
from fdsic_hw.cli.options import InputOptions, SpecOptions


def ranges(design: SpecOptions, signals: InputOptions) -> Outcome:
    """Show each signal's peak, distribution, overflows and unused bits."""
    spec, source = design.spec(), signals.source(design.transceiver())
    from fdsic_hw.jobs.explore import ranges
    from fdsic_hw.report.tables import aligned, cells

    rows = ranges(spec, source, bar)
    return Outcome({"ranges": rows}, text=aligned(*cells(rows)))
