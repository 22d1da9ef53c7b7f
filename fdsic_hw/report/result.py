"""What the jobs return."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from fdsic_hw.hdl.simulate import SimResult
from fdsic_hw.report.meter import Meter
from fdsic_hw.report.signoff_result import SignoffResult
from fdsic_hw.spec import Spec, spec_document

FORMAT_VERSION = 1


def finite(value: float) -> float | None:
    """JSON has no NaN and no infinity."""
    return value if math.isfinite(value) else None


@dataclass(frozen=True, kw_only=True)
class RunResult:
    spec: Spec
    """With the learning settings that were chosen."""
    golden_db: float
    fixed_db: float
    samples: int
    overflows: Mapping[str, int]
    delay: int
    """Samples by which rx was advanced."""
    dc: complex
    """In the capture's own units."""
    tx_scale: float
    rx_scale: float
    origin: Mapping[str, Any]
    warnings: tuple[str, ...]
    _meter: Meter = field(repr=False, compare=False)

    @property
    def loss_db(self) -> float:
        return self.golden_db - self.fixed_db

    def to_dict(self) -> dict[str, Any]:
        return {
            "canceller": self.spec.canceller,
            **{key: finite(getattr(self, key)) for key in ("golden_db", "fixed_db", "loss_db")},
            "delay": self.delay,
            "dc": [self.dc.real, self.dc.imag],
            "tx_scale": self.tx_scale,
            "rx_scale": self.rx_scale,
            "samples": self.samples,
            "overflows": dict(self.overflows),
            "warnings": list(self.warnings),
            "origin": dict(self.origin),
            "spec": spec_document(self.spec),
        }


@dataclass(frozen=True)
class VerifyResult:
    run: RunResult
    sim: SimResult | None
    max_loss: float | None = None
    signoff: SignoffResult | None = None
    """Its first set is that of `sim`."""
    no_signoff: str | None = None
    """Why there is none, where one was asked for."""

    @property
    def failures(self) -> list[str]:
        """Why it did not pass."""
        found = []
        if not math.isfinite(self.run.loss_db):
            found.append("the golden model diverged, so there is no loss to report; learn slower")
        elif self.max_loss is not None and self.run.loss_db > self.max_loss:
            found.append(f"the loss is {self.run.loss_db:.3f} dB; the limit is {self.max_loss} dB")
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
            **simulated,
            "passed": self.passed,
            "messages": self.failures,
        }
