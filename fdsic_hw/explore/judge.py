"""Scores specs on the search's cases, and remembers each."""

import math
from collections.abc import Sequence

from fdsic_hw.errors import InputError
from fdsic_hw.evaluate.evaluator import Evaluator
from fdsic_hw.explore.ranges import Range
from fdsic_hw.explore.worker import task_for
from fdsic_hw.spec import Spec

_CASES_IN_A_TASK = 4


def score_of(losses: Sequence[float]) -> float:
    """The mean loss, with gains counted as zero: a lucky seed must not pay for an unlucky one."""
    return math.fsum(max(loss, 0.0) for loss in losses) / len(losses)


class Judge:
    def __init__(self, evaluator: Evaluator, cases: list[int]) -> None:
        self._evaluator = evaluator
        self.cases = cases
        self.scored: dict[Spec, float] = {}
        """Each spec's latest score. One that the datapath refuses scores infinity."""

    def scores(self, label: str, specs: Sequence[Spec]) -> list[float]:
        scores = [score_of(losses) for losses in self.losses(label, specs, self.cases)]
        self.scored.update(zip(specs, scores, strict=True))
        return scores

    def score(self, label: str, spec: Spec) -> float:
        return self.scores(label, [spec])[0]

    def losses(self, label: str, specs: Sequence[Spec], cases: list[int]) -> list[list[float]]:
        groups = _groups(cases)
        results = iter(self._evaluator.map(label, [task_for(s, g) for s in specs for g in groups]))
        return [
            [
                loss
                for group, result in zip(groups, results, strict=False)
                for loss in ([math.inf] * len(group) if isinstance(result, str) else result)
            ]
            for _ in specs
        ]

    def ranges(self, spec: Spec) -> dict[str, Range]:
        total = {name: Range() for name in spec.signals}
        tasks = [task_for(spec, group, ranges=True) for group in _groups(self.cases)]
        for result in self._evaluator.map("ranges", tasks):
            if isinstance(result, str):
                raise InputError(result)
            for case in result:
                for name, found in case.items():
                    total[name].add(Range(**found))
        return total


def _groups(cases: list[int]) -> list[list[int]]:
    return [cases[i : i + _CASES_IN_A_TASK] for i in range(0, len(cases), _CASES_IN_A_TASK)]
