"""The table of several scenarios, and the pictures of what the radio gets."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from fdsic_hw.models.scoring.link import Link
from fdsic_hw.models.scoring.recovery import WITHIN_DB
from fdsic_hw.models.scoring.result import RunResult
from fdsic_hw.report.page import BLUE, ORANGE, Section, legend_above, new_figure
from fdsic_hw.report.summary import link_rows, scenario_notes, scenario_table

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def scenario_sections(runs: Sequence[RunResult]) -> list[Section]:
    sections = []
    if len(runs) > 1:
        text = (
            "Cancellation in dB, with one choice of learning settings. Frozen is the static fit, "
            f"held still. Recovery is the samples from the end of an upset until the datapath is "
            f"within {WITHIN_DB:g} dB of one that was left alone."
        )
        sections += [
            Section("Scenarios", text, ("scenarios.png", curves(runs)), *scenario_table(runs)),
            Section("How each was made", rows=scenario_notes(runs)),
        ]
    if run := next((run for run in runs if run._link), None):
        assert run._link
        text = (
            f"In {run.scenario.describe()}. The receiver knows the far end's timing and channel, "
            "and sees the datapath's residual. The points are its last QPSK symbols."
        )
        figure = "constellation.png", _constellations(run._link)
        sections.append(Section("What the radio gets", text, figure, rows=link_rows(run)))
    return sections


def curves(runs: Sequence[RunResult]) -> Figure:
    across = min(len(runs), 5)
    down = -(-len(runs) // across)
    figure = new_figure(9.0, 0.9 + 1.7 * down)
    panels = figure.subplots(down, across, sharey=True, squeeze=False).ravel()
    for axes, run in zip(panels, runs, strict=False):
        ends, golden, fixed = run._meter.curves()
        axes.plot(ends, golden, color=BLUE, linewidth=2.2, alpha=0.5, label="golden")
        axes.plot(ends, fixed, color=ORANGE, linewidth=0.8, label="fixed point")
        axes.set_title(run.scenario.name, fontsize="medium")
        axes.locator_params(axis="x", nbins=3)
        axes.grid(alpha=0.3)
    for axes in panels[len(runs) :]:
        axes.set_axis_off()
    figure.supxlabel("sample of the scored period", fontsize="medium")
    figure.supylabel("cancellation (dB)", fontsize="medium")
    legend_above(panels[0], 2)
    return figure


def _constellations(link: Link) -> Figure:
    figure = new_figure(7.4, 3.8)
    titles = f"before: {link.before_db:.1f} dB", f"after: {link.sinr_db:.1f} dB"
    for axes, points, title in zip(figure.subplots(1, 2), link.points, titles, strict=True):
        reach = max(2.0, 1.1 * float(np.quantile(np.abs(points), 0.99)))
        axes.plot(points.real, points.imag, ".", color=BLUE, markersize=2, alpha=0.5)
        axes.plot([1, 1, -1, -1], [1, -1, 1, -1], "+", color=ORANGE, markersize=9)
        axes.set(title=title, xlabel="I", ylabel="Q", aspect="equal")
        axes.set(xlim=(-reach, reach), ylim=(-reach, reach))
        axes.grid(alpha=0.3)
    return figure
