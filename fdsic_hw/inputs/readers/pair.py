"""tx and rx, from what the user wrote after --tx and --rx."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from fdsic_hw.base.arrays import Samples
from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.readers import read_signals
from fdsic_hw.inputs.readers.choose import choose, choose_part, load, locations
from fdsic_hw.inputs.readers.naming import NOISE, is_noise
from fdsic_hw.inputs.readers.stored import Arrays, Stored, check_rates, join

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


class Recorded(NamedTuple):
    signals: tuple[Samples, Samples]
    names: tuple[str, str]  # for a summary
    noise: tuple[Samples, str] | None  # with its name
    rate: float | None
    notes: tuple[str, ...]


def read_pair(tx: str, rx: str, noise: str | None = None) -> Recorded:
    """Without `noise`, the file of rx may hold a recording of it under a name that says so."""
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
    notes = [f"{s.path.name}: {text}" for s in sent + received for text in s.signal.notes]
    quiet = None
    if noise is not None:
        sources = _sources(noise, NOISE, listed)
        for source in (source for source in sources if any(map(source.is_same, sent + received))):
            raise InputError(
                f"{source.path}: {source.name} cannot be the noise too; give --noise a recording "
                "of rx with the transmitter off"
            )
        place, signal = ",".join(map(str, sources)), _joined(sources)
        check_rates(noise=(place, signal), rx=(places[1], signals[1]))
        quiet = load(signal, place), _short_name(sources)
    else:
        # A flaw in a signal that nobody asked for does no harm.
        with suppress(InputError):
            quiet = _noise_beside(received[0], sent + received, listed)
    names, rate = (_short_name(sent), _short_name(received)), signals[1].rate or signals[0].rate
    return Recorded(samples, names, quiet, rate, tuple(dict.fromkeys(notes)))


def _noise_beside(rx: _Source, taken: list[_Source], listed: _Listed) -> tuple[Samples, str] | None:
    """In the struct or group of rx, or else the only one in its file."""
    signals = listed(rx.path, rx.raw_type)
    found = [
        rx._replace(name=n, signal=s) for n, s in signals.items() if s.is_complex and is_noise(n)
    ]
    found = [each for each in found if not any(map(each.is_same, taken))]
    scope = rx.name.rpartition(".")[0]
    found = [each for each in found if each.name.rpartition(".")[0] == scope] or found
    return (load(found[0].signal, str(found[0])), _short_name(found)) if len(found) == 1 else None


def _sources(text: str, role: str, listed: _Listed) -> list[_Source]:
    """One for a signal, or two for its I and its Q."""
    places = locations(text)
    pick = partial(choose, role=role) if len(places) == 1 else choose_part
    return [_Source(p.path, *pick(listed(p.path, p.raw_type), p), p.raw_type) for p in places]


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
