"""The plots of a search."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fdsic_hw.report.page import BLUE, ORANGE, legend_above, new_figure
from fdsic_hw.search.words.moves import FRACTION, INTEGER
from fdsic_hw.search.words.result import ExploreResult
from fdsic_hw.search.words.tables import front_table

_GREY = "#999999"
_LEAST_LOSS = 1e-4  # where a loss of zero is drawn
_PANELS_ACROSS = 5


def front(result: ExploreResult) -> Figure:
    evidence, figure = result._evidence, new_figure()
    axes, cost = figure.subplots(), evidence.cost
    axes.plot([cost(s) for s in evidence.scored], _shown(list(evidence.scored.values())), ".",
              color=_GREY, markersize=3, label="measured")  # fmt: skip
    rows = front_table(result)
    losses = _shown([row["loss_db"] for row in rows])
    axes.step([row["cost"] for row in rows], losses, where="post", color=BLUE, label="front")
    together = list(evidence.together.items())
    costs, losses = [cost(s.spec) for _, s in together], _shown([s.score for _, s in together])
    axes.plot(costs, losses, "s-", color=ORANGE, markersize=4, label="one word length")
    for (width, _), x, y in zip(together, costs, losses, strict=True):
        axes.annotate(str(width), (x, y), (4, 4), textcoords="offset points", size=7)
    found = _shown([evidence.scored[result.spec]])
    axes.plot([result.cost], found, "*", color="black", markersize=13, label="answer")
    _loss_axis(axes, result)
    axes.set(xlabel="cost", ylabel="loss on the search's data (dB)")
    legend_above(axes, 5)
    return figure


def sweeps(result: ExploreResult) -> Figure:
    evidence = result._evidence
    down = max(-(-len(evidence.free) // _PANELS_ACROSS), 1)
    figure = new_figure(9.0, 0.8 + 1.6 * down)
    panels = figure.subplots(down, _PANELS_ACROSS, sharey=True, squeeze=False).ravel()
    for axes, name in zip(panels, evidence.free, strict=False):
        for axis, colour in ((FRACTION, BLUE), (INTEGER, ORANGE)):
            line = [s for move, s in evidence.sweeps.items() if move[:2] == (name, axis)]
            widths = [sample.spec.formats[name].width for sample in line]
            losses = _shown([sample.score for sample in line])
            axes.plot(widths, losses, ".-", color=colour, label=f"taking {axis} bits")
        axes.set_title(name, fontsize="medium")
        axes.xaxis.get_major_locator().set_params(integer=True, nbins=4, min_n_ticks=1)
        _loss_axis(axes, result)
    for axes in panels[len(evidence.free) :]:
        axes.set_axis_off()
    figure.supxlabel("word length (bits)", fontsize="medium")
    figure.supylabel("loss (dB)", fontsize="medium")
    legend_above(panels[0], 3)
    return figure


def distributions(result: ExploreResult) -> Figure:
    evidence = result._evidence
    ranges = {name: found for name, found in evidence.ranges.items() if name in result.spec.formats}
    figure = new_figure(8.0, 1.2 + 0.26 * len(ranges))
    axes = figure.subplots()
    for row, (name, found) in enumerate(ranges.items()):
        shares = np.array(found.lengths[1:]) / sum(found.lengths)
        edges = np.arange(len(shares) + 1) - evidence.wide.formats[name].frac
        with np.errstate(divide="ignore"):
            mesh = axes.pcolormesh(edges, [row - 0.3, row + 0.3], np.log10(shares)[None],
                                   vmin=-7, vmax=0, cmap="Blues")  # fmt: skip
        fmt = result.spec.formats[name]
        axes.barh(row, fmt.width - fmt.signed, 0.8, -fmt.frac, fill=False, edgecolor=ORANGE)
    axes.use_sticky_edges = False
    axes.set_yticks(range(len(ranges)), list(ranges))
    axes.set(xlabel="magnitude, as a power of two", ylim=(len(ranges) - 0.3, -0.7))
    figure.colorbar(mesh, label="log10 of the share of values")
    return figure


def _shown(losses: list[float]) -> np.ndarray:
    values = np.array(losses, dtype=float)
    return np.where(np.isfinite(values), np.maximum(values, _LEAST_LOSS), np.nan)


def _loss_axis(axes: Axes, result: ExploreResult) -> None:
    budget = max(result.max_loss, _LEAST_LOSS)
    axes.set_ylim(_LEAST_LOSS / 2, max(100.0, 2 * budget))
    axes.set_yscale("log")
    axes.axhline(budget, color="black", linestyle=":", linewidth=1, label="budget")
    axes.grid(alpha=0.3)
