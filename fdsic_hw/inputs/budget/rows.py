"""The samples of an excerpt that a budget fits, and those that it scores."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import fft

from fdsic_hw.base.arrays import Floats, Samples, by_antenna, one_for_each
from fdsic_hw.inputs.alignment.delay import earliest
from fdsic_hw.inputs.fit.chain import MARGIN, Stretch
from fdsic_hw.inputs.likeness import centred, occupied, power
from fdsic_hw.inputs.recording import MOST_BUDGETED, Excerpt, Pair

FARTHEST = 1024
"""A path is looked for so many samples either side of the strongest."""
SKIRT = 8
"""A path between two samples needs so many taps on each side."""
_LEAST_SCORED = 256
SEARCHED = 1 << 20  # the fit takes its blocks from the last so many samples of the training part
_BLOCK = 1024
_RECENT_BLOCKS, _PEAK_BLOCKS = 18, 6
_OTHER_BEAMS, _BEAM_BLOCKS = 4, 6
_ANOTHER_BEAM = 0.15  # between the transmitters' products, as shares of their power: 12 degrees
_QUIET = 0.01  # of the power of the loudest block
_REPEATS = 0.9
_AT_ONCE = 4096


Scales = tuple[float | Floats, float]
"""Of each tx, and of rx."""


@dataclass(frozen=True)
class Rows:
    """Some runs of samples, read at about unit power."""

    pair: Pair
    runs: tuple[range, ...]
    scales: Scales

    @classmethod
    def to_fit(cls, pair: Pair, behind: int, scales: Scales) -> Self:
        """Those that say most about a model which reads so many samples `behind`."""
        return cls(
            pair, _chosen(pair.tx, min(behind + MARGIN, len(pair.tx) // 2), len(pair.tx)), scales
        )

    def __len__(self) -> int:
        return sum(map(len, self.runs))

    def __call__(self, behind: int, ahead: int) -> Iterator[Stretch]:
        """Beyond its ends, tx reads as zeros."""
        tx, rx = self.pair
        for run in self.runs:
            for start in run[::_AT_ONCE]:
                stop = min(start + _AT_ONCE, run.stop)
                sent = tx[max(start - behind, 0) : stop + ahead] * self.scales[0]
                if missing := behind + stop - start + ahead - len(sent):
                    before = max(behind - start, 0)
                    sent = np.pad(sent, [(before, missing - before), (0, 0)][: sent.ndim])
                yield Stretch(sent, rx[start:stop] * self.scales[1], behind)

    @property
    def tx(self) -> Samples:
        return np.concatenate([stretch.tx for stretch in self(0, 0)])

    @property
    def rx(self) -> Samples:
        return np.concatenate([stretch.rx for stretch in self(0, 0)])

    def latest(self, count: int) -> "Rows":
        after = len(self) - np.cumsum(list(map(len, self.runs)))
        runs = (run[-(count - n) :] for run, n in zip(self.runs, after, strict=True) if n < count)
        return Rows(self.pair, tuple(runs), self.scales)

    def before(self, stop: int) -> "Rows":
        runs = (range(run.start, min(run.stop, stop)) for run in self.runs)
        return Rows(self.pair, tuple(filter(None, runs)), self.scales)


@dataclass(frozen=True)
class Division:
    """No sample of rx is both fitted and scored."""

    fitted: Rows
    scored: Rows
    taps: range  # those that the recording can show
    lags: tuple[float, ...]  # of each transmitter's tap 0
    band: float  # the share of the sample rate that the narrowest tx fills
    period: int | None  # of a tx that repeats too soon to tell all delays apart

    @classmethod
    def of(cls, excerpt: Excerpt) -> Self:
        """A scored period that is too short to tell by takes the end of the training part too."""
        pair, length = excerpt.pair, len(excerpt.pair.rx)
        split = min(excerpt.split, length - min(_LEAST_SCORED, length // 5))
        stop = min(length, split + MOST_BUDGETED)
        sound = [at + _BLOCK for at in excerpt.breaks if at + 4 * _BLOCK < split]
        first = max(0, split - SEARCHED, *sound)
        behind = min(FARTHEST + SKIRT, (split - first) // 4)
        ahead = min(behind, (stop - split - MARGIN) // 2)
        runs = _chosen(pair.tx, first + behind + MARGIN, min(split, length - ahead - MARGIN))
        tx, rx = (np.concatenate([x[run.start : run.stop] for run in runs]) for x in pair)
        scales = one_for_each(list(map(_unit, by_antenna(tx)))), _unit(rx)
        fitted, scored = Rows(pair, runs, scales), Rows(pair, (range(split, stop),), scales)
        longest = max(runs, key=len)
        sent = list(map(centred, by_antenna(pair.tx[longest.start : longest.stop])))
        if period := min(filter(None, map(_period, sent)), default=None):
            ahead = min(ahead, period // 4)
            behind = min(behind, period - ahead - 1)
        band = min(map(occupied, sent))
        return cls(fitted, scored, range(-ahead, behind + 1), excerpt.lags, band, period)


def _period(tx: Samples) -> int | None:
    """The first lag at which tx is itself again, after it has been something else."""
    lags = min(2 * (FARTHEST + SKIRT), len(tx) // 2)
    products = fft.ifft(np.abs(fft.fft(tx, fft.next_fast_len(len(tx) + lags))) ** 2)[:lags]
    alike = np.abs(products) / (len(tx) - np.arange(lags)) / (power(tx) or 1.0)
    again = (alike > _REPEATS) & (np.minimum.accumulate(alike) < 0.5)
    return earliest(alike * again) if again.any() else None


def _chosen(tx: Samples, start: int, stop: int) -> tuple[range, ...]:
    """The latest blocks in which tx is not quiet, since a channel drifts; and those with its
    highest peaks, since the amplifier's curve is known only as far as it was driven."""
    blocks = [range(max(end - _BLOCK, start), end) for end in range(stop, start, -_BLOCK)]
    sizes = (np.abs(tx[block.start : block.stop]) for block in blocks)
    peaks, means = map(np.array, zip(*((x.max(axis=0), x.mean()) for x in sizes), strict=True))
    taken = np.flatnonzero(means >= _QUIET**0.5 * means.max())[:_RECENT_BLOCKS].tolist()
    for own in by_antenna(peaks):
        highest = np.argsort(-own, kind="stable").tolist()
        taken += [i for i in highest if i not in taken][:_PEAK_BLOCKS]
    if len(by_antenna(tx)) > 1:
        taken += _other_beams([tx[block.start : block.stop] for block in blocks], means, taken)
    runs: list[range] = []
    for block in (blocks[i] for i in sorted(taken, reverse=True)):
        joined = runs and runs[-1].stop == block.start
        runs.append(range(runs.pop().start if joined else block.start, block.stop))
    return tuple(runs)


def _other_beams(blocks: list[Samples], levels: Floats, taken: list[int]) -> list[int]:
    """The latest blocks in which the transmitters are related otherwise than in the first that was
    `taken`. Only two beams together tell their echoes apart."""
    products = np.array([block.conj().T @ block for block in blocks])
    beams = products / np.maximum(np.trace(products, axis1=1, axis2=2).real, 1e-300)[:, None, None]
    left, found = levels >= _QUIET**0.5 * levels.max(), list[int]()
    left &= np.linalg.norm(beams - beams[taken[0]], axis=(1, 2)) >= _ANOTHER_BEAM
    for _ in range(_OTHER_BEAMS):
        alike = left & (np.linalg.norm(beams - beams[left.argmax()], axis=(1, 2)) < _ANOTHER_BEAM)
        found += np.flatnonzero(alike)[:_BEAM_BLOCKS].tolist()
        left &= ~alike
    return [i for i in found if i not in taken]


def _unit(samples: Samples) -> float:
    peak = float(np.abs(samples).max()) or 1.0
    return 1 / peak / (float(np.std(samples / peak)) or 1.0)
