"""The files that a study writes."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from fdsic_hw.base.writing import write_json
from fdsic_hw.report.page import Section, write_page
from fdsic_hw.report.summary import describe_learning
from fdsic_hw.report.tables import TextTable, write_csv
from fdsic_hw.search.study import figures
from fdsic_hw.search.study.result import StudyResult

FILES = ("report.html", "study.json", "results.csv", "runs.csv")


def table(result: StudyResult) -> TextTable:
    rows = result.results
    columns = {
        "canceller": [figures.label_of(row) for row in rows],
        "oversampling": [f"{row['oversampling']:,g}x" for row in rows],
        "static dB": [f"{row['static_db']:.2f}" for row in rows],
        "dynamic dB": [f"{row['dynamic_db']:.2f} +- {row['dynamic_std_db']:.2f}" for row in rows],
        "drop dB": [f"{row['drop_db']:.2f}" for row in rows],
        "diverged": [str(row["diverged"]) for row in rows],
    }
    if "loss_db" in rows[0]:
        columns["golden dB"] = [f"{row['golden_dynamic_db']:.2f}" for row in rows]
        columns["golden diverged"] = [str(row["golden_diverged"]) for row in rows]
        columns["loss dB"] = [f"{row['loss_db']:.3f}" for row in rows]
    return list(columns), [list(row) for row in zip(*columns.values(), strict=True)]


def far_end_table(result: StudyResult) -> TextTable:
    bound = {row["far_end"]: row["dynamic_db"] for row in result.far_end_reference}
    header = ["canceller", "far end dB", "tuned for it", "tuned without", "frozen", "Kalman"]
    return header, [
        [
            figures.form_of(row),
            f"{row['far_end']:g}",
            *(f"{row[key]:.2f}" for key in ("tuned_db", "untuned_db", "frozen_db")),
            f"{bound[row['far_end']]:.2f}",
        ]
        for row in result.far_end
    ]


def _described(rows: Sequence[Mapping[str, Any]]) -> list[dict[str, Any]]:
    return [{**row, "learning": describe_learning(row["learning"])} for row in rows]


def write_study(folder: Path, result: StudyResult) -> None:
    document, rows = result.to_dict(), _described(result.results)
    header, cells = table(result)
    tuning, scored = document["tuning_seeds"], document["result_seeds"]
    dynamic = figures.against_oversampling(rows, "dynamic", "cancellation (dB)", result.reference)
    sections = [
        Section(
            "Dynamic cancellation",
            f"Mean and one standard deviation over seeds {scored[0]} to {scored[-1]}, with "
            f"{document['samples']:,} dynamic samples each. The learning settings were tuned on "
            f"seeds {tuning[0]} to {tuning[-1]}, in floating point. A run that diverged counts as "
            "0 dB. Solid lines are the paper's cancellers; broken lines are ours.",
            ("dynamic.png", dynamic),
        ),
        Section(
            "Cancellation drop",
            "From the static fit to the dynamic period.",
            ("drop.png", figures.against_oversampling(rows, "drop", "drop (dB)")),
        ),
        Section(
            "Cost",
            "Additions and multiplications a sample, times the oversampling. They are the paper's "
            "counts where it has any, and otherwise our datapath's, which include the basis.",
            ("flops.png", figures.flops_against_cancellation(rows)),
        ),
        Section(
            "Results in fixed point" if document["fixed"] else "Results",
            header=[*header, "learning"],
            rows=[[*texts, row["learning"]] for texts, row in zip(cells, rows, strict=True)],
        ),
    ]
    if swept := result.far_end:
        text = (
            f"A white far-end signal at beta {swept[0]['beta']}. Whatever a canceller does to it "
            "counts against the canceller. A radio seldom knows its power beforehand."
        )
        figure = "far_end.png", figures.against_far_end(swept, result.far_end_reference)
        sections.append(Section("With a far end", text, figure, *far_end_table(result)))
        write_csv(folder / "far_end.csv", _described(swept))
    write_page(folder / "report.html", "Tracking a drifting transceiver", sections)
    write_json(folder / "study.json", document)
    write_csv(folder / "results.csv", rows)
    write_csv(folder / "runs.csv", result.runs)
