"""The verdict of a simulation."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

from fdsic_hw.base import process
from fdsic_hw.verification.coverage.result import Coverage


@dataclass(frozen=True)
class SimResult:
    """`passed` needs every sample compared, no mismatch, no error from the design, and a bench
    that ran to its end."""

    passed: bool
    compared: int
    mismatches: int
    messages: tuple[str, ...] = ()
    clocks_per_sample: int | None = None
    latency: int | None = None
    warnings: tuple[str, ...] = ()
    transcript: str = field(default="", repr=False, compare=False)
    """Of a failed run: what the simulator printed."""
    coverage: Coverage | None = None
    """Of a run that passed: the faults that its vector set would have shown."""
    block: str | None = None
    """The form or the unit that the set is for, such as "mbnn-ftrl-streaming"."""
    _filled: bool = field(default=False, repr=False, compare=False)
    """Whether the output was once held back until the design refused input."""

    @classmethod
    def unfinished(cls, status: int | None, log: Path) -> Self:
        """For a bench that gave no verdict of its own."""
        if status is None:
            message = f"timed out: simulated time stood still for {process.FROZEN_SECONDS:.0f} s"
        else:
            last = process.log_lines(log)[-process.LOG_LINES :]
            message = "\n".join(["the simulation stopped early:", *last])
        return cls(False, 0, 0, (message,))

    def to_dict(self) -> dict[str, Any]:
        return {
            "passed": self.passed,
            **({"block": self.block} if self.block else {}),
            "compared": self.compared,
            "mismatches": self.mismatches,
            "messages": list(self.messages),
            "clocks_per_sample": self.clocks_per_sample,
            "latency": self.latency,
            "warnings": list(self.warnings),
            "coverage": self.coverage and self.coverage.to_dict(),
        }
