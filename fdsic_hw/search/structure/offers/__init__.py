"""What each canceller offers to `design`. One with keys of its own has an `OFFER` here."""

from collections.abc import Iterator, Sequence
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import Any, cast

from fdsic_hw.inputs.fit.sizes import Size, Static
from fdsic_hw.spec import Spec

_WORTH_DB = 0.04  # a larger size must gain this much


class Offer:
    """That of a canceller whose orders all have the same taps, and whose speed is fixed."""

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


def worthwhile(growing: Sequence[Size]) -> Iterator[Size]:
    best = -float("inf")
    for size in growing:
        if size.expected_db >= best + _WORTH_DB:
            best = size.expected_db
            yield size
