"""A dump against the expected codes, a block at a time, and what kind of fault it shows."""

from collections.abc import Mapping, Sequence
from itertools import islice

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.base.errors import InputError
from fdsic_hw.fixed.format import Format
from fdsic_hw.verification.dumps.lines import Row
from fdsic_hw.verification.dumps.samples import Dump, Reading
from fdsic_hw.verification.dumps.words import RADIXES, UNKNOWN
from fdsic_hw.verification.vectors.compare import show

MAX_LATENCY = 4096
BLOCK_ROWS = 2 * MAX_LATENCY
_FIRST_SAMPLES = 256
_MISMATCHES_SHOWN = 5


class Tally:
    """`lag` rows come ahead of the first sample. The first `start` of them are not added."""

    def __init__(
        self, expected: Codes, formats: Mapping[str, Format], lag: int, start: int
    ) -> None:
        self._expected, self._signals = expected, list(formats.items())
        self.lag, self._next = lag, start - lag
        self.compared = self.mismatches = 0
        self.stray = 0
        """The line of a message that parts the samples from surplus rows."""
        self._messages: list[str] = []
        self._high = self._worst = 0
        self._gross_from: int | None = None
        self._grew = False

    @property
    def trailing(self) -> int:
        return max(self._next - len(self._expected), 0)

    def add(self, rows: Sequence[Row], codes: Codes) -> None:
        start, self._next = self._next, self._next + len(rows)
        first = max(start, 0)
        shown = codes[first - start :][: max(len(self._expected) - first, 0)]
        self._compare(self._expected[first:][: len(shown)], shown, first)
        # A transcript grows with each run, and one good run must not answer for the others.
        # Rows of zeros and Xs ahead of the samples are a core in reset, not a run.
        busy = np.flatnonzero(((codes != 0) & (codes != UNKNOWN))[: first - start].any(axis=1))
        ahead = rows[busy[0] + 1 : first - start + 1] if len(busy) else []
        for row in (*ahead, *rows[max(len(self._expected) - start, 0) :]):
            self.stray = self.stray or row.gap

    def diagnosis(self) -> tuple[str | None, list[str]]:
        if not self.mismatches:
            return None, []
        if self._gross_from is None:
            counts = f"{self._high:,} high, {self.mismatches - self._high:,} low"
            cause = f"every mismatch is one LSB ({counts}); compare the rounding modes"
            return "rounding", [*self._messages, f"a rounding difference: {cause}"]
        cause = f"errors reach {self._worst:,} LSB" if self._worst > 1 else "some words are X or Z"
        messages = [*self._messages, f"a gross fault from sample {self._gross_from}: {cause}"]
        if self._grew:
            messages.append(
                "it grew from errors of one LSB: adaptation feeds a rounding difference back"
            )
        return "gross", messages

    def _compare(self, wanted: Codes, shown: Codes, first: int) -> None:
        error = shown - wanted
        rows, places = np.nonzero(error)
        room = _MISMATCHES_SHOWN - len(self._messages)
        for row, place in zip(rows[:room], places, strict=False):
            name, fmt = self._signals[place]
            word = int(shown[row, place])
            due = show(int(wanted[row, place]), fmt)
            got = "X or Z" if word == UNKNOWN else show(word, fmt)
            self._messages.append(f"sample {first + row}, {name}: expected {due}, got {got}")
        large = np.flatnonzero((np.abs(error) > 1).any(axis=1))
        if len(large) and self._gross_from is None:
            self._gross_from = first + int(large[0])
            after_small = self.mismatches or large[0] > rows[0]
            self._grew = bool(after_small and np.abs(error[large[0]]).max() <= 4)
        self._worst = int(np.abs(error[shown != UNKNOWN]).max(initial=self._worst))
        self._high += int((error > 0).sum())
        self.mismatches += len(rows)
        self.compared += len(shown)


def compare(
    dump: Dump, expected: Codes, radix: str | None, latency: int | None
) -> tuple[Tally, str]:
    """The tally of the whole dump, and the radix that it was read in."""
    samples = dump.samples()
    start = sum(1 for _ in zip(range(latency or 0), samples, strict=False))
    rows = list(islice(samples, BLOCK_ROWS))
    radix, lag = _fit(dump, rows, expected, [radix] if radix else RADIXES, latency is None)
    reading = Reading(dump, radix)
    tally = Tally(expected, dump.formats, lag if latency is None else latency, start)
    while rows:
        codes, error = reading.read(rows)
        if error:
            raise InputError(error)
        tally.add(rows, codes)
        rows = list(islice(samples, BLOCK_ROWS))
    return tally, reading.radix


def _fit(
    dump: Dump, head: Sequence[Row], expected: Codes, radixes: Sequence[str], find_lag: bool
) -> tuple[str, int]:
    """The radix, and the rows of `head` ahead of the first sample, that bring the start of a dump
    closest to what is expected."""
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
