from fdsic_hw.cli.command import Outcome
from fdsic_hw.cli.many import ManySpecOptions


def complexity(designs: ManySpecOptions) -> Outcome:
    """Count operations a sample: by the paper's rules, and as our datapaths execute them."""
    specs = designs.specs()
    from fdsic_hw.jobs.complexity import complexity
    from fdsic_hw.report.tables import aligned
    from fdsic_hw.search.study.paper import OperationCounts

    counts = {spec.canceller: complexity(spec) for spec in specs}
    rows = [
        [spec.form.name, way, *("-" if n is None else f"{n:,}" for n in numbers.values())]
        for spec in specs
        for way, numbers in counts[spec.canceller].items()
        if numbers
    ]
    note = "The paper leaves out the basis functions, and counts the MBNN at M = 3, P = 5 alone.\n"
    return Outcome(
        counts, text=aligned(["canceller", "counted as", *OperationCounts._fields], rows) + note
    )
