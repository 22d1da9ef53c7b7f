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
from fdsic_hw.vectors.dump.fit import fit
from fdsic_hw.vectors.dump.samples import Dump
from fdsic_hw.vectors.dump.titles import Naming
from fdsic_hw.vectors.dump.words import RADIXES, UNKNOWN
from fdsic_hw.vectors.layout import Column
from fdsic_hw.vectors.layout import columns as set_columns
from fdsic_hw.vectors.read import read_set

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
    """ "rounding" if no word is more than one LSB off, "gross", "missing" samples, "partial" for
    outputs that it must have and lacks, or "surplus" rows."""
    signals: tuple[str, ...]
    not_compared: tuple[str, ...] = ()
    """The outputs that the dump lacks."""
    skipped: int = 0
    """Lines that were passed over as messages or comments."""
    radix: str
    messages: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        return {key: list(v) if isinstance(v, tuple) else v for key, v in vars(self).items()}


def check(
    vectors: str | PathLike[str],
    dump: str | PathLike[str],
    *,
    columns: Sequence[str] = (),
    radix: str | None = None,
    latency: int | None = None,
    strict: bool = False,
) -> CheckResult:
    """Compare the text file `dump`, a sample a line, with the set in the folder `vectors`.

    `columns` names each of the dump's columns, or some of them as "NAME=TITLE". The `radix` (hex,
    dec, bin or real) and the `latency` in rows are found unless they are given. It passes if every
    sample of the outputs in the dump matches, and no complex output lacks a part. `strict` also
    demands every output, and no rows but the samples and the given `latency`.
    """
    if radix is not None and radix not in RADIXES:
        raise InputError(f'radix: "{radix}" is unknown; {suggest(radix, RADIXES)}')
    if latency is not None and latency < 0:
        raise InputError(f"latency: {latency} should be at least 0")
    opened = read_set(Path(vectors))
    outputs = list(set_columns(opened.spec, (Role.OUTPUT,)))
    others = {c.name for c in set_columns(opened.spec, (Role.INPUT, Role.STATE, Role.INTERNAL))}
    table = Dump(Path(dump), Naming({c.name: c.format for c in outputs}, others, columns), radix)
    expected = np.stack([opened.codes(name) for name in table.formats], axis=1)
    reading, lag = fit(table, expected, radix, latency)
    got = reading.codes

    first = max(-lag, 0)
    shown = got[max(lag, 0) :][: len(expected) - first]
    wanted = expected[first:][: len(shown)]
    mismatches = int(np.count_nonzero(shown != wanted))
    fault, messages = _diagnosis(wanted, shown, table.formats, first) if mismatches else (None, [])
    if len(shown) < len(expected):
        fault = fault or "missing"
        where = f", the first {first:,} among them" if first else ""
        messages.append(f"the dump lacks {len(expected) - len(shown):,} of the samples{where}")
    absent = tuple(c.name for c in outputs if c.name not in table.formats)
    if gaps := _gaps(outputs, absent, strict):
        fault = fault or "partial"
        messages += gaps
    leading = max(lag, 0) if latency is None else 0
    trailing = max(len(got) - lag - len(expected), 0)
    if strict and (leading or trailing):
        fault = fault or "surplus"
        way_out = f"; if the first are the core's latency, give --latency {lag}" if leading else ""
        messages.append(
            f"--strict allows no surplus rows, and the dump has {leading:,} before the first "
            f"sample and {trailing:,} after the last{way_out}"
        )
    return CheckResult(
        passed=fault is None,
        compared=len(shown),
        mismatches=mismatches,
        latency=lag,
        trailing=trailing,
        fault=fault,
        signals=tuple(table.formats),
        not_compared=absent,
        skipped=table.skipped,
        radix=reading.radix,
        messages=tuple(messages),
    )


def _gaps(columns: Sequence[Column], absent: Sequence[str], strict: bool) -> list[str]:
    """Why the outputs that the dump lacks keep it from passing, if they do."""
    halves = [c for c in columns if c.name in absent and set(c.signal.columns) - set(absent)]
    gaps = [f"the dump has half of {c.signal.name}: it lacks {c.name}" for c in halves]
    if strict and absent:
        gaps.append(f"--strict demands every output, and the dump lacks {', '.join(absent)}")
    return gaps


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
