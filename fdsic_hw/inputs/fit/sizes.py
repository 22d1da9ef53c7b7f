"""Static least squares of every size: what an input allows, and which sizes are worth a trial."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Samples
from fdsic_hw.inputs.fit.least_squares import RIDGE, ROWS_AT_ONCE, lagged
from fdsic_hw.inputs.fit.mixer import fit_mbnn
from fdsic_hw.inputs.fit.training import WithoutDc
from fdsic_hw.inputs.recording import Pair, Recording
from fdsic_hw.spec.layout import MOST_ORDERS

FIT_SAMPLES = 1 << 16
_IMAGE_SAMPLES, _IMAGE_ORDERS = 1 << 13, 3
_LEAST_SHARE = 1e-12
_LINES = MOST_ORDERS + 1  # the orders, and the conjugate


class Size(NamedTuple):
    """The taps of each line, and the cancellation in dB that least squares reach with them."""

    windows: tuple[range, ...]
    expected_db: float  # on the training part, less what fitting its noise gained
    held_out_db: float  # on the scored period

    @property
    def weights(self) -> int:
        return sum(map(len, self.windows))


class Static:
    """Models of a mixer with an image, an amplifier of odd orders, a window of taps for each
    order, and an offset. The largest has `taps` for every order, and for the conjugate too."""

    def __init__(self, recording: Recording, taps: int) -> None:
        self._taps, self._dc = taps, recording.alignment.dc
        self._chains: dict[tuple[int, int], list[Size]] = {}
        self._pinned = not recording.measured  # nothing delays the synthetic input's tx
        training = recording.training.part(-FIT_SAMPLES, None)
        recent = WithoutDc(training.part(-_IMAGE_SAMPLES, None), self._dc)
        self._image = fit_mbnn(recent, taps, _IMAGE_ORDERS).weight[-1]
        self._peak = float(np.abs(self._mixed(training.tx)).max())
        self._rows = len(training.tx) - taps + 1
        fitted = self._gram([training])
        held = self._gram(chain([training.part(self._rows, None)], recording.scored()))
        size = np.sqrt(np.diag(fitted).real)
        size[size == 0] = 1.0
        self._fitted, self._held = (gram / np.outer(size, size) for gram in (fitted, held))
        self._strongest = int(np.argmax(np.abs(self._fitted[:taps, -1])))

    def ceiling(self) -> Size:
        """The model that cancels most of the scored period. The largest may fit too much noise."""
        sizes = (size for lines in range(1, _LINES + 1) for size in self.shrinking(lines))
        return max(sizes, key=lambda size: size.held_out_db)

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
        used.append(_LINES * self._taps)
        inverse = np.linalg.inv(self._fitted[np.ix_(used, used)] + RIDGE * np.eye(len(used)))
        weight = inverse @ self._fitted[used, -1]
        miss, both = np.r_[-weight, 1], np.ix_([*used, -1], [*used, -1])

        def cancellation(gram: Samples, factor: float = 1.0) -> float:
            share = factor * (miss.conj() @ gram[both] @ miss).real / gram[-1, -1].real
            return -10 * float(np.log10(max(share, _LEAST_SHARE)))

        unseen = (self._rows + len(used)) / max(self._rows - len(used), 1)
        size = Size(tuple(windows), cancellation(self._fitted, unseen), cancellation(self._held))
        return size, dict(zip(used, np.abs(weight) ** 2 / np.diag(inverse).real, strict=True))

    def _mixed(self, tx: Samples) -> Samples:
        mixed: Samples = tx + self._image * tx.conj()
        return mixed

    def _gram(self, blocks: Iterable[Pair]) -> Samples:
        """The inner products of these columns: each tap of each line, a constant, and rx."""
        gram = np.zeros((_LINES * self._taps + 2,) * 2, dtype=np.complex128)
        reach, left = self._taps - 1, np.zeros((2, 0), dtype=np.complex128)
        for block in blocks:
            signals = np.hstack([left, block])
            for start in range(0, signals.shape[1] - reach, ROWS_AT_ONCE):
                tx, rx = signals[:, start : start + ROWS_AT_ONCE + reach]
                z = self._mixed(tx)
                # A polynomial runs away beyond the peaks that it was fitted to.
                envelope = np.minimum(z.real**2 + z.imag**2, self._peak**2)
                lines = np.array([*(z * envelope**k for k in range(MOST_ORDERS)), z.conj()])
                rest = np.ones(len(rx) - reach), rx[reach:] - self._dc
                columns = np.vstack([lagged(lines, self._taps), *rest])
                gram += columns.conj() @ columns.T
            left = signals[:, max(signals.shape[1] - reach, 0) :]
        return gram
