"""What each canceller offers to `design`. One with keys of its own has an `OFFER` here."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from importlib import import_module
from importlib.util import find_spec
from typing import Any, NamedTuple, TypeVar, cast

from fdsic_hw.inputs.fit.sizes import Size, Static
from fdsic_hw.inputs.recording import Recording
from fdsic_hw.spec import Spec
from fdsic_hw.spec.block import MAX_TAPS, MOST_ORDERS

_WORTH_DB = 0.04  # a larger size must gain this much
_GENEROUS_DB = 0.15


@dataclass(frozen=True)
class Seen:
    """What a search may know of its input."""

    recording: Recording

    @cached_property
    def static(self) -> Static:
        """Only of one pair of antennas."""
        return Static(self.recording, MAX_TAPS)


class Offered(NamedTuple):
    keys: dict[str, Any]  # of a spec
    expected_db: float  # from a static fit
    weights: int


class Offer:
    """That of a canceller whose orders all have the same taps, and whose speed is fixed."""

    def structures(self, seen: Seen, linear: bool) -> list[Offered]:
        """Every order keeps its own sizes, since a scenario with a stronger tx may need an order
        that the input does not."""
        counts = range(1, 2 if linear else MOST_ORDERS + 1)
        return [self.offered(size) for n in counts for size in self.sizes(seen.static, n)]

    def generous(self, seen: Seen) -> Offered:
        """The smallest that is about as good as any."""
        return smallest_of_the_best(self.structures(seen, linear=False))

    def offered(self, size: Size) -> Offered:
        linear = size.windows[0]
        keys = {"taps": linear[-1] - linear[0] + 1, "order": 2 * len(size.windows) - 1}
        return Offered(keys | self.keys(size), size.expected_db, size.weights)

    def sizes(self, static: Static, orders: int) -> list[Size]:
        """Those that are worth a trial."""
        spans = dict.fromkeys(size.windows[0] for size in static.shrinking(orders)[::-1])
        return list(worthwhile([static.size([span] * orders) for span in spans]))

    def keys(self, size: Size) -> dict[str, Any]:
        """What gives a spec that size, beside its taps and its order."""
        return {}

    def paced(self, spec: Spec, rate: float) -> Spec:
        """The cheapest way to reach so many MS/s, or else the fastest. It needs the same words."""
        return spec


@cache
def offer_of(module: str) -> Offer:
    name = f"{__name__}.{module}"
    return cast(Offer, import_module(name).OFFER) if find_spec(name) else Offer()


def smallest_of_the_best(offers: Sequence[Offered]) -> Offered:
    enough = max(each.expected_db for each in offers) - _GENEROUS_DB
    return min((each for each in offers if each.expected_db >= enough), key=lambda o: o.weights)


Sized = TypeVar("Sized", Size, Offered)


def worthwhile(growing: Sequence[Sized]) -> Iterator[Sized]:
    best = -float("inf")
    for size in growing:
        if size.expected_db >= best + _WORTH_DB:
            best = size.expected_db
            yield size
