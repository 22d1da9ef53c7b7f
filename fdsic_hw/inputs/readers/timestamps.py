"""Whether the segments of a SigMF recording follow one another, by their core:datetime."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import UTC, datetime
from itertools import pairwise
from typing import NamedTuple

from fdsic_hw.base.errors import InputError

_JITTER, _LATE = 1e-3, 0.1
"""Seconds by which a host's stamp is often off, and by which it can be."""
_CLOCK_ERROR = 1e-4  # between the host's clock and the radio's
_SLOWEST = 1000.0  # samples a second, for a recording that gives no rate


class _Stamp(NamedTuple):
    sample: int
    time: datetime
    step: float
    """Seconds, of its last digit."""


def check_times(segments: Iterable[tuple[int, object]], rate: float | None) -> tuple[str, ...]:
    """Refuses a sure gap, and notes a likely one. A segment is its first sample and its time."""
    notes: tuple[str, ...] = ()
    for before, after in pairwise(_stamps(segments)):
        elapsed, count = (after.time - before.time).total_seconds(), after.sample - before.sample
        if not elapsed:  # a writer may give every segment the time of the first
            continue
        due = count / rate if rate else min(max(elapsed, 0), count / _SLOWEST)
        doubt = max(before.step, after.step) + _CLOCK_ERROR * due
        gap = elapsed - due
        says = (
            f"core:datetime: the segment at sample {after.sample:,} starts {abs(gap):,.3f} s "
            f"{'after' if gap > 0 else 'before'} the end of the one before"
        )
        if abs(gap) > doubt + _LATE:
            raise InputError(
                f"{says}, so they are not one recording; save one unbroken capture, or delete that "
                "time if it is wrong"
            )
        if abs(gap) > doubt + _JITTER:
            notes = notes or (f"{says}; samples may be lost there",)
    return notes


def _stamps(segments: Iterable[tuple[int, object]]) -> Iterator[_Stamp]:
    """A time that is absent, or is not in ISO 8601, says nothing."""
    for sample, text in segments:
        with suppress(ValueError):
            time = datetime.fromisoformat(str(text).upper())
            digits = re.search(r"[.,]([0-9]{1,6})", str(text))
            step = 10.0 ** -len(digits[1]) if digits else 1.0
            yield _Stamp(sample, time.replace(tzinfo=time.tzinfo or UTC), step)
