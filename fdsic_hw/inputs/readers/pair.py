"""tx and rx, from what the user wrote after --tx and --rx."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from fdsic_hw.base.arrays import Samples
from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.readers import read_signals
from fdsic_hw.inputs.readers.antennas import Chosen, channels_of, family
from fdsic_hw.inputs.readers.choose import Location, choose, choose_part, load, locations
from fdsic_hw.inputs.readers.naming import NOISE, is_noise, role_of
from fdsic_hw.inputs.readers.stored import Arrays, Stored, check_rates, join
from fdsic_hw.spec.antennas import MOST_ANTENNAS

_Listed = Callable[[Path, str | None], Arrays]


class _Source(NamedTuple):
    path: Path
    name: str
    signal: Stored
    raw_type: str | None

    def __str__(self) -> str:
        return f"{self.path}:{self.name}"

    def is_same(self, other: "_Source") -> bool:
        alike = self.name == other.name or self.signal is other.signal
        return alike and self.path.samefile(other.path)


_Antenna = list[_Source]
"""One for a signal, or two for its I and its Q."""
Loaded = list[tuple[Samples, str]]
"""The signal of each antenna, with its name for a summary."""


class Recorded(NamedTuple):
    tx: Loaded
    rx: Loaded
    noise: Loaded
    first_places: tuple[str, str]  # of the first tx and rx, as the user would give them
    rate: float | None
    notes: tuple[str, ...]


def read_pair(tx: Sequence[str], rx: Sequence[str], noise: Sequence[str] = ()) -> Recorded:
    """Without `noise`, the file of rx may hold a recording of it under a name that says so."""
    listed = cache(read_signals)
    sent, received = _antennas(tx, "tx", rx, listed), _antennas(rx, "rx", tx, listed)
    sources = [[source for each in side for source in each] for side in (sent, received)]
    taken, first = sources[0] + sources[1], (_place(received[0]), _joined(received[0]))
    for role, side in (("tx", sent), ("another rx", received[1:])):
        for each in side:
            check_rates(**{role: (_place(each), _joined(each))}, rx=first)
    signals = _loaded(sent), _loaded(received)
    for source in (source for source in sources[0] if any(map(source.is_same, sources[1]))):
        raise InputError(
            f"{source.path}: {source.name} cannot be both tx and rx; give --tx FILE and --rx FILE"
        )
    notes = [f"{s.path.name}: {text}" for s in taken for text in s.signal.notes]
    quiet: Loaded = []
    if noise:
        found = _antennas(noise, NOISE, [*tx, *rx], listed)
        for source in (s for each in found for s in each if any(map(s.is_same, taken))):
            raise InputError(
                f"{source.path}: {source.name} cannot be the noise too; give --noise a recording "
                "of rx with the transmitter off"
            )
        for each in found:
            check_rates(noise=(_place(each), _joined(each)), rx=first)
        quiet = _loaded(found)
    else:
        # A flaw in a signal that nobody asked for does no harm.
        with suppress(InputError):
            quiet = _loaded(_noise_beside(received[0][0], taken, listed))
    rate, places = first[1].rate or _joined(sent[0]).rate, (_place(sent[0]), first[0])
    return Recorded(*signals, quiet, places, rate, tuple(dict.fromkeys(notes)))


def _noise_beside(rx: _Source, taken: list[_Source], listed: _Listed) -> list[_Antenna]:
    """In the struct or group of rx, or else the only one in its file."""
    signals = listed(rx.path, rx.raw_type)
    found = [
        rx._replace(name=n, signal=s) for n, s in signals.items() if s.is_complex and is_noise(n)
    ]
    found = [each for each in found if not any(map(each.is_same, taken))]
    scope = rx.name.rpartition(".")[0]
    found = [each for each in found if each.name.rpartition(".")[0] == scope] or found
    names = {each.name: each for each in found}
    return [found] if len(found) == 1 else [[names[name]] for name in family(names)]


def _antennas(
    texts: Sequence[str], role: str, others: Sequence[str], listed: _Listed
) -> list[_Antenna]:
    """`others` are the places of the other signals."""
    found: list[_Antenna] = []
    for places in map(locations, texts):
        if len(places) > 1:
            parts = ((p, choose_part(listed(p.path, p.raw_type), p)) for p in places)
            found.append([_Source(p.path, *part, p.raw_type) for p, part in parts])
            continue
        [place] = places
        signals = listed(place.path, place.raw_type)
        chosen = _whole_file(place, role, others, listed) or choose(signals, place, role)
        found += [[_Source(place.path, *each, place.raw_type)] for each in chosen]
    if not 1 <= len(found) <= MOST_ANTENNAS:
        raise InputError(
            f"{', '.join(texts) or role}: {len(found)} signals are {role}, and a capture has 1 to "
            f"{MOST_ANTENNAS}; name each with --{role} FILE:NAME"
        )
    return found


def _whole_file(place: Location, role: str, others: Sequence[str], listed: _Listed) -> Chosen:
    """The channels of a file that serves this role alone. Two are tx and rx, unless the file is
    named for its role, or the other files have only channels too."""
    channels = [] if place.name else channels_of(listed(place.path, place.raw_type))
    rivals = [each for text in others for each in locations(text)] if channels else []
    if any(each.path.exists() and each.path.samefile(place.path) for each in rivals):
        return []
    if len(channels) > 2 or role == NOISE or role_of(place.path.name.partition(".")[0]) == role:
        return channels
    alike = all(not r.name and channels_of(listed(r.path, r.raw_type)) for r in rivals)
    return channels if alike else []


def _loaded(antennas: list[_Antenna]) -> Loaded:
    return [(load(_joined(each), _place(each)), _short_name(each)) for each in antennas]


def _place(sources: _Antenna) -> str:
    return ",".join(map(str, sources))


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
