"""What a search found."""

import math
from dataclasses import dataclass
from typing import Any

from fdsic_hw.explore.cost import breakdown, cost
from fdsic_hw.explore.judge import score_of
from fdsic_hw.explore.ranges import Range
from fdsic_hw.explore.sweeps import Sample, Sweeps
from fdsic_hw.report.result import finite
from fdsic_hw.spec import Spec, spec_document

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Evidence:
    """The measurements behind an answer."""

    origin: dict[str, Any]
    start: Spec
    measured: Spec  # the spec whose ranges were measured
    ranges: dict[str, Range]
    free: list[str]  # the signals that were searched
    sweeps: Sweeps
    together: dict[int, Sample]
    uniform: Spec | None
    scored: dict[Spec, float]
    search_cases: list[int]
    unseen: dict[int, float]  # the loss in each case of the last confirmation
    confirmations: int


@dataclass(frozen=True)
class ExploreResult:
    spec: Spec
    """The answer; or, for a budget that cannot be met, the spec that lost least."""
    max_loss: float
    warnings: tuple[str, ...]
    _evidence: Evidence

    @property
    def passed(self) -> bool:
        return score_of(self._losses) <= self.max_loss

    @property
    def loss_db(self) -> float:
        """The mean over data that the search did not see."""
        return math.fsum(self._losses) / len(self._losses)

    @property
    def worst_loss_db(self) -> float:
        return max(self._losses)

    @property
    def cost(self) -> float:
        return cost(self.spec)

    @property
    def uniform_cost(self) -> float | None:
        """Of the best single word length, if one meets the budget."""
        return cost(self._evidence.uniform) if self._evidence.uniform else None

    @property
    def evaluations(self) -> int:
        """How many specs were measured."""
        return len(self._evidence.scored)

    @property
    def failures(self) -> list[str]:
        if self.passed:
            return []
        return [
            f"a loss of {self.max_loss} dB cannot be met: the best found loses "
            f"{score_of(self._losses):.4f} dB; raise --max-loss, or widen what --fix holds"
        ]

    def to_dict(self) -> dict[str, Any]:
        evidence = self._evidence
        uniform = evidence.uniform
        return {
            "format_version": FORMAT_VERSION,
            "passed": self.passed,
            "messages": self.failures,
            "warnings": list(self.warnings),
            "max_loss": self.max_loss,
            "loss_db": finite(self.loss_db),
            "worst_loss_db": finite(self.worst_loss_db),
            "search_loss_db": finite(evidence.scored[self.spec]),
            "cost": self.cost,
            "uniform_cost": self.uniform_cost,
            "uniform_width": uniform.formats[evidence.free[0]].width if uniform else None,
            "start_cost": cost(evidence.start),
            "cost_parts": breakdown(self.spec),
            "evaluations": self.evaluations,
            "confirmations": evidence.confirmations,
            **self._seeds(),
            "origin": evidence.origin,
            "spec": spec_document(self.spec),
        }

    def _seeds(self) -> dict[str, Any]:
        evidence = self._evidence
        if evidence.origin["kind"] != "synthetic":
            return {}
        return {
            "search_seeds": evidence.search_cases,
            "confirmation_seeds": list(evidence.unseen),
            "worst_seed": max(evidence.unseen, key=evidence.unseen.__getitem__),
        }

    @property
    def _losses(self) -> list[float]:
        return list(self._evidence.unseen.values())
