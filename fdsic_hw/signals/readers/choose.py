"""Which signal of a file is tx, and which is rx."""

import re
from pathlib import Path
from typing import NamedTuple

from fdsic_hw.arrays import Samples
from fdsic_hw.errors import InputError, suggest

_WORDS = {
    "tx": {"tx", "x", "transmit", "transmitted", "input", "in"},
    "rx": {"rx", "y", "receive", "received", "output", "out", "residual"},
}


class Location(NamedTuple):
    """A file, and perhaps the name of a signal in it."""

    path: Path
    name: str | None = None

    @classmethod
    def parse(cls, text: str) -> "Location":
        """`FILE` or `FILE:NAME`. A file that has a colon in its own name is taken whole."""
        file, colon, name = text.rpartition(":")
        if colon and not _exists(text) and _exists(file):
            return cls(Path(file), name)
        return cls(Path(text))


def choose(signals: dict[str, Samples], location: Location, role: str) -> str:
    """The name that the user gave, or else the only one that fits `role`."""
    if location.name is not None:
        named = [name for name in signals if name == location.name]
        named = named or [name for name in signals if name.lower() == location.name.lower()]
        if len(named) != 1:
            way_out = suggest(location.name, signals)
            raise InputError(f'{location.path}: has no signal "{location.name}"; {way_out}')
        return named[0]
    fitting = [name for name in signals if len(signals) == 1 or _words(name) & _WORDS[role]]
    if len(fitting) != 1:
        raise InputError(
            f"{location.path}: cannot tell which signal is {role} among {', '.join(signals)}; "
            f"name it with --{role} FILE:NAME"
        )
    return fitting[0]


def _words(name: str) -> set[str]:
    return {word.lower() for word in re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", name)}


def _exists(text: str) -> bool:
    try:
        return bool(text) and Path(text).exists()
    except (OSError, ValueError):
        return False
