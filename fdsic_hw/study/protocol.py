"""The paper's protocol: tune on some seeds, and report on the others."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from fdsic_hw.evaluate.evaluator import Evaluator
from fdsic_hw.golden import golden_class
from fdsic_hw.golden.base import combinations, with_defaults
from fdsic_hw.signals.synthetic import Synthetic
from fdsic_hw.spec import Spec, spec_document

BETAS = (0.9, 0.99, 0.999, 0.9999, 0.99999)
GOLDEN, FIXED = "golden", "fixed"


class Plan(NamedTuple):
    betas: Sequence[float]
    tuning_seeds: range
    result_seeds: range
    samples: int
    transceiver: dict[str, Any]
    fixed: bool


def oversampling(beta: float) -> float:
    """The paper counts beta = 0.9 as 1x."""
    return float(f"{0.1 / (1 - beta):.6g}")


def counted(figures: Sequence[float]) -> np.ndarray:
    """A run has diverged if it leaves more than it was given, or no number at all. It then counts
    as 0 dB, what switching the canceller off would give, and stays in every mean."""
    return np.array([figure if figure > 0 else 0.0 for figure in figures])


@dataclass(frozen=True)
class Runs:
    """One model's figures in dB, as they came, for each result seed."""

    static: Sequence[float]
    dynamic: Sequence[float]

    def statistics(self) -> dict[str, float]:
        static, dynamic = counted(self.static), counted(self.dynamic)
        return {
            "static_db": float(static.mean()),
            "dynamic_db": float(dynamic.mean()),
            "dynamic_std_db": float(dynamic.std(ddof=1)),
            "drop_db": float((static - dynamic).mean()),
            "drop_std_db": float((static - dynamic).std(ddof=1)),
            "diverged": int(np.count_nonzero(dynamic == 0)),
        }


@dataclass(frozen=True)
class Point:
    """A canceller at one beta. Its spec holds the tuned settings."""

    spec: Spec
    beta: float
    runs: dict[str, Runs]  # by GOLDEN and, if it ran, FIXED


def measure(specs: Sequence[Spec], plan: Plan, evaluator: Evaluator) -> list[Point]:
    pairs = list(product(specs, plan.betas))
    grids = {spec: _grid(spec, plan) for spec in specs}
    tried = _run(
        evaluator, "tuning", plan.tuning_seeds, [(s, b, grids[s]) for s, b in pairs], False
    )
    best = []
    for (spec, _), by_seed in zip(pairs, tried, strict=True):
        dynamic = [counted([figures[GOLDEN][1] for figures in row]) for row in by_seed]
        best.append(grids[spec][int(np.argmax(np.mean(dynamic, axis=0)))])

    chosen = [(spec, beta, [settings]) for (spec, beta), settings in zip(pairs, best, strict=True)]
    scored = _run(evaluator, "scoring", plan.result_seeds, chosen, plan.fixed)
    return [
        Point(spec.with_learning(**settings), beta, _by_model([row[0] for row in by_seed]))
        for (spec, beta, [settings]), by_seed in zip(chosen, scored, strict=True)
    ]


def reference(plan: Plan, evaluator: Evaluator) -> dict[float, list[float]]:
    """The Kalman filter's dynamic figure, for each beta and result seed."""
    tasks = [{"beta": beta, "seed": seed} for beta in plan.betas for seed in plan.result_seeds]
    figures = iter(evaluator.map("Kalman reference", tasks))
    return {beta: [next(figures) for _ in plan.result_seeds] for beta in plan.betas}


def _grid(spec: Spec, plan: Plan) -> list[dict[str, Any]]:
    """The learning settings to try, each set of them whole."""
    source = Synthetic(seed=plan.tuning_seeds[0], transceiver=plan.transceiver)
    model, tx = golden_class(spec), source.record(spec.taps, spec.order).training.tx
    rest = dict(with_defaults(spec, model.defaults(spec, tx)).learning)
    return [rest | settings for settings in combinations(spec, model.study_candidates(spec, tx))]


def _run(
    evaluator: Evaluator,
    label: str,
    seeds: range,
    rows: Sequence[tuple[Spec, float, list[dict[str, Any]]]],
    fixed: bool,
) -> list[list[Any]]:
    tasks = [
        {"spec": spec_document(spec), "beta": beta, "seed": seed, "settings": grid, "fixed": fixed}
        for spec, beta, grid in rows
        for seed in seeds
    ]
    results = iter(evaluator.map(label, tasks))
    return [[next(results) for _ in seeds] for _ in rows]


def _by_model(by_seed: list[dict[str, list[float]]]) -> dict[str, Runs]:
    return {
        model: Runs(*zip(*(row[model] for row in by_seed), strict=True)) for model in by_seed[0]
    }
