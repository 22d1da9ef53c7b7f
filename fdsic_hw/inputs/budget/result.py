"""What `budget` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from fdsic_hw.inputs.budget.allowance import Allowance
from fdsic_hw.inputs.budget.rungs import Rung

FORMAT_VERSION = 1


class Reception(NamedTuple):
    """The budget of one receiver."""

    allowance: Allowance
    without: Mapping[Rung, float]  # the ceiling of a model that lacks only that rung

    @property
    def steps(self) -> list[dict[str, Any]]:
        return [
            {"name": str(name), "db": db, "found": found or None}
            | {"without_db": self.without.get(name)}
            for name, db, found in self.allowance.steps
        ]

    def to_dict(self, several: bool) -> dict[str, Any]:
        own, each = self.allowance, enumerate(self.allowance.paths)
        return {
            "ceiling_db": own.ceiling_db,
            "floor_db": own.floor_db,
            "steps": self.steps,
            "paths": [p._asdict() | ({"tx": t} if several else {}) for t, ps in each for p in ps],
            "floor_from": own.noise and own.noise.origin,
            "left": [{"cause": cause, "level_db": db} for cause, db, _ in own.left],
        }


@dataclass(frozen=True, kw_only=True)
class BudgetResult:
    """With several antennas its figures are those of the receiver with the lowest ceiling."""

    origin: Mapping[str, Any]
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    """What this recording cannot tell, and what else bears on its figures."""
    _heard: tuple[Reception, ...] = field(repr=False)

    @property
    def _worst(self) -> int:
        return min(range(len(self._heard)), key=lambda r: self._heard[r].allowance.ceiling_db)

    @property
    def _allowance(self) -> Allowance:
        return self._heard[self._worst].allowance

    @property
    def _several(self) -> bool:
        return len(self._heard) + len(self._allowance.paths) > 2

    @property
    def receivers(self) -> list[dict[str, Any]]:
        """The figures of each receiver, under the keys that `to_dict` has for them."""
        return [each.to_dict(self._several) for each in self._heard]

    @property
    def couplings_db(self) -> list[list[float | None]]:
        """A row for each receiver: the gain from each transmitter as they were recorded, against
        the largest of all. None where the recording cannot tell."""
        rows = [each.allowance.couplings_db for each in self._heard]
        top = max((db for row in rows for db in row if db is not None), default=0.0)
        return [[None if db is None else db - top for db in row] for row in rows]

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
        return self._heard[self._worst].steps

    @property
    def paths(self) -> list[dict[str, float]]:
        """The `delay` of each, in samples as recorded, and its `level_db` against the strongest.
        With several antennas, that of its own `tx`."""
        return list(self.receivers[self._worst]["paths"])

    @property
    def left(self) -> list[dict[str, Any]]:
        """What the best model leaves: each `cause`, and its `level_db` against rx."""
        return list(self.receivers[self._worst]["left"])

    def to_dict(self) -> dict[str, Any]:
        return {
            "format_version": FORMAT_VERSION,
            **self.receivers[self._worst],
            **{key: getattr(self, key) for key in ("receivers", "couplings_db") if self._several},
            "samples": self._allowance.scored,
            "sample_rate": self._allowance.rate,
            "warnings": list(self.warnings),
            "notes": list(self.notes),
            "origin": dict(self.origin),
        }
