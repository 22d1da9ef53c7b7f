"""How many transmitters and receivers a radio or a canceller has."""

from numbers import Integral
from typing import Any, NamedTuple

from fdsic_hw.base.errors import InputError

MOST_ANTENNAS = 4


class Antennas(NamedTuple):
    tx: int
    rx: int

    def __str__(self) -> str:
        return f"{self.tx} x {self.rx}"


ONE_PAIR = Antennas(1, 1)


def antennas_of(given: Any) -> Antennas:
    """From what a user wrote."""

    def is_count(item: Any) -> bool:
        whole = isinstance(item, Integral) and not isinstance(item, bool)
        return whole and 1 <= item <= MOST_ANTENNAS

    if not (isinstance(given, list | tuple) and len(given) == 2 and all(map(is_count, given))):
        raise InputError(
            f"{given!r:.60} should be [transmitters, receivers], each from 1 to {MOST_ANTENNAS}, "
            "as in [2, 2]"
        )
    return Antennas(*map(int, given))


def antenna_parameters(antennas: Antennas) -> dict[str, tuple[int, str]]:
    """Of a core's RTL, with their meanings. Both are 1 unless they are given."""
    return {
        "TRANSMITTERS": (antennas.tx, "T, each with an amplifier of its own"),
        "RECEIVERS": (antennas.rx, "R, each with taps from every transmitter"),
    }
