from typing import Annotated

from typer import Option

from fdsic_hw.cli.bars import bar
from fdsic_hw.cli.command import Outcome, Unit
from fdsic_hw.cli.options import InputOptions, Out, ScenarioNames, SpecOptions, Trace


def vectors(
    design: SpecOptions,
    signals: InputOptions,
    out: Out,
    unit: Unit = None,
    stimulus: Annotated[
        str | None,
        Option(
            metavar="KIND",
            help="signal, random or corners. Default: signal, or all three for a unit.",
        ),
    ] = None,
    trace: Trace = False,
    scenario: ScenarioNames = None,
) -> Outcome:
    """Write a vector set; or one for each of several scenarios, in DIR/NAME."""
    spec, source = signals.spec_and_source(design, unit=unit)
    scenarios = signals.scenarios(scenario)
    from fdsic_hw.jobs.vectors import write_vectors

    samples = write_vectors(
        spec, out, source, scenario=scenarios, stimulus=stimulus, trace=trace, progress=bar
    )
    rows = [("vectors", f"{spec.block.name}, {samples:,} samples"), ("folder", str(out))]
    names = [each.name for each in scenarios]
    rows += [("sets", ", ".join(names))] if len(names) > 1 else []
    return Outcome({"samples": samples, "out": str(out), "scenarios": names}, rows)
