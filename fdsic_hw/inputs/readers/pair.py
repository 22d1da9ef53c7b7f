"""tx and rx, from what the user wrote after --tx and --rx."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from fdsic_hw.base.arrays import Samples
from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.readers import read_signals
from fdsic_hw.inputs.readers.choose import choose, choose_part, load, locations
from fdsic_hw.inputs.readers.stored import Arrays, Stored, check_rates, join


class _Source(NamedTuple):
    path: Path
    name: str
    signal: Stored

    def __str__(self) -> str:
        return f"{self.path}:{self.name}"

    def is_same(self, other: "_Source") -> bool:
        alike = self.name == other.name or self.signal is other.signal
        return alike and self.path.samefile(other.path)


def read_pair(tx: str, rx: str) -> tuple[tuple[Samples, Samples], tuple[str, str]]:
    """The two signals, and their names for a summary."""
    listed = cache(read_signals)
    sent, received = _sources(tx, "tx", listed), _sources(rx, "rx", listed)
    places = [",".join(map(str, sources)) for sources in (sent, received)]
    signals = [_joined(sources) for sources in (sent, received)]
    check_rates(tx=(places[0], signals[0]), rx=(places[1], signals[1]))
    samples = load(signals[0], places[0]), load(signals[1], places[1])
    for source in (source for source in sent if any(map(source.is_same, received))):
        raise InputError(
            f"{source.path}: {source.name} cannot be both tx and rx; give --tx FILE and --rx FILE"
        )
    return samples, (_short_name(sent), _short_name(received))


def _sources(text: str, role: str, listed: Callable[[Path], Arrays]) -> list[_Source]:
    """One for a signal, or two for its I and its Q."""
    places = locations(text)
    if len(places) == 1:
        return [_Source(place.path, *choose(listed(place.path), place, role)) for place in places]
    return [_Source(place.path, *choose_part(listed(place.path), place)) for place in places]


def _joined(sources: list[_Source]) -> Stored:
    if len(sources) == 1:
        return sources[0].signal
    i, q = sources
    if i.is_same(q):
        raise InputError(f"{i.path}: {i.name} cannot be both I and Q; name two real vectors")
    check_rates(I=(str(i), i.signal), Q=(str(q), q.signal))
    return join(i.signal, q.signal)


def _short_name(sources: list[_Source]) -> str:
    return ",".join(f"{source.path.name}:{source.name}" for source in sources)
