"""A transmitter that plays one frame in a loop."""

import numpy as np

from fdsic_hw.base.arrays import Samples
from fdsic_hw.inputs.alignment.align import SEARCH_SAMPLES, Peak
from fdsic_hw.inputs.alignment.delay import POOR_CORRELATION, earliest
from fdsic_hw.inputs.likeness import CONVINCING, beat, centred, evidence, occupied, onset, sliding
from fdsic_hw.inputs.recording import BLOCK_SAMPLES, Pair

_PROBE, _LEAST_PROBE = 4096, 256
_SHORTEST_FRAME = 16
_SAME = 0.999  # a tx that was itself recorded repeats with noise


def repeat_notes(
    pair: Pair,
    peak: Peak,
    parts: tuple[Samples, Samples],
    period: int | None,
    names: tuple[str, str],
) -> list[str]:
    """`parts` are tx's training and scored parts. `period` is given if tx was looped to fit rx."""
    (tx, rx), notes = names, []
    if period:
        notes.append(f"{tx} is looped to match {rx}, since its {period:,} samples are too few")
    elif goes_on(pair, peak):
        notes.append(
            f"{rx} holds {len(pair.rx) / len(pair.tx):.1f} periods of {tx}; one is used, and a "
            "larger --samples uses more"
        )
    return notes + flattery_notes(*parts, period)


def flattery_notes(training: Samples, scored: Samples, period: int | None = None) -> list[str]:
    if not (back := period or scored_repeats(training, scored)):
        return []
    return [
        f"the scored tx repeats what the training part held {back:,} samples earlier, so the "
        "figure may flatter: it does not show how the fit does on a signal that it has not seen"
    ]


def first_frame(pair: Pair, train: float) -> Peak | None:
    """Where rx begins to hold all of tx, if it holds it again straight after."""
    frame, rx = pair.tx, pair.rx[: min(int(len(pair.rx) * train), SEARCH_SAMPLES)]
    if not _SHORTEST_FRAME <= len(frame) <= len(rx) // 2:
        return None
    found = sliding(frame, rx)
    lag = earliest(found[: len(found) - len(frame)])
    peak = Peak(lag, float(found[lag]))
    return peak if goes_on(Pair(frame, rx), peak) else None


def goes_on(pair: Pair, peak: Peak) -> bool:
    """Whether rx follows tx from its start again, once tx has ended."""
    again = pair.rx[peak.lag + len(pair.tx) :][: min(max(len(pair.tx), _LEAST_PROBE), _PROBE)]
    if len(again) < _SHORTEST_FRAME:
        return False
    tx = np.resize(pair.tx[: len(again)], len(again))
    correlation = beat(tx, again)[1]
    sure = evidence(1 - correlation**2, len(tx) * occupied(tx)) > CONVINCING
    return sure and correlation > max(POOR_CORRELATION, 0.8 * peak.correlation)


def scored_repeats(training: Samples, scored: Samples) -> int | None:
    """How many samples earlier the training part last held what the scored part starts with."""
    start = onset(scored[:BLOCK_SAMPLES])
    probe = scored[start:][: min(_PROBE, len(training) // 2)]
    if len(probe) < _SHORTEST_FRAME or not centred(probe).any():
        return None
    stop = len(training)
    while stop >= len(probe):  # backwards, since a frame is short as a rule
        first = max(stop - BLOCK_SAMPLES - len(probe), 0)
        found = sliding(probe, training[first:stop])
        if len(hits := np.flatnonzero(found > max(_SAME, found.max() - 1e-5))):
            return len(training) + start - first - int(hits[-1])
        stop -= BLOCK_SAMPLES
    return None
