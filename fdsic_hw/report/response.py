"""The picture of a capture's paths."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from fdsic_hw.inputs.budget.allowance import Allowance
from fdsic_hw.inputs.budget.paths import EchoPath
from fdsic_hw.models.scoring.result import RunResult
from fdsic_hw.report.page import BLUE, ORANGE, Section, legend_above, new_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure, SubFigure

RESPONSE_FILE = "response.png"
PATHS_TEXT = (
    "The delays whose sum gives the echo's response within tx's band. Paths that lie closer than "
    "that band can part are drawn as one."
)
_NEAR = 40  # samples either side of the strongest path


def response_section(run: RunResult) -> Section:
    text = (
        f"{PATHS_TEXT} One outside the shaded taps is not cancelled, unless it lies just outside."
    )
    delays, clusters = run._alignment.delays, run.spec.shape.clusters
    windows = [[range(delay + t.start, delay + t.stop) for t in clusters] for delay in delays]
    figure = paths_figure(run._allowance(), windows)
    return Section("Impulse response", text, (RESPONSE_FILE, figure))


def paths_figure(allowance: Allowance, windows: Sequence[Sequence[range]] = ()) -> Figure:
    """A row for each transmitter."""
    count = len(allowance.paths)
    figure = new_figure(height=3.4 * count)
    rows = list(figure.subfigures(count, squeeze=False).flat) if count > 1 else [figure]
    for t, (row, paths) in enumerate(zip(rows, allowance.paths, strict=True)):
        tx = "tx" + f" {t}" * (count > 1)
        _draw(row, paths, allowance.ceiling_db, windows[t] if windows else (), tx)
    return figure


def _draw(
    figure: Figure | SubFigure,
    paths: Sequence[EchoPath],
    ceiling_db: float,
    windows: Sequence[range],
    tx: str,
) -> None:
    """The near paths; and beside them all of them, if some lie far off."""
    delays, levels = np.reshape(paths, (-1, 2)).T
    strongest = delays[levels.argmax()] if paths else windows[0][0] if windows else 0
    near = np.abs(delays - strongest) <= _NEAR
    taps = sum(map(len, windows))
    nearest = min(windows, key=lambda w: abs(w[len(w) // 2] - strongest), default=None)
    views = [near, *[np.ones_like(near)] * (not near.all())]
    bottom = min(-ceiling_db, *levels, 0) - 8
    panels = figure.subplots(1, len(views), sharey=True, squeeze=False)[0]
    for axes, shown in zip(panels, views, strict=True):
        close = [w for w in windows if shown is not near or w is nearest]
        ends = [strongest, *delays[shown], *(end for w in close for end in (w[0], w[-1]))]
        margin = 3 + 0.08 * np.ptp(ends)
        for window in windows:
            label = f"the canceller's {taps} tap{'s' * (taps > 1)}" * (window is windows[0])
            axes.axvspan(
                window[0] - 0.5, window[-1] + 0.5, color=BLUE, alpha=0.15, lw=0, label=label
            )
        axes.vlines(delays[shown], bottom, levels[shown], color=BLUE, lw=1.2)
        axes.plot(delays[shown], levels[shown], "o", color=BLUE, markersize=5)
        for delay, level in zip(delays[shown], levels[shown], strict=True):
            if shown is near or abs(delay - strongest) > _NEAR:
                place = {"xytext": (0, 5), "textcoords": "offset points", "ha": "center"}
                axes.annotate(f"{delay:z,.1f}", (delay, level), fontsize="small", **place)
        axes.axhline(-ceiling_db, color=ORANGE, lw=1, ls="--", label="the ceiling")
        axes.set(xlabel=f"delay of rx behind {tx} (samples)", ylim=(bottom, 8))
        axes.set_xlim(min(ends) - margin, max(ends) + margin)
        axes.ticklabel_format(axis="x", style="plain", useOffset=False)
        axes.grid(alpha=0.3)
    if not paths:
        panels[0].text(0.5, 0.6, "no path is known", ha="center", transform=panels[0].transAxes)
    panels[0].set_ylabel("level against the strongest (dB)")
    legend_above(panels[0], 2)
