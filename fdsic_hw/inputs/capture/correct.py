"""The corrections that a user may ask for. "auto" is measured on the training part."""

import math
from numbers import Real
from typing import Literal, NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Samples
from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.alignment.align import overlap, scale_shift, shifted
from fdsic_hw.inputs.diagnosis.echo import REACH, Echo
from fdsic_hw.inputs.diagnosis.findings import carrier_offset
from fdsic_hw.inputs.diagnosis.survey import Survey
from fdsic_hw.inputs.interpolate import MARGIN, advance
from fdsic_hw.inputs.recording import BLOCK_SAMPLES, Pair
from fdsic_hw.spec import AUTO

Amount = float | Literal["auto"] | None

_STRETCHES, _STRETCH_SAMPLES = 16, 1024
_SURVEYED = 1 << 15


class Corrections(NamedTuple):
    carrier_offset: Amount = None
    fractional_delay: Amount = None

    def checked(self) -> "Corrections":
        limits = ((0.5, "cycles a sample"), (1.0, "samples"))
        for name, amount, (limit, unit) in zip(self._fields, self, limits, strict=True):
            if not _allowed(amount, limit):
                raise InputError(
                    f'{name.replace("_", "-")}: {amount} should be "auto", or a number of {unit} '
                    f"from {-limit:g} to {limit:g}"
                )
        return self


def _allowed(amount: object, limit: float) -> bool:
    if isinstance(amount, Real) and not isinstance(amount, bool):
        return abs(float(amount)) <= limit
    return amount is None or (isinstance(amount, str) and amount == AUTO)


def correct(
    pair: Pair, lag: int, seen: int, asked: Corrections, taps: int, order: int
) -> tuple[Samples, float, float]:
    """A new rx, whose samples keep their numbers; then the carrier offset and the fractional delay
    that were applied. `seen` is the length of the training part at the delay `lag`. After a
    fractional delay, `MARGIN` samples at each end of rx are not valid."""
    training, first = overlap(*pair, lag).part(0, seen), max(lag, 0)
    given = asked.carrier_offset
    offset = carrier_offset(training, 0) if isinstance(given, str) else float(given or 0)
    dc = _receiver_dc(training, first, offset) if offset else 0j

    def turned(start: int, stop: int) -> Samples:
        rx = pair.rx[start:stop]
        if not offset:
            return rx
        turn: Samples = np.exp(-1j * math.tau * offset * np.arange(start, start + len(rx)))
        return dc + (rx - dc) * turn

    given = asked.fractional_delay
    if isinstance(given, str):
        start, ahead = max(seen - _SURVEYED, 0), taps // 2
        surveyed = overlap(training.tx[start:], turned(first + start, first + seen), -ahead)
        fraction = Survey(surveyed, taps).best_fraction(taps, order)
    else:
        fraction = float(given or 0)

    rx, edge = pair.rx.copy(), MARGIN * bool(fraction)
    for start in range(edge, len(rx) - edge, BLOCK_SAMPLES):
        block = turned(start - edge, start + BLOCK_SAMPLES + edge)
        block = advance(block, fraction) if fraction else block
        rx[start : start + len(block)] = block
    return rx, offset, fraction


def _receiver_dc(training: Pair, first: int, offset: float) -> complex:
    """The constant that does not turn with the carrier. Turned back, it would become a tone."""
    size = min(_STRETCH_SAMPLES, (len(training.tx) - 2 * REACH) // _STRETCHES)
    starts = np.linspace(REACH, len(training.tx) - REACH - size, _STRETCHES).astype(int)
    rows = starts[:, None] + np.arange(size)
    tx, rx = training.tx[starts[:, None] + np.arange(-REACH, size + REACH)], training.rx[rows]
    if (tx == tx[0, 0]).all() or (rx == rx[0, 0]).all():
        return 0j
    by, turn = scale_shift(rx.ravel()), np.exp(-1j * math.tau * offset * (first + rows))
    stretches = zip(shifted(tx, scale_shift(tx.ravel())), shifted(rx, by) * turn, strict=True)
    return Echo([Pair(*stretch) for stretch in stretches], [turn.ravel()]).extra_weight * 2.0**-by
