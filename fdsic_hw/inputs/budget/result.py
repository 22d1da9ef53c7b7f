"""What `budget` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from fdsic_hw.inputs.budget.allowance import Allowance
from fdsic_hw.inputs.budget.rungs import Rung

FORMAT_VERSION = 1


@dataclass(frozen=True, kw_only=True)
class BudgetResult:
    origin: Mapping[str, Any]
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    """What this recording cannot tell, and what else bears on its figures."""
    _allowance: Allowance = field(repr=False)
    _without: Mapping[Rung, float] = field(repr=False)

    @property
    def ceiling_db(self) -> float:
        """What the best static model cancels, on samples that it was not fitted to."""
        return self._allowance.ceiling_db

    @property
    def floor_db(self) -> float | None:
        """The received power over the noise's, which no canceller can pass; if it can be told."""
        return self._allowance.floor_db

    @property
    def steps(self) -> list[dict[str, Any]]:
        """For each rung its `name`, the `db` once it has joined, what was `found` of it, and the
        ceiling of a model that lacks only this rung, `without_db`. The last two may be None."""
        return [
            {"name": str(name), "db": db, "found": found or None}
            | {"without_db": self._without.get(name)}
            for name, db, found in self._allowance.steps
        ]

    @property
    def paths(self) -> list[dict[str, float]]:
        """The `delay` of each, in samples as recorded, and its `level_db` against the strongest."""
        return [path._asdict() for path in self._allowance.paths]

    @property
    def left(self) -> list[dict[str, Any]]:
        """What the best model leaves: each `cause`, and its `level_db` against rx."""
        return [{"cause": cause, "level_db": db} for cause, db, _ in self._allowance.left]

    def to_dict(self) -> dict[str, Any]:
        noise = self._allowance.noise
        return {
            "format_version": FORMAT_VERSION,
            **{key: getattr(self, key) for key in ("ceiling_db", "floor_db", "steps", "paths")},
            "floor_from": noise and noise.origin,
            "left": self.left,
            "samples": self._allowance.scored,
            "sample_rate": self._allowance.rate,
            "warnings": list(self.warnings),
            "notes": list(self.notes),
            "origin": dict(self.origin),
        }
