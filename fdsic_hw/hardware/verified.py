"""What `verify` returns: a run of the models, and the RTL against them."""

import math
from dataclasses import dataclass
from typing import Any

from fdsic_hw.hardware.result import SignoffResult
from fdsic_hw.hardware.simulation.result import SimResult
from fdsic_hw.models.scoring.result import FORMAT_VERSION, RunResult


@dataclass(frozen=True)
class VerifyResult:
    run: RunResult
    sim: SimResult | None
    max_loss: float | None = None
    signoff: SignoffResult | None = None
    """Its first set is that of `sim`."""
    no_signoff: str | None = None
    """Why there is none, where one was asked for."""
    _others: tuple[RunResult, ...] = ()  # of further scenarios

    @property
    def _runs(self) -> tuple[RunResult, ...]:
        return (self.run, *self._others)

    @property
    def failures(self) -> list[str]:
        """Why it did not pass."""
        found = [
            f"{run.scenario.name}: " * bool(self._others) + f"rx {r}: " * bool(run._heard) + text
            for run in self._runs
            for r, heard in enumerate(run._each)
            if (text := _failure(heard, self.max_loss))
        ]
        found += self.sim.messages if self.sim and not self.sim.passed else []
        suite = self.signoff.sets[1:] if self.signoff else ()
        return found + [message for item in suite for message in item.messages]

    @property
    def passed(self) -> bool:
        return not self.failures and all(part.passed for part in (self.sim, self.signoff) if part)

    @property
    def verdict(self) -> bool | None:
        """`passed`, or None where there was neither RTL nor a limit on the loss to pass."""
        return None if self.passed and not self.sim and self.max_loss is None else self.passed

    def to_dict(self) -> dict[str, Any]:
        simulated: dict[str, Any] = {}
        if self.sim:
            signoff = self.signoff and self.signoff.to_dict()
            simulated = self.sim.to_dict() | {"signoff": signoff}
            simulated["coverage"] = signoff and signoff.pop("coverage")
            simulated["warnings"] = [*self.run.warnings, *filter(None, [self.no_signoff])]
        return {
            "format_version": FORMAT_VERSION,
            **self.run.to_dict(),
            **({"scenarios": [run.to_dict() for run in self._runs]} if self._others else {}),
            **simulated,
            "passed": self.passed,
            "messages": self.failures,
        }


def _failure(run: RunResult, max_loss: float | None) -> str | None:
    golden, fixed = run._meter.diverged()
    if golden or not math.isfinite(run.loss_db):
        return "the golden model diverged, so there is no loss to report; learn slower"
    if fixed:
        return (
            "the datapath diverged: its residual is louder than what it received; widen the "
            "signals that overflow, or learn slower"
        )
    if max_loss is not None and run.loss_db > max_loss:
        return f"the loss is {run.loss_db:.3f} dB; the limit is {max_loss} dB"
    return None
