"""The keys that `mbnn-live` adds to a spec: the taps of each order, its lag, and its fold."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any, Self, cast

from pydantic import Field, ValidationInfo, field_serializer, field_validator

from fdsic_hw.base.errors import InputError
from fdsic_hw.spec.block import MOST_ORDERS, Settings, Shape
from fdsic_hw.spec.canceller import AUTO

LAGS = range(4, 33)
MOST_FOLD = 16
MOST_SPACING = 4
# Of orders 3, 5, 7 and 9. The higher an order, the nearer to the strongest path it fades.
_USUAL_COUNTS = (5, 3, 3, 3)

Window = int | tuple[int, int]
"""A count of taps that is still to be placed, or the first tap and the last."""


class LiveLayout(Settings):
    windows: tuple[Window, ...] | None = Field(  # None is "auto"
        None, description="of orders 3, 5, ...: each a count of taps, or [first, last]"
    )
    lag: int = Field(
        12,
        ge=LAGS[0],
        le=LAGS[-1],
        description=f"L, {LAGS[0]} to {LAGS[-1]}: samples from a residual to its update",
    )
    fold: int = Field(
        1, ge=1, le=MOST_FOLD, description=f"F, 1 to {MOST_FOLD}: clocks a sample; changes no bit"
    )
    spacing: int = Field(
        1, ge=1, le=MOST_SPACING, description=f"D, 1 to {MOST_SPACING}: order 1 has every D-th tap"
    )

    @field_validator("windows", mode="plain")
    @classmethod
    def _parsed(cls, given: Any, info: ValidationInfo) -> tuple[Window, ...] | None:
        if isinstance(given, str) and given == AUTO:
            return None
        shape = cast(Shape, info.context)
        orders = range(3, shape.order + 1, 2)
        if not isinstance(given, list | tuple):
            raise InputError(
                f'{given!r:.60} should be "auto", or a list with a window for each order from 3, '
                "as in [5, 3] or [[2, 6], [3, 5]]"
            )
        if len(given) != len(orders):
            raise InputError(
                f"has {len(given)} window(s), but order {shape.order} needs {len(orders)}, one for "
                'each order from 3; order 1 has all the taps. Give that many, or "auto"'
            )
        return tuple(_window(each, shape.taps, p) for each, p in zip(given, orders, strict=True))

    @field_serializer("windows")
    def _written(self, windows: tuple[Window, ...] | None) -> Any:
        return AUTO if windows is None else windows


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


@dataclass(frozen=True)
class LiveShape(Shape):
    layout: LiveLayout

    @classmethod
    def of(cls, shape: Shape) -> Self:
        assert isinstance(shape, cls)
        return shape

    @property
    def windows(self) -> tuple[range, ...]:
        """The taps of each order. A window that is not placed starts at tap 0. All are cut to fit,
        since the probe looks at a spec with fewer taps than it has."""
        found = [range(0, self.taps, self.spacing)]
        for window in (self.layout.windows or _USUAL_COUNTS)[: self.orders - 1]:
            first, last = (0, window - 1) if isinstance(window, int) else window
            found.append(range(min(first, self.taps - 1), min(last + 1, self.taps)))
        return tuple(found)

    @property
    def edges(self) -> tuple[tuple[int, int], ...]:
        """Each window's start and stop. The length is fixed, so one kernel serves every order."""
        unused = ((0, 0),) * (MOST_ORDERS - self.orders)
        return (*((window.start, window.stop) for window in self.windows), *unused)

    @property
    def sensed(self) -> tuple[int, int]:
        """The start and stop of the weights of order 1 whose taps span the highest order's."""
        linear, highest = self.windows[0], self.windows[-1]
        return highest[0] // self.spacing, min(-(-highest[-1] // self.spacing) + 1, len(linear))

    @property
    def spacing(self) -> int:
        return self.layout.spacing

    @property
    def lag(self) -> int:
        return self.layout.lag

    def is_placed(self, k: int) -> bool:
        """Whether the taps of order 2k + 1 are settled, for k from 1."""
        return self.layout.windows is not None and not isinstance(self.layout.windows[k - 1], int)

    def placed(self, starts: Sequence[int] = ()) -> LiveLayout:
        pairs = zip(starts or [window.start for window in self.windows], self.windows, strict=True)
        ends = tuple((start, start + len(window) - 1) for start, window in pairs)
        return self.layout.changed(windows=ends[1:])

    def parameters(self) -> dict[str, tuple[int, str]]:
        found = super().parameters()
        for p, (start, stop) in zip(count(3, 2), self.edges[1:]):
            found[f"START_{p}"] = start, f"the first tap of order {p}"
            found[f"TAPS_{p}"] = stop - start, f"how many taps order {p} has"
        return found | {
            "SPACING": (self.spacing, "D: order 1 has every D-th tap"),
            "LAG": (self.lag, "L, samples from a residual to its update"),
            "FOLD": (self.layout.fold, "F, clocks a sample"),
        }

    def described(self, placed: bool) -> str:
        taps = ", ".join(f"{window[0]}-{window[-1]}" for window in self.windows)
        taps = taps if placed else " + ".join(str(len(window)) for window in self.windows)
        taps += f", spacing {self.spacing}" * (self.spacing > 1)
        return f"{super().described(placed)}, taps {taps}, lag {self.lag}, fold {self.layout.fold}"
