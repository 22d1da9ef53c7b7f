"""The page of `budget`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import scipy

from fdsic_hw.base.arrays import Samples
from fdsic_hw.base.writing import write_json
from fdsic_hw.inputs.budget.allowance import Allowance
from fdsic_hw.inputs.budget.ladder import Ladder
from fdsic_hw.inputs.budget.result import BudgetResult
from fdsic_hw.inputs.budget.rungs import OFFSET, Rung
from fdsic_hw.inputs.fit.chain import Chain
from fdsic_hw.report.budget_tables import budget_rows, ladder_table, receiver_table
from fdsic_hw.report.page import BLUE, ORANGE, Section, legend_above, new_figure, write_page
from fdsic_hw.report.response import PATHS_TEXT, paths_figure
from fdsic_hw.report.summary import describe_origin

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PAGE, RESULT = "budget.html", "budget.json"
FILES = (PAGE, RESULT, "ladder.png", "paths.png", "amplifier.png", "spectra.png")
_GREY, _LINES = "#555555", ("-", "--", ":", "-.")
_SEGMENT = 256
_WEAKEST_DB = -20.0  # of the amplifier's input, against its mean


def write_budget(folder: Path, result: BudgetResult, ladder: Ladder) -> None:
    allowance = result._allowance
    text = "A coupling is the gain from a tx to an rx as recorded, in dB against the largest."
    sections = [
        Section("Summary", rows=budget_rows(result)),
        *[Section("Antennas", text, None, *receiver_table(result))] * result._several,
        Section(
            "The ladder",
            f"Cancellation of {allowance.scored:,} samples that were not fitted, as each part "
            "joins the model. A rung can hide behind a larger one above it, so the table also "
            "gives the ceiling of a model that lacks only that rung.",
            ("ladder.png", _ladder(allowance)),
            *ladder_table(result),
        ),
        Section("Paths", PATHS_TEXT, ("paths.png", paths_figure(allowance))),
        Section(
            "The amplifier",
            "Its gain and phase against those for a weak signal, as far as tx drove it."
            if Rung.AMPLIFIER in ladder.present
            else "No distortion of the amplifier was found.",
            ("amplifier.png", _amplifier(ladder.lacking(Rung.MEMORY))),
        ),
        Section(
            "Spectra",
            "The scored samples of rx without DC, what linear taps leave, and what the best "
            "model leaves. Densities are against the mean of rx over the whole band.",
            ("spectra.png", _spectra(allowance, ladder)),
        ),
    ]
    write_page(folder / PAGE, f"Budget of {describe_origin(result.origin)}", sections)
    write_json(folder / RESULT, result.to_dict())


def _ladder(allowance: Allowance) -> Figure:
    figure = new_figure(height=3.6)
    axes = figure.subplots()
    names, heights = [str(s.name) for s in allowance.steps], [s.db for s in allowance.steps]
    below = [0, *heights[:-1]]
    gains = np.subtract(heights, below)
    axes.bar(names, below, color=BLUE, alpha=0.15)
    bars = axes.bar(names, gains, bottom=below, color=BLUE, label="what the rung adds")
    texts = [
        f"{g:+z.1f}" if s.found else "none" for g, s in zip(gains, allowance.steps, strict=True)
    ]
    axes.bar_label(bars, texts, padding=3)
    if allowance.floor_db is not None:
        label = f"noise floor, {allowance.floor_db:.1f} dB"
        axes.axhline(allowance.floor_db, color=ORANGE, lw=1, ls="--", label=label)
    top = max(*heights, allowance.floor_db or 0, 1)
    axes.set(ylabel="cancellation (dB)", ylim=(min(0, *heights), 1.12 * top))
    axes.grid(axis="y", alpha=0.3)
    legend_above(axes, 2)
    return figure


def _amplifier(chain: Chain) -> Figure:
    figure = new_figure(height=3.2)
    panels, labels = figure.subplots(1, 2), ("gain (dB)", "phase (degrees)")
    for t, (own, line) in enumerate(zip(chain.transmitters, _LINES, strict=False)):
        drive = np.linspace(_WEAKEST_DB, 10 * np.log10(own.basis.peak), 200)
        gain = own.gain(10 ** (drive / 10))
        gain /= gain[0]
        curves = 20 * np.log10(np.abs(gain)), np.angle(gain, deg=True)
        for axes, label, values in zip(panels, labels, curves, strict=True):
            axes.plot(drive, values, line, color=BLUE, label=f"tx {t}")
            axes.set(xlabel="tx against its mean power (dB)", ylabel=label)
            axes.grid(alpha=0.3)
    if len(chain.bases) > 1:
        legend_above(panels[0], len(chain.bases))
    return figure


def _spectra(allowance: Allowance, ladder: Ladder) -> Figure:
    figure, rows, rate = new_figure(), ladder.scored, allowance.rate
    axes, span = figure.subplots(), rate / 1e6 if rate else 1.0

    def draw(samples: Samples, label: str, colour: str) -> None:
        size = min(_SEGMENT, max(len(samples) // 8, 2))
        # A Hann window's leakage would cover a residual 60 dB down.
        frequency, density = scipy.signal.welch(
            samples, window="blackmanharris", nperseg=size, detrend=False, return_onesided=False
        )
        level = 10 * np.log10(np.maximum(density / ladder.received, 1e-16))
        axes.plot(*np.fft.fftshift([frequency * span, level], axes=1), color=colour, label=label)

    draw(rows.rx - ladder.chain.weights[OFFSET], "rx", _GREY)
    draw(ladder.having([Rung.LINEAR]).residual(rows), "after linear taps", "#7bb7dd")
    draw(ladder.chain.residual(rows), "after the best model", BLUE)
    if (noise := allowance.noise) and noise.samples is not None:
        draw(noise.samples * rows.scales[1], "noise", ORANGE)
    elif allowance.floor_db is not None:
        axes.axhline(-allowance.floor_db, color=ORANGE, ls="--", label="noise, if it is white")
    unit = "MHz" if rate else "cycles a sample"
    axes.set(xlabel=f"frequency ({unit})", ylabel="power density (dB)", xlim=(-span / 2, span / 2))
    axes.grid(alpha=0.3)
    legend_above(axes, 4)
    return figure
