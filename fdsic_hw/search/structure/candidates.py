"""The structures that are worth a trial, each with its estimated area and speed."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fdsic_hw.fixed.format import resized
from fdsic_hw.hardware.cost.area import Estimate, device_cost, estimate
from fdsic_hw.hardware.cost.speed import Speed, estimate_speed
from fdsic_hw.hardware.cost.wrapped import wrapped_estimate
from fdsic_hw.search.structure.offers import Seen, offer_of
from fdsic_hw.search.structure.request import Request
from fdsic_hw.spec import Spec
from fdsic_hw.spec.model import with_formats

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


def structures(request: Request, seen: Seen) -> list[tuple[Spec, float]]:
    """Each spec, with the static figure of its size."""
    return [
        (request.spec(form, **keys), expected_db)
        for form in request.forms
        for keys, expected_db, _ in offer_of(form.block.module).structures(seen, form.block.linear)
    ]


def paced(spec: Spec, rate: float) -> Spec:
    return offer_of(spec.form.module).paced(spec, rate)


def candidate(request: Request, spec: Spec, static_db: float, pace: Pace) -> Candidate:
    spec = paced(spec, request.rate / pace.get(spec.form.name, 1.0))
    lean, (mhz, clocks) = _lean(spec, request.free(spec)), estimate_speed(spec)
    return Candidate(
        spec,
        static_db,
        estimate(lean, request.device),
        device_cost(lean, request.device),
        Speed(mhz * pace.get(spec.form.name, 1.0), clocks),
        request.device.shortages(wrapped_estimate(lean, request.device)),
    )


def _lean(spec: Spec, free: Sequence[str]) -> Spec:
    formats = {name: spec.formats[name] for name in free}
    cuts = {n: resized(f, fraction=round(_LEAN * f.width) - f.width) for n, f in formats.items()}
    return with_formats(spec, {name: fmt for name, fmt in cuts.items() if fmt})
