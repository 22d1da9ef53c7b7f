"""The radix and the latency that bring the start of a dump closest to what is expected."""

from collections.abc import Sequence

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.verification.dumps.lines import Row
from fdsic_hw.verification.dumps.samples import Dump, Reading

MAX_LATENCY = 4096
_FIRST_SAMPLES = 256


def fit(
    dump: Dump, head: Sequence[Row], expected: Codes, radixes: Sequence[str], find_lag: bool
) -> tuple[str, int]:
    """The best radix, and the rows of `head` ahead of the first sample."""
    readings = {}
    for radix in radixes:
        codes, error = Reading(dump, radix).read(head)
        lag = _exact(codes, expected[:MAX_LATENCY], MAX_LATENCY * find_lag)
        if lag is not None and not error:
            return radix, lag
        lags = _lags(len(head), len(expected)) if find_lag else [0]
        costs = np.array([_distance(expected, codes, lag) for lag in lags])
        best = int(np.argmin(costs))
        # A lag that is hardly better than the rest is chance, and would only mislead.
        best = best if costs[best] <= 0.75 * np.median(costs) else 0
        # A radix that cannot read every word must fit far better to be believed.
        readings[radix, lags[best]] = costs[best] * (2 if error else 1), bool(error)
    return min(readings, key=readings.__getitem__)


def _exact(got: Codes, expected: Codes, most: int) -> int | None:
    """The first lag at which every word matches. A set may start with many equal samples."""
    rows, wanted = got[: most + len(expected)].tobytes(), expected.tobytes()
    size, at = len(wanted) // len(expected), rows.find(wanted)
    while at > 0 and at % size:
        at = rows.find(wanted, at + size - at % size)
    return at // size if at >= 0 else None


def _lags(rows: int, samples: int) -> list[int]:
    """Zero first, then those that leave every sample in the dump, so that they win a tie."""
    early = range(-1, -min(samples // 2, _FIRST_SAMPLES) - 1, -1)
    return [*range(min(max(rows - min(samples, _FIRST_SAMPLES) // 2, 0), MAX_LATENCY) + 1), *early]


def _distance(expected: Codes, got: Codes, lag: int) -> float:
    """The mean number of wrong low bits in a word."""
    wanted, shown = expected[max(-lag, 0) :][:_FIRST_SAMPLES], got[max(lag, 0) :][:_FIRST_SAMPLES]
    rows = min(len(wanted), len(shown))
    return float(np.log2(1 + np.abs(wanted[:rows] - shown[:rows])).mean()) if rows else np.inf
