"""What a search found."""

from collections.abc import Callable
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from fdsic_hw.hardware.cost.area import estimate
from fdsic_hw.hardware.cost.bits import breakdown
from fdsic_hw.hardware.synth.devices import Device
from fdsic_hw.models.scoring.result import finite
from fdsic_hw.search.words.loss import Losses, bound, charge, score_of, worst_scenario
from fdsic_hw.search.words.ranges import Range
from fdsic_hw.search.words.sweeps import Sample, Sweeps
from fdsic_hw.spec import Spec, spec_document

FORMAT_VERSION = 1


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """The measurements behind an answer."""

    origin: dict[str, Any]
    start: Spec
    wide: Spec  # the start, widened; its ranges were measured
    ranges: dict[str, Range]
    free: list[str]  # the signals that were searched
    sweeps: Sweeps
    together: dict[int, Sample]
    uniform: Spec | None
    scored: dict[Spec, float]
    cost: Callable[[Spec], float]
    search_seeds: list[int]
    unseen_seeds: list[int]  # of the last confirmation
    unseen: Losses
    unseen_wide: Losses
    confirmations: int


@dataclass(frozen=True)
class ExploreResult:
    spec: Spec
    """The answer; or, for a budget that cannot be met, the spec that lost least."""
    max_loss: float
    warnings: tuple[str, ...]
    _evidence: Evidence
    _device: Device | None = None

    @property
    def passed(self) -> bool:
        return score_of(self._evidence.unseen) <= self.max_loss

    @property
    def loss_db(self) -> float:
        """The mean over data that the search did not see, in the scenario where it is highest."""
        return max(fmean(loss.db for loss in seeds) for seeds in self._evidence.unseen.values())

    @property
    def worst_loss_db(self) -> float:
        return max(_by_seed(self._evidence.unseen))

    @property
    def loss_95_db(self) -> float:
        """What 95 % of unseen seeds stay under, each in the scenario where it loses most."""
        return bound(_by_seed(self._evidence.unseen))

    @property
    def wide_loss_95_db(self) -> float:
        """The same for the wide spec that the search began with: the part that is chance."""
        return bound(_by_seed(self._evidence.unseen_wide))

    @property
    def scenarios(self) -> list[dict[str, Any]]:
        """The losses on unseen seeds in each. `charged_db` is what must be within the budget."""
        return [
            {
                "scenario": name,
                "loss_db": fmean(loss.db for loss in seeds),
                "charged_db": charge(seeds),
                "loss_95_db": bound(loss.db for loss in seeds),
                "wide_loss_95_db": bound(loss.db for loss in self._evidence.unseen_wide[name]),
                "worst_loss_db": max(loss.db for loss in seeds),
            }
            for name, seeds in self._evidence.unseen.items()
        ]

    @property
    def cost(self) -> float:
        return self._evidence.cost(self.spec)

    @property
    def uniform_cost(self) -> float | None:
        """Of the best single word length, if one meets the budget."""
        evidence = self._evidence
        return evidence.cost(evidence.uniform) if evidence.uniform else None

    @property
    def evaluations(self) -> int:
        """How many specs were measured."""
        return len(self._evidence.scored)

    @property
    def failures(self) -> list[str]:
        if self.passed:
            return []
        losses = self._evidence.unseen
        return [
            f"a loss of {self.max_loss} dB cannot be met: the best found loses "
            f"{score_of(losses):.4f} dB, in {worst_scenario(losses)}; raise --max-loss, or widen "
            "what --fix holds"
        ]

    def to_dict(self) -> dict[str, Any]:
        evidence, device = self._evidence, self._device
        uniform, by_seed = evidence.uniform, _by_seed(evidence.unseen)
        losses = ("loss_db", "worst_loss_db", "loss_95_db", "wide_loss_95_db")
        return {
            "format_version": FORMAT_VERSION,
            "passed": self.passed,
            "messages": self.failures,
            "warnings": list(self.warnings),
            "max_loss": self.max_loss,
            **{key: finite(getattr(self, key)) for key in losses},
            "search_loss_db": finite(evidence.scored[self.spec]),
            "scenarios": [
                {key: value if key == "scenario" else finite(value) for key, value in row.items()}
                for row in self.scenarios
            ],
            "cost": self.cost,
            "uniform_cost": self.uniform_cost,
            "uniform_width": uniform.formats[evidence.free[0]].width if uniform else None,
            "start_cost": evidence.cost(evidence.start),
            "cost_parts": breakdown(self.spec),
            "device": device and device.name,
            **(estimate(self.spec, device)._asdict() if device else {}),
            "evaluations": self.evaluations,
            "confirmations": evidence.confirmations,
            "search_seeds": evidence.search_seeds,
            "confirmation_seeds": evidence.unseen_seeds,
            "worst_seed": evidence.unseen_seeds[by_seed.index(max(by_seed))],
            "origin": evidence.origin,
            "spec": spec_document(self.spec),
        }


def _by_seed(losses: Losses) -> list[float]:
    """Each seed's loss in its worst scenario."""
    return [max(loss.db for loss in seed) for seed in zip(*losses.values(), strict=True)]
