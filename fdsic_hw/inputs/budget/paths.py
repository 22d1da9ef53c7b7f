"""The paths from tx to rx.

Outside tx's band the taps are all but free, so a large tap is no path. The paths are instead the
few delays whose sum has the taps' response within that band.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy import fft

from fdsic_hw.base.arrays import Floats, Samples, by_antenna
from fdsic_hw.inputs.budget.rows import Rows
from fdsic_hw.inputs.budget.rungs import clusters
from fdsic_hw.inputs.fit.chain import Chain
from fdsic_hw.inputs.likeness import CONVINCING, occupied, power, spectrum

LEAST_BAND = 0.02
"""A tx that fills less of the sample rate shows no paths."""
_MOST_IN_A_CLUSTER = 8
_IN_BAND = 1e-3  # of the densest bin
_FINE = 8  # delays a sample, in the search
_ROUNDS, _SETTLED = 40, 1e-3
_LOUDEST = 3.0  # delays whose powers sum to more than this times their sum's only cancel each other
_LEANING = 10.0  # and so does one that is this much stronger than what it was called in to explain
_DECISIVE = 1e-3  # unless it then leaves only this much of that
_FAINTEST_DB = -80.0
_DISTINCT = 0.7  # samples; closer delays are one path, split to fit a filter's slope
_APART = 0.8  # widths of tx's pulse
# A filter's slope or ripple looks like weak paths beside a strong one. So a path is listed only if
# it is this far under any stronger one at most: so many dB, and more for each width of tx's pulse.
_SKIRT_DB, _SKIRT_SLOPE_DB = 20.0, 5.0
_RIPPLE_DB, _RIPPLE_SAMPLES = 45.0, 32  # and never further under one so near


class EchoPath(NamedTuple):
    delay: float  # in samples from tx to rx, as they were recorded
    level_db: float  # against the strongest from the same transmitter


def find_paths(
    chain: Chain, rows: Rows, lags: Sequence[float], band: float
) -> tuple[tuple[EchoPath, ...], ...]:
    """For each transmitter, in the order of their delays. Two that lie closer than 1 / `band`
    samples are one."""
    if band < LEAST_BAND:
        return ((),) * len(lags)
    residual = chain.residual(rows)
    chance = power(residual) / len(rows) / min(occupied(residual), 1.0)
    each = zip(chain.transmitters, by_antenna(rows.tx), lags, strict=True)
    return tuple(_paths(own.taps, tx, lag, band, chance) for own, tx, lag in each)


def _paths(
    known: Mapping[int, complex], tx: Samples, lag: float, band: float, chance: float
) -> tuple[EchoPath, ...]:
    least, found = chance * (CONVINCING + math.log(len(known))), []
    for taps in clusters(known):
        weights = np.array([known.get(m, 0) for m in taps])
        delays = _Response(weights, tx, band).delays(least)
        found += [(lag + taps[0] + at, size) for at, size in delays]
    found.sort(key=lambda each: -each[1])
    paths = [EchoPath(at, 20 * math.log10(size / found[0][1])) for at, size in found]
    clear = (
        path
        for count, path in enumerate(paths)
        if path.level_db > _FAINTEST_DB
        and all(_apart(path, stronger, band) for stronger in paths[:count])
    )
    return tuple(sorted(clear))


def _apart(path: EchoPath, stronger: EchoPath, band: float) -> bool:
    samples, under = abs(path.delay - stronger.delay), stronger.level_db - path.level_db
    if samples < _RIPPLE_SAMPLES and under > _RIPPLE_DB:
        return False
    return samples * band >= _APART and under < _SKIRT_DB + _SKIRT_SLOPE_DB * samples * band


class _Sum(NamedTuple):
    """Of some delays, fitted to a response."""

    delays: Floats
    gains: Samples
    left: Samples


class _Response:
    """Of a cluster of taps, weighted so that its energy is the power of their echo."""

    def __init__(self, taps: Samples, tx: Samples, band: float) -> None:
        size = min(max(256, 4 * len(taps)), len(tx))
        density = spectrum(tx - tx.mean(), size)
        inside = density > _IN_BAND * density.max()
        self._root, self._width = np.sqrt(density / density.sum())[inside], 1 / band
        self._turns = -1j * math.tau * fft.fftfreq(size)[inside, None]
        self._whole = self._tones(np.arange(len(taps), dtype=float)) @ taps
        self._grid = np.arange(_FINE * (len(taps) - 1) + 1) / _FINE

    def delays(self, least: float) -> list[tuple[float, float]]:
        """Each with its amplitude. One more joins while it explains `least` of the echo's power."""
        matched, unexplained = self._tones(self._grid).conj().T, list[float]()
        best = last = _Sum(np.empty(0), self._whole[:0], self._whole)
        while len(last.delays) < _MOST_IN_A_CLUSTER and (before := _energy(last.left)) > least:
            unexplained.append(_energy(best.left))
            last = self._refined(
                np.r_[last.delays, self._grid[np.abs(matched @ last.left).argmax()]]
            )
            if before - _energy(last.left) < least:
                break
            # Too few delays may cancel one another, and come right when the next has joined.
            best = last if self._sound(last, unexplained) else best
        return list(zip(best.delays.tolist(), np.abs(best.gains).tolist(), strict=True))

    def _sound(self, found: _Sum, unexplained: list[float]) -> bool:
        """`unexplained` is what there was for each delay to explain, as it joined."""
        powers = np.abs(found.gains) ** 2
        within = -1 <= found.delays.min() <= found.delays.max() <= self._grid[-1] + 1
        beside = np.abs(np.subtract.outer(found.delays, found.delays)) < _APART * self._width
        hidden = (beside & np.less.outer(powers, powers)).any(axis=1)  # and so never listed
        modest = (hidden | (powers < _LEANING * np.array(unexplained))).all()
        modest |= _energy(found.left) < _DECISIVE * unexplained[-1]
        distinct = (np.diff(np.sort(found.delays)) > _DISTINCT).all()
        return bool(within and distinct and modest and powers.sum() < _LOUDEST * unexplained[0])

    def _refined(self, delays: Floats) -> _Sum:
        """By Gauss-Newton steps of the delays, each with the best gains."""
        for _ in range(_ROUNDS):
            columns = self._tones(delays)
            targets = np.c_[self._whole, self._turns * columns]
            solved = np.linalg.lstsq(columns, targets, rcond=None)[0]
            rest = targets - columns @ solved
            found = _Sum(delays, np.asarray(solved[:, 0]), rest[:, 0])
            slopes = rest[:, 1:] * found.gains
            products = (slopes.conj().T @ np.c_[slopes, found.left]).real
            step = np.linalg.lstsq(products[:, :-1], products[:, -1], rcond=None)[0]
            if (longest := np.abs(step).max()) < _SETTLED:
                break
            delays = delays + step / max(1, 4 * longest / self._width)
        return found

    def _tones(self, delays: Floats) -> Samples:
        return np.asarray(self._root[:, None] * np.exp(self._turns * delays))


def _energy(values: Samples) -> float:
    return power(values) * len(values)
