"""Static least squares of every size: which sizes of core are worth a trial."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from fdsic_hw.inputs.fit.bases import DIRECT, THIRD, Amplifier
from fdsic_hw.inputs.fit.least_squares import LEAST_SHARE, Equations
from fdsic_hw.inputs.fit.mixer import fit_mbnn
from fdsic_hw.inputs.fit.structure import Structure, TapLine
from fdsic_hw.inputs.fit.training import WithoutDc
from fdsic_hw.inputs.recording import Pair, Recording
from fdsic_hw.spec.block import MOST_ORDERS

FIT_SAMPLES = 1 << 16
_IMAGE_SAMPLES, _IMAGE_ORDERS = 1 << 13, 3
_TERMS = (DIRECT, *range(THIRD, MOST_ORDERS + 1))


class Size(NamedTuple):
    """The taps of each line, and the cancellation in dB that least squares reach with them."""

    windows: tuple[range, ...]
    expected_db: float  # on the training part, less what fitting its noise gained

    @property
    def weights(self) -> int:
        return sum(map(len, self.windows))


class Static:
    """Models of a mixer with an image, an amplifier of odd orders, a window of taps for each
    order, and an offset. The largest has `taps` for every order."""

    def __init__(self, recording: Recording, taps: int) -> None:
        self._taps, dc = taps, recording.alignment.dc
        self._chains: dict[tuple[int, int], list[Size]] = {}
        self._pinned = not recording.measured  # nothing delays the synthetic input's tx
        training = recording.training.part(-FIT_SAMPLES, None)
        recent = WithoutDc(training.part(-_IMAGE_SAMPLES, None), dc)
        image = fit_mbnn(recent, taps, _IMAGE_ORDERS).weight[-1]
        peak = float(np.abs(Amplifier(1, image)(training.tx)).max())
        lines = [TapLine(term, range(taps)) for term in _TERMS]
        largest = Structure([Amplifier(MOST_ORDERS, image, peak)], lines, taps - 1, offset=True)
        self._fitted = Equations.of(largest, [Pair(training.tx, training.rx - dc)])
        powers = np.maximum(np.diag(self._fitted.gram).real[:taps], 1e-300)
        self._strongest = int(np.argmax(np.abs(self._fitted.gram[:taps, -1]) / powers**0.5))

    def shrinking(self, lines: int, spacing: int = 1) -> list[Size]:
        """From all the taps of so many lines to the fewest. Each step drops the tap that matters
        least, of those at an end of a window. The first line has its taps `spacing` apart."""
        if (lines, spacing) not in self._chains:
            self._chains[lines, spacing] = list(self._chain(lines, spacing))
        return self._chains[lines, spacing]

    def _chain(self, lines: int, spacing: int) -> Iterator[Size]:
        linear = range(0 if self._pinned else self._strongest % spacing, self._taps, spacing)
        windows = [linear, *[range(linear[0], linear[-1] + 1)] * (lines - 1)]
        while True:
            size, worth = self._solved(windows)
            yield size
            options = [
                (worth[k * self._taps + window[end]], k, end)
                for k, window in enumerate(windows)
                for end in (0, -1)
                if self._may_drop(windows, k, window[end])
            ]
            if not options:
                return
            _, k, end = min(options)
            windows[k] = windows[k][:-1] if end else windows[k][1:]

    def size(self, windows: Iterable[range]) -> Size:
        return self._solved(list(windows))[0]

    def _may_drop(self, windows: list[range], k: int, tap: int) -> bool:
        if tap == self._strongest or len(windows[k]) == 1:
            return False
        if k > 0:
            return True
        left = [other for other in windows[0] if other != tap]
        spanned = [self._strongest, *chain(*windows[1:]), *[0] * self._pinned]
        return left[0] <= min(spanned) and max(spanned) <= left[-1]

    def _solved(self, windows: list[range]) -> tuple[Size, dict[int, float]]:
        """Also, for each column, what the error would grow by without it."""
        used = [k * self._taps + m for k, window in enumerate(windows) for m in window]
        used.append(self._fitted.size - 1)  # the offset
        weight, worth = self._fitted.ranked(used)
        expected = self._fitted.share_left(used, weight) * self._fitted.unseen(len(used))
        size = Size(tuple(windows), -10 * float(np.log10(max(expected, LEAST_SHARE))))
        return size, dict(zip(used, worth, strict=True))
