"""Cancellation against the power of a white far end, at the slowest drift of a study."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from fdsic_hw.base.workers.evaluator import Evaluator
from fdsic_hw.search.study import protocol
from fdsic_hw.search.study.protocol import FIXED, GOLDEN, Channel, Plan, Point, counted
from fdsic_hw.spec import Spec

FAR_ENDS = (-30.0, -20.0, -10.0)
_FIGURES = ("tuned_db", "untuned_db", "frozen_db")


class Sweep(NamedTuple):
    rows: list[dict[str, Any]]
    reference: list[dict[str, float]]


def sweep(
    specs: Sequence[Spec], points: Sequence[Point], plan: Plan, evaluator: Evaluator
) -> Sweep:
    """Each canceller three ways: tuned for that power, which a radio would have to know; with the
    settings that `points` found without a far end; and frozen."""
    beta = plan.betas[-1]
    channels = [Channel(beta, level) for level in plan.far_ends]
    alone = {p.spec.form.name: dict(p.spec.learning) for p in points if p.beta == beta}
    grids = {spec: protocol.grid_of(spec, plan, slower=True) for spec in specs}
    tried = [(spec, at, grids[spec]) for spec in specs for at in channels]
    chosen = [
        (spec, at, [best, alone[spec.form.name], best | {"adapt": False}])
        for (spec, at, _), best in zip(tried, protocol.tune(tried, plan, evaluator), strict=True)
    ]
    model, scores = FIXED if plan.fixed else GOLDEN, protocol.score(chosen, plan, evaluator)
    rows = [
        {
            "canceller": spec.canceller,
            "streaming": spec.streaming,
            "beta": beta,
            "far_end": at.far_end,
            **{
                key: float(counted(runs[model].dynamic).mean())
                for key, runs in zip(_FIGURES, scored, strict=True)
            },
            "learning": best,
        }
        for (spec, at, [best, *_]), scored in zip(chosen, scores, strict=True)
    ]
    bounds = zip(plan.far_ends, protocol.kalman(channels, plan, evaluator), strict=True)
    reference = [
        {"beta": beta, "far_end": level, "dynamic_db": float(counted(figures).mean())}
        for level, figures in bounds
    ]
    return Sweep(rows, reference)
