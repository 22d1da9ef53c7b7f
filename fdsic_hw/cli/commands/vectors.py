from typing import Annotated

from typer import Option

from fdsic_hw.cli.bars import bar
from fdsic_hw.cli.command import Outcome, Unit
from fdsic_hw.cli.options import InputOptions, Out, SpecOptions, Trace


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
) -> Outcome:
    """Write a vector set."""
    spec, source = design.spec(unit=unit), signals.source(design.transceiver())
    from fdsic_hw.jobs.vectors import write_vectors

    samples = write_vectors(spec, out, source, stimulus=stimulus, trace=trace, progress=bar)
    rows = [("vectors", f"{spec.block.name}, {samples:,} samples"), ("folder", str(out))]
    return Outcome({"samples": samples, "out": str(out)}, rows)
