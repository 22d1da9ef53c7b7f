"""Which signal of a file is tx, and which is rx."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fdsic_hw.arrays import Samples
from fdsic_hw.errors import InputError, located, suggest
from fdsic_hw.signals.readers.stored import MAX_SAMPLES, Arrays, Stored, join

_WORDS = {
    "tx": {"tx", "x", "transmit", "transmitted", "input", "in"},
    "rx": {"rx", "y", "receive", "received", "output", "out", "residual"},
}
_MOST_LISTED = 20


class Location(NamedTuple):
    """A file, and perhaps the name of a signal in it."""

    path: Path
    name: str | None = None

    @classmethod
    def parse(cls, text: str) -> "Location":
        """`FILE` or `FILE:NAME`. A file that has a colon in its own name is taken whole."""
        for colon in reversed([match.start() for match in re.finditer(":", text)]):
            if not _exists(text) and _exists(text[:colon]):
                return cls(Path(text[:colon]), text[colon + 1 :])
        return cls(Path(text))


def choose(signals: Arrays, location: Location, role: str) -> tuple[str, Stored]:
    """The signal that the user named, or else the only one that fits `role`."""
    with located(str(location.path)):
        if location.name is not None:
            return _named(signals, location.name)
        candidates = {name: s for name, s in signals.items() if s.is_complex}
        if not candidates:
            raise InputError(
                f"has no complex signal, only {_listed(signals)}; name I and Q with --{role} "
                f"FILE:I,Q, or a real signal with --{role} FILE:NAME"
            )
        distinct = {id(signal): name for name, signal in reversed(candidates.items())}
        fitting = [name for name in distinct.values() if len(distinct) == 1 or _fits(name, role)]
        if len(fitting) != 1:
            raise InputError(
                f"cannot tell which signal is {role} among {_listed(candidates)}; "
                f"name it with --{role} FILE:NAME"
            )
        return fitting[0], signals[fitting[0]]


def load(signal: Stored, place: str) -> Samples:
    with located(place):
        if signal.shape[0] > MAX_SAMPLES:
            raise InputError(f"has {signal.shape[0]:,} samples; the limit is {MAX_SAMPLES:,}")
        with np.errstate(all="ignore"):  # NaN is refused later, with its row
            return np.require(signal.load(), np.complex128, ["C", "E", "W"])


def _named(signals: Arrays, wanted: str) -> tuple[str, Stored]:
    found = [name for name in signals if name == wanted]
    found = found or [name for name in signals if name.lower() == wanted.strip().lower()]
    if len(found) == 1:
        return found[0], signals[found[0]]
    if wanted.count(",") != 1:
        raise InputError(f'has no signal "{wanted}"; {suggest(wanted, signals)}')
    (i_name, i), (q_name, q) = (_named(signals, part) for part in wanted.split(","))
    if i.is_complex or q.is_complex or i_name == q_name:
        raise InputError(f'"{wanted}" should name two real columns, I and then Q')
    return f"{i_name},{q_name}", join(i, q)


def _fits(name: str, role: str) -> bool:
    """The innermost telling part decides: in `rx_test.tx`, that is `tx`."""
    for part in reversed(name.split(".")):
        words = {word.lower() for word in re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", part)}
        # "tx" and "rx" outrank the vaguer words, as in tx_out.
        roles = {r for r in _WORDS if part.lower().startswith(r) or r in words}
        if roles := roles or {r for r in _WORDS if words & _WORDS[r]}:
            return roles == {role}
    return False


def _listed(signals: Arrays) -> str:
    names = [" ".join(name.split())[:40] for name in signals]
    return ", ".join(names[:_MOST_LISTED]) + ", ..." * (len(names) > _MOST_LISTED)


def _exists(text: str) -> bool:
    try:
        return bool(text) and Path(text).exists()
    except (OSError, ValueError):
        return False
