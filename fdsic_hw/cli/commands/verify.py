from typing import Annotated

from typer import Option

from fdsic_hw.cli.bars import bar
from fdsic_hw.cli.command import Outcome, SuiteSimulator
from fdsic_hw.cli.options import InputOptions, MaxLoss, Out, SpecOptions, Trace, Waves
from fdsic_hw.jobs.verdicts import as_verify


@as_verify
def verify(
    design: SpecOptions,
    signals: InputOptions,
    out: Out,
    max_loss: MaxLoss = None,
    simulator: SuiteSimulator = None,
    trace: Trace = False,
    waves: Waves = False,
    signoff: Annotated[bool, Option(help="Run the sign-off suite too, in DIR/suite.")] = True,
) -> Outcome:
    """The main job: run, write vectors to DIR/vectors, simulate, sign off, and report."""
    spec, source = signals.spec_and_source(design)
    from fdsic_hw.jobs.verify import verify
    from fdsic_hw.report.summary import verify_rows

    result = verify(
        spec,
        out,
        source,
        scenario=signals.scenario,
        max_loss=max_loss,
        simulator=simulator,
        trace=trace,
        waves=waves,
        signoff=signoff,
        progress=bar,
    )
    rows = [*verify_rows(result), ("report", str(out / "report.html"))]
    return Outcome(result.to_dict(), rows, result.passed, result.failures)
