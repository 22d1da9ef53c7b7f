"""The structures that are worth a trial, each with its estimated area and speed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from fdsic_hw.hardware.cost.area import Estimate, device_cost, estimate
from fdsic_hw.hardware.cost.speed import Speed, estimate_speed
from fdsic_hw.hardware.cost.wrapped import wrapped_estimate
from fdsic_hw.inputs.fit.sizes import Size, Static
from fdsic_hw.search.structure.request import Request
from fdsic_hw.search.words.moves import resized
from fdsic_hw.search.words.worker import with_formats
from fdsic_hw.spec import Form, Spec
from fdsic_hw.spec.layout import LAGS, MOST_FOLD, MOST_ORDERS, MOST_SPACING

_WORTH_DB = 0.04  # a larger size must gain this much
_WORTH_SPACING_DB = 0.5  # spaced taps must gain this much on as many that are not
_LEAN = 0.75  # of a preset's word lengths; the search for them seldom keeps more

Pace = Mapping[str, float]
"""For a form: its routed speed as a share of the estimate, once one has missed the rate."""


class Candidate(NamedTuple):
    spec: Spec
    static_db: float
    area: Estimate  # of the core, with words as short as they are likely to get
    cost: float
    speed: Speed
    shortages: list[str]  # with the wrapper


def structures(request: Request, static: Static) -> list[tuple[Spec, float]]:
    """Each spec, with the static figure of its size. Every order keeps its own sizes, since a
    scenario with a stronger tx may need an order that the input does not."""
    found = []
    for orders in range(1, MOST_ORDERS + 1):
        windowed = static.shrinking(orders)[::-1]
        spans = dict.fromkeys(size.windows[0] for size in windowed)
        whole = [static.size([span] * orders) for span in spans]
        for form in request.forms:
            if orders == 1 or not form.block.linear:
                sizes = list(_worthwhile(windowed if form.block.laid_out else whole))
                sizes += _spaced(static, orders) if form.block.laid_out else []
                found += [(spec_of(request, form, size), size.expected_db) for size in sizes]
    return found


def spec_of(request: Request, form: Form, size: Size) -> Spec:
    linear, counts = size.windows[0], [len(window) for window in size.windows[1:]]
    layout = {"windows": counts, "spacing": linear.step} if form.block.laid_out else {}
    return request.spec(form, taps=linear[-1] - linear[0] + 1, order=2 * len(counts) + 1, **layout)


def candidate(request: Request, spec: Spec, static_db: float, pace: Pace) -> Candidate:
    spec = laid_out(spec, request.rate / pace.get(spec.form.name, 1.0))
    lean, (mhz, clocks) = _lean(spec, request.free(spec)), estimate_speed(spec)
    return Candidate(
        spec,
        static_db,
        estimate(lean, request.device),
        device_cost(lean, request.device),
        Speed(mhz * pace.get(spec.form.name, 1.0), clocks),
        request.device.shortages(wrapped_estimate(lean, request.device)),
    )


def laid_out(spec: Spec, rate: float) -> Spec:
    """With the largest fold that reaches the rate, since that shares the most multipliers; and
    the shortest lag that gives it its fastest clock, since a longer one only learns later."""
    if not spec.form.laid_out:
        return spec
    for fold in range(MOST_FOLD, 0, -1):
        lagged = [replace(spec, layout=spec.layout._replace(lag=lag, fold=fold)) for lag in LAGS]
        fastest = max(lagged, key=lambda each: estimate_speed(each).msps)
        if estimate_speed(fastest).msps >= rate:
            break
    return fastest


def _worthwhile(growing: Sequence[Size]) -> Iterator[Size]:
    best = -float("inf")
    for size in growing:
        if size.expected_db >= best + _WORTH_DB:
            best = size.expected_db
            yield size


def _spaced(static: Static, orders: int) -> list[Size]:
    """Where tx fills a part of the band, spaced taps follow a long echo with fewer weights."""
    plain, found = static.shrinking(orders), list[Size]()
    for spacing in range(2, MOST_SPACING + 1):
        for size in _worthwhile(static.shrinking(orders, spacing)[::-1]):
            rivals = [other.expected_db for other in plain if other.weights <= size.weights]
            if size.expected_db >= max(rivals, default=-float("inf")) + _WORTH_SPACING_DB:
                found.append(size)
    return found


def _lean(spec: Spec, free: Sequence[str]) -> Spec:
    formats = {name: spec.formats[name] for name in free}
    cuts = {n: resized(f, fraction=round(_LEAN * f.width) - f.width) for n, f in formats.items()}
    return with_formats(spec, {name: fmt for name, fmt in cuts.items() if fmt})
