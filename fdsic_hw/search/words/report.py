"""The files that a search writes."""

from pathlib import Path

from fdsic_hw.base.writing import write_json, write_text
from fdsic_hw.report.page import Section, write_page
from fdsic_hw.report.summary import describe_spec
from fdsic_hw.report.tables import cells, write_csv
from fdsic_hw.search.words import figures, tables
from fdsic_hw.search.words.result import ExploreResult
from fdsic_hw.spec import spec_toml

FILES = ("spec.toml", "report.html", "explore.json", "front.csv", "sweeps.csv", "ranges.csv")


def write_exploration(folder: Path, result: ExploreResult) -> None:
    """A budget that cannot be met leaves no spec.toml for a script to take for an answer."""
    signals, ranges = tables.signal_table(result), tables.range_table(result)
    sections = [
        Section("Summary", rows=tables.summary_rows(result)),
        Section(
            "Scenarios",
            "Charged is what must be within the budget. It judges each eighth of the scored period "
            "alone, and counts a gain as a loss of a quarter of its size. What the wide words that "
            "the search began with lose too is chance, not word length.",
            None,
            *tables.scenario_table(result),
        ),
        Section(
            "Cost against loss",
            "Every spec that was measured, in its worst scenario. One that failed in the first "
            "scenarios was spared the others, and may lose more. The numbers are word lengths.",
            ("front.png", figures.front(result)),
        ),
        Section(
            "Which signals matter",
            "Each panel shortens one signal while the others stay wide. A line that ends below the "
            "budget met a limit: two bits, or a setting that its register no longer holds.",
            ("sweeps.png", figures.sweeps(result)) if result._evidence.sweeps else None,
            *cells(signals),
        ),
        Section(
            "Ranges",
            "The values seen with wide formats, in blue, and the formats found, in orange.",
            ("ranges.png", figures.distributions(result)),
            *cells(ranges),
        ),
    ]
    title = f"Word lengths for {describe_spec(result.spec)}"
    write_page(folder / "report.html", title, sections, result.passed, result.failures)
    write_json(folder / "explore.json", result.to_dict())
    write_csv(folder / "front.csv", tables.front_table(result))
    write_csv(folder / "sweeps.csv", tables.sweep_table(result))
    write_csv(folder / "ranges.csv", ranges)
    write_text(folder / ("spec.toml" if result.passed else "closest.toml"), spec_toml(result.spec))
