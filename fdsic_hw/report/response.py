"""The report's picture of a capture's impulse response."""

import numpy as np

from fdsic_hw.inputs.diagnosis.survey import Survey
from fdsic_hw.inputs.recording import Recording
from fdsic_hw.report.page import BLUE, Section, new_figure

RESPONSE_FILE = "response.png"
_FLOOR_DB = -70.0


def response_section(recording: Recording, taps: int) -> Section:
    lags, weight = Survey(recording.training, taps).response(taps)
    first = recording.alignment.delay
    delays = first + np.array(lags)
    levels = 20 * np.log10(np.maximum(np.abs(weight), 10 ** (_FLOOR_DB / 20)))
    inside = (delays >= first) & (delays < first + taps)

    figure = new_figure(height=3.4)
    axes = figure.subplots()
    window = f"the canceller's {taps} tap{'s' * (taps > 1)}"
    axes.axvspan(first - 0.5, first + taps - 0.5, color=BLUE, alpha=0.15, lw=0, label=window)
    for chosen, colour in ((inside, BLUE), (~inside, "#555555")):
        axes.vlines(delays[chosen], _FLOOR_DB, levels[chosen], color=colour, lw=1)
        axes.plot(delays[chosen], levels[chosen], "o", color=colour, markersize=4)
    axes.set(xlabel="delay of rx behind tx (samples)")
    axes.set(ylim=(_FLOOR_DB, 4), ylabel="level against the largest tap (dB)")
    axes.ticklabel_format(axis="x", style="plain", useOffset=False)
    axes.locator_params(axis="x", integer=True)
    axes.grid(alpha=0.3)
    axes.legend(loc="upper right")
    return Section(
        "Impulse response",
        "The linear taps from tx to rx, fitted to the training part after any correction. Where "
        "tx's band leaves a choice, the fit prefers a short response. Taps outside the shaded "
        "window are cancelled only as far as those inside can stand in for them.",
        (RESPONSE_FILE, figure),
    )
