"""The paths from tx to rx.

Outside tx's band the taps are all but free, so a large tap is no path. The paths are instead the
few delays whose sum has the taps' response within that band.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import fft

from fdsic_hw.base.arrays import Floats, Samples
from fdsic_hw.inputs.budget.rows import Rows
from fdsic_hw.inputs.budget.rungs import clusters
from fdsic_hw.inputs.fit.chain import Chain
from fdsic_hw.inputs.likeness import CONVINCING, occupied, power, spectrum

LEAST_BAND = 0.02
"""A tx that fills less of the sample rate shows no paths."""
_MOST_IN_A_CLUSTER = 8
_IN_BAND = 1e-3  # of the densest bin
_FINE = 8  # delays a sample, in the search
_ROUNDS = 40
_LOUDEST = 3.0  # delays whose powers sum to more than this times their sum's only cancel each other
_LEANING = 10.0  # and so does one that is this much stronger than what it was called in to explain
_FAINTEST_DB = -80.0
# A filter's slope or ripple looks like weak paths beside a strong one. So a path is listed only if
# it is this far under any stronger one at most: so many dB, and more for each width of tx's pulse.
_SKIRT_DB, _SKIRT_SLOPE_DB = 20.0, 5.0
_RIPPLE_DB, _RIPPLE_SAMPLES = 45.0, 32  # and never further under one so near


class EchoPath(NamedTuple):
    delay: float  # in samples from tx to rx, as they were recorded
    level_db: float  # against the strongest


def find_paths(chain: Chain, rows: Rows, lag: float, band: float) -> tuple[EchoPath, ...]:
    """In the order of their delays. Two that lie closer than 1 / `band` samples are one."""
    if band < LEAST_BAND:
        return ()
    residual, tx = chain.residual(rows), rows.tx
    chance = power(residual) / len(rows) / min(occupied(residual), 1.0)
    least = chance * (CONVINCING + math.log(len(chain.taps)))
    found = []
    for taps in clusters(chain.taps):
        weights = np.array([chain.taps.get(m, 0) for m in taps])
        found += [(lag + taps[0] + at, size) for at, size in _delays(weights, tx, least, band)]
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
    return samples * band >= 0.9 and under < _SKIRT_DB + _SKIRT_SLOPE_DB * samples * band


def _delays(taps: Samples, tx: Samples, least: float, band: float) -> list[tuple[float, float]]:
    """Each with its amplitude. One more joins while it explains `least` of the echo's power."""
    size = min(max(256, 4 * len(taps)), len(tx))
    density = spectrum(tx - tx.mean(), size)
    inside = density > _IN_BAND * density.max()
    root, frequency = np.sqrt(density / density.sum())[inside], fft.fftfreq(size)[inside]

    def tones(delays: Floats) -> Samples:
        return np.asarray(root[:, None] * np.exp(-1j * math.tau * np.outer(frequency, delays)))

    response = tones(np.arange(len(taps), dtype=float)) @ taps
    grid = np.arange(_FINE * (len(taps) - 1) + 1) / _FINE
    matched = tones(grid).conj().T
    delays, gains, left = np.empty(0), response[:0], response
    unexplained = list[float]()  # as each joined
    while len(delays) < _MOST_IN_A_CLUSTER:
        more = np.r_[delays, grid[np.abs(matched @ left).argmax()]]
        for _ in range(_ROUNDS):
            columns = tones(more)
            slopes = -1j * math.tau * frequency[:, None] * columns
            solved = np.linalg.lstsq(columns, np.c_[response, slopes], rcond=None)[0]
            sizes: Samples = np.asarray(solved[:, 0])
            rest: Samples = np.c_[response, slopes] - columns @ solved
            moving = rest[:, 1:] * sizes
            gram, side = (moving.conj().T @ moving).real, (moving.conj().T @ rest[:, 0]).real
            step = np.linalg.lstsq(gram, side, rcond=None)[0]
            if np.abs(step).max() < 1e-3:
                break
            more = more + step / max(1, 4 * band * np.abs(step).max())
        gained = (power(left) - power(rest[:, 0])) * len(left)
        sound = power(sizes) * len(sizes) < _LOUDEST * power(response) * len(response)
        if not (gained > least and sound and -1 <= more.min() <= more.max() <= len(taps)):
            break
        unexplained.append(power(left) * len(left))
        delays, gains, left = more, sizes, rest[:, 0]
    found = zip(delays.tolist(), np.abs(gains).tolist(), unexplained, strict=True)
    return [(delay, size) for delay, size, energy in found if size**2 < _LEANING * energy]
