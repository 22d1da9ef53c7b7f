"""The paper's protocol: tune on some seeds, and report on the others."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from fdsic_hw.base.workers.evaluator import Evaluator
from fdsic_hw.inputs.synthetic.source import Synthetic
from fdsic_hw.models.golden import golden_class
from fdsic_hw.models.golden.base import combinations, with_defaults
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
    far_ends: Sequence[float] = ()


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


class Channel(NamedTuple):
    """What a canceller meets."""

    beta: float
    far_end: float | None = None


Learning = dict[str, Any]


def measure(specs: Sequence[Spec], plan: Plan, evaluator: Evaluator) -> list[Point]:
    grids = {spec: grid_of(spec, plan) for spec in specs}
    rows = [(spec, Channel(beta), grids[spec]) for spec, beta in product(specs, plan.betas)]
    best = tune(rows, plan, evaluator)
    chosen = [(spec, at, [learning]) for (spec, at, _), learning in zip(rows, best, strict=True)]
    scored = score(chosen, plan, evaluator)
    return [
        Point(spec.with_learning(**learning), at.beta, runs)
        for (spec, at, [learning]), [runs] in zip(chosen, scored, strict=True)
    ]


Rows = Sequence[tuple[Spec, Channel, list[Learning]]]


def tune(rows: Rows, plan: Plan, evaluator: Evaluator) -> list[Learning]:
    """The best of each row's learning settings, on the tuning seeds and in floating point."""
    best, tried = [], _on_seeds(evaluator, "tuning", plan.tuning_seeds, _tasks(rows, False))
    for (_, _, grid), by_seed in zip(rows, tried, strict=True):
        dynamic = [counted([figures[GOLDEN][1] for figures in row]) for row in by_seed]
        best.append(grid[int(np.argmax(np.mean(dynamic, axis=0)))])
    return best


def score(rows: Rows, plan: Plan, evaluator: Evaluator) -> list[list[dict[str, Runs]]]:
    """Each of each row's learning settings, on the result seeds."""
    scored = _on_seeds(evaluator, "scoring", plan.result_seeds, _tasks(rows, plan.fixed))
    return [[_by_model(seeds) for seeds in zip(*by_seed, strict=True)] for by_seed in scored]


def kalman(channels: Sequence[Channel], plan: Plan, evaluator: Evaluator) -> list[list[float]]:
    """The Kalman filter's dynamic figure, for each channel and result seed."""
    tasks = [at._asdict() for at in channels]
    return _on_seeds(evaluator, "Kalman reference", plan.result_seeds, tasks)


def reference(plan: Plan, evaluator: Evaluator) -> dict[float, list[float]]:
    figures = kalman([Channel(beta) for beta in plan.betas], plan, evaluator)
    return dict(zip(plan.betas, figures, strict=True))


def grid_of(spec: Spec, plan: Plan, slower: bool = False) -> list[Learning]:
    """The learning settings to try, each set of them whole. `slower` adds those for captures."""
    source = Synthetic(seed=plan.tuning_seeds[0], transceiver=plan.transceiver)
    model, tx = golden_class(spec), source.record(spec.taps, spec.order).training.tx
    rest = dict(with_defaults(spec, model.defaults(spec, tx)).learning)
    grid = combinations(spec, model.study_candidates(spec, tx))
    more = combinations(spec, model.candidates(spec, tx)) if slower else []
    return [rest | learning for learning in grid + [each for each in more if each not in grid]]


def _tasks(rows: Rows, fixed: bool) -> list[dict[str, Any]]:
    return [
        {"spec": spec_document(spec), **at._asdict(), "settings": grid, "fixed": fixed}
        for spec, at, grid in rows
    ]


def _on_seeds(
    evaluator: Evaluator, label: str, seeds: range, tasks: Sequence[dict[str, Any]]
) -> list[list[Any]]:
    results = iter(evaluator.map(label, [{**t, "seed": seed} for t in tasks for seed in seeds]))
    return [[next(results) for _ in seeds] for _ in tasks]


def _by_model(by_seed: Sequence[dict[str, list[float]]]) -> dict[str, Runs]:
    return {
        model: Runs(*zip(*(row[model] for row in by_seed), strict=True)) for model in by_seed[0]
    }
