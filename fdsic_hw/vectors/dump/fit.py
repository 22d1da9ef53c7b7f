"""The radix and the latency that bring a dump closest to what is expected."""

import numpy as np

from fdsic_hw.arrays import Codes
from fdsic_hw.errors import InputError
from fdsic_hw.vectors.dump.samples import Dump, Reading
from fdsic_hw.vectors.dump.words import RADIXES

MAX_LATENCY = 4096
_PROBE_SAMPLES = 256
_WORDS_FOR_A_RADIX = 4
"""A radix is taken as proved when so many different words match in it alone."""


def fit(dump: Dump, expected: Codes, radix: str | None, latency: int | None) -> tuple[Reading, int]:
    """The whole dump in the best radix, and the rows ahead of its first sample."""
    rows = (MAX_LATENCY if latency is None else latency) + _PROBE_SAMPLES
    heads = {name: dump.read(name, rows) for name in ([radix] if radix else RADIXES)}
    for name, head in heads.items():
        if _find(head.codes, expected[:_PROBE_SAMPLES], latency) is None:
            continue
        whole = dump.read(name)
        if not whole.error and (lag := _find(whole.codes, expected, latency)) is not None:
            _refuse_a_guess(dump, heads, name, expected, lag)
            return whole, lag
    name, lag = _closest(heads, expected, latency)
    whole = dump.read(name)
    if whole.error:
        raise InputError(whole.error)
    return whole, lag


def _find(got: Codes, expected: Codes, latency: int | None) -> int | None:
    """The first lag at which every word matches."""
    first, last = (0, MAX_LATENCY) if latency is None else (latency, latency)
    rows, wanted = got[first : last + len(expected)].tobytes(), expected.tobytes()
    size, at = len(wanted) // len(expected), rows.find(wanted)
    while at > 0 and at % size:
        at = rows.find(wanted, at + size - at % size)
    return first + at // size if at >= 0 else None


def _refuse_a_guess(
    dump: Dump, heads: dict[str, Reading], radix: str, expected: Codes, lag: int
) -> None:
    """A wrong "10" matches 16 in hex, and 2 in binary. A few such words prove nothing."""
    low, high = np.array([(fmt.low, fmt.high) for fmt in dump.formats.values()]).T

    def telling(reading: Reading) -> int:
        codes = reading.codes[lag:][: len(expected)]
        if reading.error or ((codes < low) | (codes > high)).any():
            return _WORDS_FOR_A_RADIX
        return len(np.unique(codes[codes != expected[: len(codes)]]))

    for other, head in heads.items():
        doubtful = other != radix and telling(head) < _WORDS_FOR_A_RADIX
        if doubtful and 0 < telling(dump.read(other)) < _WORDS_FOR_A_RADIX:
            raise InputError(
                f"{dump.path}: matches in the radix {radix} and not in {other}, and too few words "
                "tell which is meant; give --radix"
            )


def _closest(heads: dict[str, Reading], expected: Codes, latency: int | None) -> tuple[str, int]:
    readings = {}
    for radix, head in heads.items():
        lags = [latency] if latency is not None else _lags(len(head.codes), len(expected))
        costs = np.array([_distance(expected, head.codes, lag) for lag in lags])
        best = int(np.argmin(costs))
        # A lag that is hardly better than the rest is chance, and would only mislead.
        best = best if costs[best] <= 0.75 * np.median(costs) else 0
        # A radix that cannot read every word must fit far better to be believed.
        readings[radix, lags[best]] = costs[best] * (2 if head.error else 1), bool(head.error)
    return min(readings, key=readings.__getitem__)


def _lags(rows: int, samples: int) -> list[int]:
    """Zero first, then those that leave every sample in the dump, so that they win a tie."""
    early = range(-1, -min(samples // 2, _PROBE_SAMPLES) - 1, -1)
    return [*range(min(max(rows - min(samples, _PROBE_SAMPLES) // 2, 0), MAX_LATENCY) + 1), *early]


def _distance(expected: Codes, got: Codes, lag: int) -> float:
    """The mean number of wrong low bits in a word."""
    wanted, shown = expected[max(-lag, 0) :][:_PROBE_SAMPLES], got[max(lag, 0) :][:_PROBE_SAMPLES]
    rows = min(len(wanted), len(shown))
    return float(np.log2(1 + np.abs(wanted[:rows] - shown[:rows])).mean()) if rows else np.inf
