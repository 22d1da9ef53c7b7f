"""`mbnn-live` offers a window for each order, spaced taps, and a fold."""

from dataclasses import replace
from typing import Any

from fdsic_hw.hardware.cost.speed import estimate_speed
from fdsic_hw.inputs.fit.sizes import Size, Static
from fdsic_hw.search.structure.offers import Offer, Offered, Seen, smallest_of_the_best, worthwhile
from fdsic_hw.spec import Spec
from fdsic_hw.spec.block import MOST_ORDERS
from fdsic_hw.spec.blocks.live_layout import LAGS, MOST_FOLD, MOST_SPACING

_WORTH_SPACING_DB = 0.5  # spaced taps must gain this much on as many that are not


class LiveOffer(Offer):
    def sizes(self, static: Static, orders: int) -> list[Size]:
        """Where tx fills a part of the band, spaced taps follow a long echo with fewer weights."""
        plain = static.shrinking(orders)
        found = list(worthwhile(plain[::-1]))
        for spacing in range(2, MOST_SPACING + 1):
            for size in worthwhile(static.shrinking(orders, spacing)[::-1]):
                rivals = [other.expected_db for other in plain if other.weights <= size.weights]
                if size.expected_db >= max(rivals, default=-float("inf")) + _WORTH_SPACING_DB:
                    found.append(size)
        return found

    def generous(self, seen: Seen) -> Offered:
        """Without spacing."""
        sizes = (size for n in range(1, MOST_ORDERS + 1) for size in seen.static.shrinking(n))
        return smallest_of_the_best([self.offered(size) for size in sizes])

    def keys(self, size: Size) -> dict[str, Any]:
        return {"windows": list(map(len, size.windows[1:])), "spacing": size.windows[0].step}

    def paced(self, spec: Spec, rate: float) -> Spec:
        """With the largest fold that reaches the rate, since that shares the most multipliers; and
        the shortest lag that gives it its fastest clock, since a longer one only learns later."""
        for fold in range(MOST_FOLD, 0, -1):
            lagged = [replace(spec, layout=spec.layout.changed(lag=lag, fold=fold)) for lag in LAGS]
            fastest = max(lagged, key=lambda each: estimate_speed(each).msps)
            if estimate_speed(fastest).msps >= rate:
                break
        return fastest


OFFER = LiveOffer()
