"""A candidate with its word lengths, scored on samples that the search did not see."""

from dataclasses import dataclass
from typing import NamedTuple

from fdsic_hw.hardware.cost.area import device_cost
from fdsic_hw.hardware.cost.wrapped import Built
from fdsic_hw.inputs.scenarios.catalogue import STEADY
from fdsic_hw.models.scoring.result import RunResult
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.search.structure.bars import Bars
from fdsic_hw.search.structure.candidates import Candidate
from fdsic_hw.search.structure.request import Request
from fdsic_hw.search.structure.worker import DIVERGED_DB, Figures
from fdsic_hw.spec import Spec

MAX_LOSS, SCENARIOS, DEVICE, RATE, SIGNOFF = "max-loss", "scenarios", "device", "rate", "signoff"


class Showing(NamedTuple):
    """How a core fares in one scenario."""

    run: RunResult
    yardstick_db: float
    needed_db: float
    binds: bool

    @property
    def holds(self) -> bool:
        return not self.run.diverged and self.run.fixed_db >= self.needed_db

    @property
    def shortfall(self) -> str:
        said = "it diverges" if self.run.diverged else f"it cancels {self.run.fixed_db:.2f} dB"
        return f"{said}, and {self.needed_db:.2f} dB are needed"


@dataclass(frozen=True)
class Finalist:
    request: Request
    candidate: Candidate
    trial: Trial  # of the steady scenario
    runs: tuple[RunResult, ...]
    bars: Bars
    built: Built
    outbid: bool = False  # it cancels enough, but so does a cheaper one

    @property
    def spec(self) -> Spec:
        return self.trial.spec

    @property
    def cost(self) -> float:
        return device_cost(self.spec, self.request.device)

    @property
    def figures(self) -> Figures:
        return {
            run.scenario.name: DIVERGED_DB if run.diverged else run.fixed_db for run in self.runs
        }

    @property
    def showings(self) -> list[Showing]:
        named = {run.scenario.name: run for run in self.runs}
        yardstick, needed = self.bars.yardstick, self.bars.needed
        return [Showing(run, yardstick[name], needed[name], True) for name, run in named.items()]

    @property
    def margin(self) -> float:
        return self.bars.margin(self.figures)

    @property
    def failures(self) -> dict[str, str]:
        """Each limit that it breaks, and by how much."""
        request, built, found = self.request, self.built, {}
        if shortages := request.device.shortages(built.wrapped):
            found[DEVICE] = f"with its wrapper {', and '.join(shortages)}"
        elif built.speed is None:
            found[DEVICE] = f"its wires are too crowded to route on the {request.device.part}"
        if built.speed and built.speed.msps < request.rate:
            how = "routes at" if built.routed else "is estimated at"
            found[RATE] = f"it {how} {built.speed.msps:.4g} MS/s, and {request.rate:g} are needed"
        missed = {s.run.scenario.name: s.shortfall for s in self.showings if not s.holds}
        if STEADY in missed:
            found[MAX_LOSS] = missed.pop(STEADY)
        if missed:
            found[SCENARIOS] = "; ".join(f"in {name} {text}" for name, text in missed.items())
        return found
