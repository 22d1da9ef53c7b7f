"""A search's measurements, as rows."""

import math
from dataclasses import replace
from typing import Any

from fdsic_hw.hardware.cost.area import estimate
from fdsic_hw.models.scoring.result import finite
from fdsic_hw.report.summary import describe_origin, describe_spec
from fdsic_hw.report.tables import Rows, TextTable
from fdsic_hw.search.words.loss import ENOUGH_SEEDS
from fdsic_hw.search.words.result import ExploreResult
from fdsic_hw.spec.model import present, with_formats

Table = list[dict[str, Any]]


def summary_rows(result: ExploreResult) -> Rows:
    data = result.to_dict()
    seeds, measured = data["confirmation_seeds"], data["origin"]["kind"] != "synthetic"
    unseen = f"seeds {seeds[0]} to {seeds[-1]}{' and the scored part' * measured}"
    share = "95 % of seeds lose" if len(seeds) >= ENOUGH_SEEDS else f"all {len(seeds)} seeds lose"
    uniform = "no single word length meets the budget"
    if result.uniform_cost:
        saving = 1 - result.cost / result.uniform_cost
        uniform = (
            f"{result.uniform_cost:,.0f} at {data['uniform_width']} bits; we save {saving:.0%}"
        )
    return [
        ("canceller", describe_spec(result.spec)),
        ("input", describe_origin(data["origin"])),
        ("unseen", f"{unseen}, which the search did not use"),
        ("loss", f"{result.loss_db:.3f} dB on average, in the scenario where it is highest"),
        (
            "spread",
            f"{share} at most {result.loss_95_db:.3f} dB in any scenario, and with wide words "
            f"{result.wide_loss_95_db:.3f} dB; the worst loses {result.worst_loss_db:.3f} dB, on "
            f"seed {data['worst_seed']}",
        ),
        ("cost", f"{result.cost:,.0f}, from {data['start_cost']:,.0f}"),
        *_area_rows(result),
        ("one length", uniform),
        ("evaluations", f"{result.evaluations:,} specs, {data['confirmations']} put to the test"),
        *(("warning", warning) for warning in result.warnings),
    ]


def _area_rows(result: ExploreResult) -> Rows:
    if not (device := result._device):
        return []
    now, was = (estimate(spec, device) for spec in (result.spec, result._evidence.start))
    labels = ("LUTs", "flip-flops", "DSP blocks")
    counts = (f"{a:,} {label}, from {b:,}" for a, b, label in zip(now, was, labels, strict=True))
    return [(device.name, f"estimated: {'; '.join(counts)}")]


def scenario_table(result: ExploreResult) -> TextTable:
    header = ["loss on unseen seeds, dB", "mean", "charged", "95 %", "95 %, wide words", "worst"]
    return header, [
        [name, *(f"{figure:.3f}" for figure in figures)]
        for name, *figures in (row.values() for row in result.scenarios)
    ]


def range_table(result: ExploreResult) -> Table:
    evidence = result._evidence
    return [
        found.row(name, evidence.wide.format_of(name)) for name, found in evidence.ranges.items()
    ]


def sweep_table(result: ExploreResult) -> Table:
    """A loss of None marks formats that the datapath refuses."""
    evidence, rows = result._evidence, []
    for move, (spec, score, _) in sorted(evidence.sweeps.items()):
        fmt, figures = spec.formats[move.signal], (evidence.cost(spec), finite(score))
        rows.append((move.signal, move.axis, fmt.width, str(fmt), fmt.rounding.label, *figures))
    for width, (spec, score, _) in evidence.together.items():
        rows.append(("all", "together", width, "", "", evidence.cost(spec), finite(score)))
    keys = ("signal", "axis", "width", "format", "rounding", "cost", "loss_db")
    return [dict(zip(keys, row, strict=True)) for row in rows]


def front_table(result: ExploreResult) -> Table:
    """The measured specs that no cheaper one equals, with their loss on the search's data."""
    rows, best, cost = [], math.inf, result._evidence.cost
    for spec, score in sorted(result._evidence.scored.items(), key=lambda i: (cost(i[0]), i[1])):
        if score < best:
            best = score
            formats = {name: f"{fmt} {fmt.rounding.label}" for name, fmt in spec.formats.items()}
            rows.append({"cost": cost(spec), "loss_db": score, **formats})
    return rows


def signal_table(result: ExploreResult) -> Table:
    """The signals whose bits cost most come first."""
    evidence, rows = result._evidence, []
    for name, fmt in result.spec.formats.items():
        if name not in present(result.spec):
            continue
        wider = replace(fmt, width=fmt.width + 1, frac=fmt.frac + 1)
        dearer = evidence.cost(with_formats(result.spec, {name: wider}))
        rows.append(
            {
                "signal": name,
                "meaning": result.spec.signals[name].meaning,
                "at the start": str(evidence.start.formats[name]),
                "found": str(fmt) if name in evidence.free else f"{fmt}, not searched",
                "rounding": fmt.rounding.label,
                "cost of a bit": round(dearer - result.cost),
            }
        )
    return sorted(rows, key=lambda row: -row["cost of a bit"])
