"""The paper's three figures, and the far end's."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import cycle, groupby
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from fdsic_hw.report.page import new_figure

Rows = Sequence[Mapping[str, Any]]
_COLOURS = ("#0868ac", "#ec7014", "#b2182b", "#278f36", "#7a0177", "#01665e", "#8c510a")
_MARKERS = "odsv*P^X"
_FIXED: dict[str, Any] = {"color": "black", "marker": "x", "linestyle": "", "markersize": 5}


def form_of(row: Mapping[str, Any]) -> str:
    return f"{row['canceller']} {'streaming' if row['streaming'] else 'exact'}"


def label_of(row: Mapping[str, Any]) -> str:
    return f"{form_of(row)} ({'paper' if row['in_paper'] else 'ours'})"


def against_oversampling(rows: Rows, figure_name: str, ylabel: str, reference: Rows = ()) -> Figure:
    """`figure_name` is "dynamic" or "drop". The band is one standard deviation each way."""
    figure, axes = _axes()
    for series, style in _series(rows):
        x, mean = _column(series, "oversampling"), _golden(series, f"{figure_name}_db")
        spread = _golden(series, f"{figure_name}_std_db")
        axes.plot(x, mean, **style)
        axes.fill_between(x, mean - spread, mean + spread, color=style["color"], alpha=0.13, lw=0)
        if "loss_db" in series[0]:
            axes.plot(x, _column(series, f"{figure_name}_db"), **_FIXED, zorder=5)
        for row, place in zip(series, zip(x, mean, strict=True), strict=True):
            if count := max(row["diverged"], row.get("golden_diverged", 0)):
                note = f"{count} diverged"
                axes.annotate(note, place, (4, -11), textcoords="offset points", size=7)
    if reference:
        x, mean = _column(reference, "oversampling"), _column(reference, "dynamic_db")
        axes.plot(x, mean, ":", color="#333333", label="Kalman, true statistics (ours)")
    ticks = sorted({row["oversampling"] for row in rows})
    axes.set(xscale="log", xlabel="oversampling", ylabel=ylabel)
    axes.set_xticks(ticks, [f"{tick:,g}x" for tick in ticks])
    axes.minorticks_off()
    return _finish(figure, axes, rows)


def flops_against_cancellation(rows: Rows) -> Figure:
    figure, axes = _axes()
    for series, style in _series(rows):
        axes.plot(_golden(series, "dynamic_db"), _column(series, "flops"), **style)
        if "loss_db" in series[0]:
            axes.plot(_column(series, "dynamic_db"), _column(series, "flops"), **_FIXED, zorder=5)
    axes.set(yscale="log", xlabel="cancellation (dB)", ylabel="FLOPS: operations x oversampling")
    return _finish(figure, axes, rows)


def against_far_end(rows: Rows, reference: Rows) -> Figure:
    figure = new_figure(9.0, 4.2)
    panels = figure.subplots(1, 2, sharey=True)
    titles = {"untuned_db": "tuned without a far end", "tuned_db": "tuned for each power"}
    groups = [list(group) for _, group in groupby(rows, form_of)]
    for axes, (key, title) in zip(panels, titles.items(), strict=True):
        for group, colour, marker in zip(groups, cycle(_COLOURS), cycle(_MARKERS)):
            x, y = _column(group, "far_end"), _column(group, key)
            axes.plot(x, y, marker=marker, color=colour, mfc="white", label=form_of(group[0]))
        x, y = _column(reference, "far_end"), _column(reference, "dynamic_db")
        axes.plot(x, y, ".:", color="#333333", label="Kalman, given the power")
        axes.set(title=title, xlabel="far end against self-interference (dB)", xticks=x)
        axes.grid(alpha=0.3)
    panels[0].set_ylabel("cancellation (dB)")
    handles, labels = panels[0].get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside right upper", frameon=False, fontsize="small")
    return figure


def _axes() -> tuple[Figure, Axes]:
    figure = new_figure(height=4.4)
    return figure, figure.subplots()


def _series(rows: Rows) -> Iterator[tuple[Rows, dict[str, Any]]]:
    groups = [list(group) for _, group in groupby(rows, label_of)]
    for group, colour, marker in zip(groups, cycle(_COLOURS), cycle(_MARKERS)):
        line = {"color": colour, "linestyle": "-" if group[0]["in_paper"] else "--"}
        points = {"marker": marker, "markersize": 7, "markerfacecolor": "white"}
        yield group, {"label": label_of(group[0]), **line, **points}


def _column(rows: Rows, key: str) -> np.ndarray:
    return np.array([row[key] for row in rows])


def _golden(rows: Rows, key: str) -> np.ndarray:
    return _column(rows, f"golden_{key}" if "loss_db" in rows[0] else key)


def _finish(figure: Figure, axes: Axes, rows: Rows) -> Figure:
    axes.grid(alpha=0.3)
    handles, _ = axes.get_legend_handles_labels()
    if "loss_db" in rows[0]:
        handles.append(Line2D([], [], label="fixed point (lines: floating)", **_FIXED))
    figure.legend(handles=handles, loc="outside right upper", frameon=False, fontsize="small")
    return figure
