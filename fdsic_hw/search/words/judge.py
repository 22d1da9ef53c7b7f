"""Scores specs on the search's cases, and remembers each."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cache

import numpy as np

from fdsic_hw.base.arrays import Floats
from fdsic_hw.base.errors import InputError
from fdsic_hw.base.workers.evaluator import Evaluator
from fdsic_hw.search.words.cases import Key
from fdsic_hw.search.words.loss import REFUSED, Loss, charge, score_of, worst_scenario
from fdsic_hw.search.words.ranges import Range
from fdsic_hw.search.words.worker import task_for
from fdsic_hw.spec import Spec

_CASES_IN_A_TASK = 4
_FIRST_SCENARIOS = 2

Panel = Mapping[str, Sequence[Key]]
"""The cases of each scenario."""


class Judge:
    def __init__(
        self,
        evaluator: Evaluator,
        scenarios: Sequence[str],
        seeds: Sequence[int],
        cost: Callable[[Spec], float],
    ) -> None:
        self._evaluator = evaluator
        self.scenarios = list(scenarios)
        self._suspects = list(scenarios)  # the one that last failed a spec comes first
        self.seeds = list(seeds)
        self.cost = cache(cost)
        self.scored: dict[Spec, float] = {}
        """Each spec's latest score. One that the datapath refuses scores infinity."""
        self.charges: dict[Spec, Floats] = {}
        """The same for each scenario; zero for one that it was spared."""

    def panel(self, seeds: Sequence[int] | None = None, unseen: bool = False) -> Panel:
        chosen = self.seeds if seeds is None else seeds
        return {name: [Key(name, seed, unseen) for seed in chosen] for name in self.scenarios}

    def score(self, label: str, spec: Spec, limit: float = math.inf) -> float:
        return self.scores(label, [(spec, self.panel())], limit)[0]

    def scores(self, label: str, trials: Sequence[tuple[Spec, Panel]], limit: float) -> list[float]:
        """A spec that is over `limit` in the likeliest scenarios is spared the others."""
        scores, suspects = [0.0] * len(trials), list(self._suspects)
        self.charges.update((spec, np.zeros(len(suspects))) for spec, _ in trials)
        for names in (suspects[:_FIRST_SCENARIOS], suspects[_FIRST_SCENARIOS:]):
            alive = [i for i, score in enumerate(scores) if score <= limit]
            wave = [
                (spec, {name: panel[name] for name in names if name in panel})
                for spec, panel in (trials[i] for i in alive)
            ]
            for i, losses in zip(alive, self.losses(label, wave), strict=True):
                scores[i] = max(scores[i], score_of(losses))
                for name, seeds in losses.items():
                    self.charges[trials[i][0]][self.scenarios.index(name)] = charge(seeds)
                if limit < scores[i] < math.inf:
                    self._suspects.remove(worst := worst_scenario(losses))
                    self._suspects.insert(0, worst)
        self.scored.update((spec, score) for (spec, _), score in zip(trials, scores, strict=True))
        return scores

    def losses(
        self, label: str, trials: Sequence[tuple[Spec, Panel]]
    ) -> list[dict[str, list[Loss]]]:
        found = [{name: list[Loss]() for name in panel} for _, panel in trials]
        groups = [
            (spec, keys, losses[name])
            for (spec, panel), losses in zip(trials, found, strict=True)
            for name in panel
            for keys in _groups(panel[name])
        ]
        results = self._evaluator.map(label, [task_for(spec, keys) for spec, keys, _ in groups])
        for (_, keys, losses), result in zip(groups, results, strict=True):
            losses += [REFUSED] * len(keys) if isinstance(result, str) else map(Loss._make, result)
        return found

    def ranges(self, spec: Spec) -> dict[Key, dict[str, Range]]:
        groups = [keys for cases in self.panel().values() for keys in _groups(cases)]
        results = self._evaluator.map("ranges", [task_for(spec, g, ranges=True) for g in groups])
        found = {}
        for keys, result in zip(groups, results, strict=True):
            if isinstance(result, str):
                raise InputError(result)
            for key, case in zip(keys, result, strict=True):
                found[key] = {name: Range(**fields) for name, fields in case.items()}
        return found


def _groups(cases: Sequence[Key]) -> list[Sequence[Key]]:
    return [cases[i : i + _CASES_IN_A_TASK] for i in range(0, len(cases), _CASES_IN_A_TASK)]
