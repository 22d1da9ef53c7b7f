"""Another simulator's output against a vector set."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from fdsic_hw.arrays import Codes
from fdsic_hw.errors import InputError, suggest
from fdsic_hw.fixed.format import Format
from fdsic_hw.spec import Role
from fdsic_hw.vectors.compare import show
from fdsic_hw.vectors.dump import RADIXES, UNKNOWN, Dump, WordError
from fdsic_hw.vectors.layout import columns as set_columns
from fdsic_hw.vectors.read import read_set

MAX_LATENCY = 4096
_PROBE_SAMPLES = 256
_MISMATCHES_SHOWN = 5


@dataclass(frozen=True, kw_only=True)
class CheckResult:
    passed: bool
    compared: int
    mismatches: int
    latency: int
    """Rows of the dump ahead of the first sample. Negative if its first samples are missing."""
    trailing: int
    """Rows after the last sample, which are not compared."""
    fault: str | None
    """ "rounding" if no word is more than one LSB off, "gross", or "missing" samples."""
    signals: tuple[str, ...]
    radix: str
    messages: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        return {**vars(self), "signals": list(self.signals), "messages": list(self.messages)}


def check(
    vectors: str | PathLike[str],
    dump: str | PathLike[str],
    *,
    columns: Sequence[str] = (),
    radix: str | None = None,
    latency: int | None = None,
) -> CheckResult:
    """Compare the text file `dump`, a sample a line, with the set in the folder `vectors`.

    `columns` names the dump's columns if it has no header. The `radix` (hex, dec, bin or real) and
    the `latency` in rows are found unless they are given. It passes if every sample matches.
    """
    if radix is not None and radix not in RADIXES:
        raise InputError(f'radix: "{radix}" is unknown; {suggest(radix, RADIXES)}')
    if latency is not None and latency < 0:
        raise InputError(f"latency: {latency} should be at least 0")
    opened = read_set(Path(vectors))
    outputs = {c.name: c.format for c in set_columns(opened.spec, (Role.OUTPUT,))}
    table = Dump(Path(dump), outputs, [name.strip().lower() for name in columns])
    expected = np.stack([opened.codes(name) for name in table.formats], axis=1)
    radix, lag = _best_reading(table, expected, [radix] if radix else list(RADIXES), latency)
    got = table.codes(radix)

    first = max(-lag, 0)
    shown = got[max(lag, 0) :][: len(expected) - first]
    wanted = expected[first:][: len(shown)]
    mismatches = int(np.count_nonzero(shown != wanted))
    fault, messages = _diagnosis(wanted, shown, table.formats, first) if mismatches else (None, [])
    if len(shown) < len(expected):
        fault = fault or "missing"
        where = f", the first {first:,} among them" if first else ""
        messages.append(f"the dump lacks {len(expected) - len(shown):,} of the samples{where}")
    return CheckResult(
        passed=fault is None,
        compared=len(shown),
        mismatches=mismatches,
        latency=lag,
        trailing=max(len(got) - lag - len(expected), 0),
        fault=fault,
        signals=tuple(table.formats),
        radix=radix,
        messages=tuple(messages),
    )


def _best_reading(
    table: Dump, expected: Codes, radixes: list[str], latency: int | None
) -> tuple[str, int]:
    """The radix and the lag that bring the start of the dump closest to what is expected."""
    readings, errors = {}, []
    for radix in radixes:
        try:
            head = table.codes(radix, (latency or MAX_LATENCY) + _PROBE_SAMPLES)
        except WordError as error:
            errors.append(error)
            continue
        lags = [latency] if latency is not None else _lags(len(head), len(expected))
        costs = np.array([_distance(expected, head, lag) for lag in lags])
        best = int(np.argmin(costs))
        # A lag that is hardly better than the rest is chance, and would only mislead.
        best = best if costs[best] <= 0.75 * np.median(costs) else 0
        readings[radix, lags[best]] = costs[best]
    if not readings:
        raise max(errors, key=lambda error: error.line)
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


def _diagnosis(
    wanted: Codes, shown: Codes, formats: Mapping[str, Format], first: int
) -> tuple[str, list[str]]:
    error, signals = shown - wanted, list(formats.items())
    rows, places = np.nonzero(error)
    messages = []
    for row, place in zip(rows[:_MISMATCHES_SHOWN], places, strict=False):
        name, fmt = signals[place]
        word = int(shown[row, place])
        due = show(int(wanted[row, place]), fmt)
        got = "X or Z" if word == UNKNOWN else show(word, fmt)
        messages.append(f"sample {first + row}, {name}: expected {due}, got {got}")
    large = np.flatnonzero((np.abs(error) > 1).any(axis=1))
    if not len(large):
        high, low = int((error > 0).sum()), int((error < 0).sum())
        cause = (
            f"every mismatch is one LSB ({high:,} high, {low:,} low); compare the rounding modes"
        )
        return "rounding", [*messages, f"a rounding difference: {cause}"]
    known = np.abs(error[shown != UNKNOWN]).max(initial=0)
    cause = f"errors reach {known:,} LSB" if known > 1 else "some words are X or Z"
    messages.append(f"a gross fault from sample {first + large[0]}: {cause}")
    if large[0] > rows[0] and np.abs(error[large[0]]).max() <= 4:
        messages.append(
            "it grew from errors of one LSB: adaptation feeds a rounding difference back"
        )
    return "gross", messages
