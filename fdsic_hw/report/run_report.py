"""The report of `run` and `verify`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import scipy

from fdsic_hw.base.writing import write_json, write_text
from fdsic_hw.hardware.verified import VerifyResult
from fdsic_hw.inputs.scenarios.catalogue import condition_of
from fdsic_hw.models.scoring.meter import Meter
from fdsic_hw.models.scoring.result import RunResult
from fdsic_hw.report.page import BLUE, ORANGE, Section, legend_above, new_figure, write_page
from fdsic_hw.report.response import response_section
from fdsic_hw.report.scenario_report import scenario_sections
from fdsic_hw.report.signoff_report import suite_sections
from fdsic_hw.report.summary import describe_spec, verify_rows
from fdsic_hw.spec import spec_toml
from fdsic_hw.spec.model import present

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

REPORT_FILES = ("report.html", "result.json", "spec.toml", "spectra.png", "learning.png")
_RECEIVED: dict[str, Any] = {"color": "#555555"}
_GOLDEN: dict[str, Any] = {"color": BLUE, "linewidth": 2.6, "alpha": 0.55}
_FIXED: dict[str, Any] = {"color": ORANGE, "linewidth": 1.0}
_SEGMENT = 256


def write_report(folder: Path, result: VerifyResult, cold: Meter, measured: bool) -> None:
    run = result.run
    which = f" From here on the scenario is {run.scenario.name}." if result._others else ""
    start = "carry on" if condition_of(run.scenario).cold else "start from the static fit"
    sections = [
        Section("Summary", rows=verify_rows(result)),
        *scenario_sections(result._runs),
        *([response_section(run)] if measured else []),
        Section(
            "Spectra",
            "The received signal without DC, and what is left of it, as the scored period ends. A "
            f"far-end signal is taken out of both.{which}",
            ("spectra.png", spectra(run._meter)),
        ),
        Section(
            "Learning curves",
            "Left: both models learn the training part from nothing, by their own updates. They "
            "may part ways there, because saturation damps the first large errors. Right: "
            f"both {start}; this is the period that is scored and simulated.",
            ("learning.png", _learning(cold, run._meter)),
        ),
        signal_section(run),
        *(suite_sections(result.signoff) if result.signoff else ()),
    ]
    title = describe_spec(run.spec)
    write_page(folder / "report.html", title, sections, result.verdict, result.failures)
    write_json(folder / "result.json", result.to_dict())
    write_text(folder / "spec.toml", spec_toml(run.spec))


def signal_section(run: RunResult) -> Section:
    header, rows = ("signal", "meaning", "format", "rounding", "overflow", "overflows"), []
    for name, info in present(run.spec).items():
        fmt, count = run.spec.format_of(name), f"{run.overflows[name]:,}"
        rows.append((name, info.meaning, fmt, fmt.rounding.label, fmt.overflow.label, count))
    return Section("Signals", header=header, rows=rows)


def spectra(meter: Meter) -> Figure:
    figure = new_figure()
    axes = figure.subplots()
    labels = (
        "before cancellation",
        f"after, golden ({meter.golden_db:.2f} dB)",
        f"after, fixed point ({meter.fixed_db:.2f} dB)",
    )
    styles = (_RECEIVED, _GOLDEN, _FIXED)
    for samples, label, style in zip(meter.tails(), labels, styles, strict=True):
        with np.errstate(all="ignore"):
            frequency, density = scipy.signal.welch(
                samples, nperseg=min(_SEGMENT, len(samples)), detrend=False, return_onesided=False
            )
            level = 10 * np.log10(density)
        axes.plot(np.fft.fftshift(frequency), np.fft.fftshift(level), label=label, **style)
    axes.set(xlabel="frequency (cycles a sample)", ylabel="power density (dB)", xlim=(-0.5, 0.5))
    axes.grid(alpha=0.3)
    legend_above(axes, 3)
    return figure


def _learning(cold: Meter, scored: Meter) -> Figure:
    figure = new_figure(height=4.8)
    axes = figure.subplots(2, 2, sharex="col", sharey="row", height_ratios=(3, 1))
    _curves(axes[0, 0], axes[1, 0], cold, "from a cold start")
    _curves(axes[0, 1], axes[1, 1], scored, "scored period")
    axes[0, 0].set_ylabel("cancellation (dB)")
    axes[1, 0].set_ylabel("loss (dB)")
    axes[0, 0].legend(loc="lower right")
    return figure


def _curves(above: Axes, below: Axes, meter: Meter, title: str) -> None:
    ends, golden, fixed = meter.curves()
    marker = "o" if len(ends) == 1 else ""
    above.plot(ends, golden, marker=marker, label="golden", **_GOLDEN)
    above.plot(ends, fixed, marker=marker, label="fixed point", **_FIXED)
    above.set_title(f"{title}, windows of {meter.window:,}", fontsize="medium")
    with np.errstate(invalid="ignore"):
        below.plot(ends, golden - fixed, marker=marker, color="#555555", linewidth=1.0)
    below.set_xlabel("sample")
    above.grid(alpha=0.3)
    below.grid(alpha=0.3)
