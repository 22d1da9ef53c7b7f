"""Another simulator's output against a vector set."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from fdsic_hw.base.errors import InputError, located, suggest
from fdsic_hw.base.reading import check_file
from fdsic_hw.spec import Role
from fdsic_hw.verification.dumps.samples import Dump
from fdsic_hw.verification.dumps.tally import Tally, compare
from fdsic_hw.verification.dumps.titles import Naming
from fdsic_hw.verification.dumps.words import RADIXES
from fdsic_hw.verification.vectors.contents import Column
from fdsic_hw.verification.vectors.contents import columns as set_columns
from fdsic_hw.verification.vectors.read import read_set

_MAX_DUMP_BYTES = 1 << 40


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
    block: str = ""
    """The form or the unit that the set is for, such as "mbnn-ftrl-streaming"."""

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
    sample of the outputs in the dump matches, and no output lacks a part or an antenna. `strict`
    also demands every output, and no rows but the samples and the given `latency`.
    """
    if radix is not None and radix not in RADIXES:
        raise InputError(f'radix: "{radix}" is unknown; {suggest(radix, RADIXES)}')
    if latency is not None and latency < 0:
        raise InputError(f"latency: {latency} should be at least 0")
    opened = read_set(Path(vectors))
    outputs = list(set_columns(opened.spec, (Role.OUTPUT,)))
    others = {c.name for c in set_columns(opened.spec, (Role.INPUT, Role.STATE, Role.INTERNAL))}
    naming = Naming({c.name: c.format for c in outputs}, others, columns)
    check_file(Path(dump), _MAX_DUMP_BYTES)
    with located(str(dump)):
        table = Dump(Path(dump), naming, radix)
    expected = np.stack([opened.codes(name) for name in table.formats], axis=1)
    with located(str(dump)):
        tally, radix = compare(table, expected, radix, latency)

    absent = tuple(c.name for c in outputs if c.name not in table.formats)
    fault, messages = tally.diagnosis()
    for kind, causes in {
        "missing": _missing(tally, len(expected)),
        "partial": _partial(outputs, absent, strict),
        "surplus": _surplus(tally, latency, strict),
    }.items():
        for cause in causes:
            fault = fault or kind
            messages.append(cause)
    if table.doubt and fault in ("gross", "missing"):
        messages.append(table.doubt)
    return CheckResult(
        passed=fault is None,
        compared=tally.compared,
        mismatches=tally.mismatches,
        latency=tally.lag,
        trailing=tally.trailing,
        fault=fault,
        signals=tuple(table.formats),
        not_compared=absent,
        skipped=table.text.skipped,
        radix=radix,
        messages=tuple(messages),
        block=opened.spec.block.name,
    )


def _missing(tally: Tally, samples: int) -> Iterator[str]:
    if tally.compared < samples:
        where = f", the first {-tally.lag:,} among them" if tally.lag < 0 else ""
        yield f"the dump lacks {samples - tally.compared:,} of the samples{where}"


def _partial(outputs: Sequence[Column], absent: Sequence[str], strict: bool) -> Iterator[str]:
    for column in outputs:
        if column.name in absent and set(column.signal.columns) - set(absent):
            share = "only some" if column.signal.words_apart else "half"
            yield f"the dump has {share} of {column.signal.name}: it lacks {column.name}"
    if strict and absent:
        yield f"--strict demands every output, and the dump lacks {', '.join(absent)}"


def _surplus(tally: Tally, latency: int | None, strict: bool) -> Iterator[str]:
    leading = max(tally.lag, 0) if latency is None else 0
    way_out = f"; if the first are the core's latency, give --latency {leading}" if leading else ""
    rows = f"{leading:,} before the first sample and {tally.trailing:,} after the last{way_out}"
    if strict and (leading or tally.trailing):
        yield f"--strict allows no surplus rows, and the dump has {rows}"
    elif tally.stray:
        yield (
            f"line {tally.stray} may part two runs, so give each a file of its own: the surplus "
            f"rows are {rows}"
        )
