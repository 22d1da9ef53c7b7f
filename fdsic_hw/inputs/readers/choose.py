"""Which signal of a file is tx, and which is rx."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Samples
from fdsic_hw.base.errors import InputError, located, suggest
from fdsic_hw.inputs.readers.antennas import Chosen, columns_of, family
from fdsic_hw.inputs.readers.faults import within
from fdsic_hw.inputs.readers.naming import NOISE, is_noise, plain_roles, role_of
from fdsic_hw.inputs.readers.raw import type_in
from fdsic_hw.inputs.readers.stored import MAX_SAMPLES, Arrays, Stored, join

_AXIS = re.compile(r"(?:t|n|time|index|sample|seconds?|column 1)(?:[\W_].*)?", re.IGNORECASE)
_MOST_LISTED, _LONGEST_TITLE = 20, 200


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

    @property
    def raw_type(self) -> str | None:
        """All of the name that `read_signals` needs."""
        return type_in(self.name)


def locations(text: str) -> list[Location]:
    """One location, or those of I and Q in `FILE,FILE`, where each may have a `:NAME`."""
    for comma in [] if _exists(text) else re.finditer(",", text):
        i, q = Location.parse(text[: comma.start()]), Location.parse(text[comma.end() :])
        # In FILE:a.i,a.q the second part is no file.
        is_file = q.path.suffix or q.raw_type
        if is_file and _exists(str(i.path)) and (i.name is None or _exists(str(q.path))):
            return [i, q]
    return [Location.parse(text)]


def choose(signals: Arrays, location: Location, role: str) -> Chosen:
    """The signal that the user named, or else the only one that fits `role`. A matrix, or signals
    that are numbered, give one for each antenna."""
    with located(str(location.path)):
        if location.name is not None:
            try:
                return [_named(signals, location.name)]
            except InputError:
                if columns := columns_of(signals, location.name):
                    return columns
                raise
        matrices = {name.rpartition(".")[0] for name in signals if role_of(name) == role}
        if len(matrices) == 1 and role_of(matrix := matrices.pop()) == role:
            columns = columns_of(signals, matrix)
            if len(columns) > 1:
                return columns
        candidates = {name: s for name, s in signals.items() if s.is_complex}
        if not candidates:
            raise InputError(
                f"has no complex signal, only {_listed(signals)}; name I and Q with --{role} "
                f"FILE:I,Q, or a real signal with --{role} FILE:NAME"
            )
        distinct = {id(signal): name for name, signal in reversed(candidates.items())}
        fitting = [name for name in distinct.values() if role_of(name) == role]
        if role == NOISE:
            fitting = list(filter(is_noise, distinct.values()))
        elif len(fitting) > 1:  # as with rx and rx_noise
            fitting = [name for name in fitting if not is_noise(name)]
        # The only complex signal will do, unless it is the other one and this one is real.
        if len(distinct) == 1 and not fitting:
            (only,) = distinct.values()
            rivals = {name: s for name, s in signals.items() if role_of(name) == role}
            if role_of(only) and role_of(only) in plain_roles(only) and rivals:
                candidates |= rivals
            else:
                fitting = [only]
        if len(fitting) != 1 and not (fitting := family(fitting)):
            raise InputError(
                f"cannot tell which signal is {role} among {_listed(candidates)}; "
                f"name it with --{role} FILE:NAME, once for each antenna"
            )
        return [(name, signals[name]) for name in fitting]


def choose_part(signals: Arrays, location: Location) -> tuple[str, Stored]:
    """The real vector that is I or Q: the one named, or else the only one that is not time."""
    with located(str(location.path)):
        if location.name is not None:
            fitting = dict([_named(signals, location.name)])
        else:
            fitting = {n: s for n, s in signals.items() if not (_AXIS.fullmatch(n) or s.piece_of)}
        if len(fitting) != 1 or any(signal.is_complex for signal in fitting.values()):
            raise InputError(
                f"has {_listed(signals)}, and I or Q is one real vector; name it as in "
                "FILE:NAME,FILE:NAME"
            )
        return fitting.popitem()


def load(signal: Stored, place: str) -> Samples:
    with within(place):
        if signal.shape[0] > MAX_SAMPLES:
            raise InputError(f"has {signal.shape[0]:,} samples; the limit is {MAX_SAMPLES:,}")
        with np.errstate(all="ignore"):  # NaN is refused later, with its row
            return signal.load()


def _named(signals: Arrays, wanted: str) -> tuple[str, Stored]:
    found = [name for name in signals if name == wanted]
    found = found or [name for name in signals if name.lower() == wanted.strip().lower()]
    # A probe may be named without its hierarchy and its range.
    leaf = re.compile(rf"(?:.*[/|])?{re.escape(wanted.strip())}(?:\[[0-9:.]+\])?", re.IGNORECASE)
    found = found or [name for name in signals if leaf.fullmatch(name)]
    if not wanted.strip().endswith("]"):
        found = list(dict.fromkeys(signals[name].piece_of or name for name in found))
    if len(found) == 1:
        return found[0], signals[found[0]]
    if found:
        rivals = _listed({name: signals[name] for name in found}, _LONGEST_TITLE)
        raise InputError(f'"{wanted}" may be any of {rivals}; give one of those in full')
    if wanted.count(",") != 1:
        raise InputError(f'has no signal "{wanted}"; {suggest(wanted, signals)}')
    (i_name, i), (q_name, q) = (_named(signals, part) for part in wanted.split(","))
    if i.is_complex or q.is_complex or i_name == q_name:
        raise InputError(f'"{wanted}" should name two real columns, I and then Q')
    return f"{i_name},{q_name}", join(i, q)


def _listed(signals: Arrays, letters: int = 40) -> str:
    names = [" ".join(name.split())[:letters] for name in signals]
    return ", ".join(names[:_MOST_LISTED]) + ", ..." * (len(names) > _MOST_LISTED)


def _exists(text: str) -> bool:
    try:
        return bool(text) and Path(text).exists()
    except (OSError, ValueError):
        return False
