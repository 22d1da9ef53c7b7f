"""The layout of a pipeline: the taps that each order has, its update delay, and its fold."""

from typing import Any, NamedTuple

from fdsic_hw.base.errors import InputError

MOST_ORDERS = 5
LAGS = range(4, 33)
MOST_FOLD = 16
MOST_SPACING = 4
# Of orders 3, 5, 7 and 9. The higher an order, the nearer to the strongest path it fades.
_USUAL_COUNTS = (5, 3, 3, 3)

Window = int | tuple[int, int]
"""A count of taps that is still to be placed, or the first tap and the last."""


class Layout(NamedTuple):
    windows: tuple[Window, ...] | None = None  # of orders 3, 5, ...; None is "auto"
    lag: int = 12
    fold: int = 1
    spacing: int = 1  # of the taps of order 1

    def is_placed(self, k: int) -> bool:
        """Whether the taps of order 2k + 1 are settled, for k from 1."""
        return self.windows is not None and not isinstance(self.windows[k - 1], int)

    def taps_of(self, taps: int, orders: int) -> tuple[range, ...]:
        """For each order. A window that is not placed starts at tap 0. All are cut to fit, since
        the probe looks at a spec with fewer taps than it has."""
        found = [range(0, taps, self.spacing)]
        for window in (self.windows or _USUAL_COUNTS)[: orders - 1]:
            first, last = (0, window - 1) if isinstance(window, int) else window
            found.append(range(min(first, taps - 1), min(last + 1, taps)))
        return tuple(found)


def parse_windows(given: Any, taps: int, order: int) -> tuple[Window, ...]:
    orders = range(3, order + 1, 2)
    if not isinstance(given, list | tuple):
        raise InputError(
            f'{given!r:.60} should be "auto", or a list with a window for each order from 3, '
            "as in [5, 3] or [[2, 6], [3, 5]]"
        )
    if len(given) != len(orders):
        raise InputError(
            f"has {len(given)} window(s), but order {order} needs {len(orders)}, one for each "
            'order from 3; order 1 has all the taps. Give that many, or "auto"'
        )
    return tuple(_window(window, taps, p) for window, p in zip(given, orders, strict=True))


def _window(given: Any, taps: int, order: int) -> Window:
    if type(given) is int and 1 <= given <= taps:
        return given
    if isinstance(given, list | tuple) and [type(end) for end in given] == [int, int]:
        first, last = given
        if 0 <= first <= last < taps:
            return first, last
    raise InputError(
        f"{given!r:.60} is no window for order {order}; with {taps} tap(s), give a count from 1 to "
        f"{taps}, or [first, last] from 0 to {taps - 1}"
    )
