"""What became of each bin."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

COVERED, IMPOSSIBLE, OPEN = "covered", "impossible", "open"
TIES, OVERFLOW, DIVISION, MODES = "ties", "overflow", "division by zero", "other modes"
WORDS, CONDITIONS, COUNTERS, PRODUCTS = "words moved", "conditions", "counters", "products"
GROUPS = TIES, OVERFLOW, DIVISION, MODES, WORDS, CONDITIONS, COUNTERS, PRODUCTS
_SIGNALS_NAMED = 6


class BinResult(NamedTuple):
    signal: str
    group: str
    name: str  # of the signal, its part or its word
    case: str
    status: str
    reason: str | None


@dataclass(frozen=True, repr=False)
class Coverage:
    """A bin is one way to get the core wrong. It is covered if that would fail a vector set."""

    entries: tuple[BinResult, ...]
    not_covered: tuple[str, ...] = ()
    """What the port map rules out."""

    def having(self, status: str) -> list[BinResult]:
        return [entry for entry in self.entries if entry.status == status]

    def __repr__(self) -> str:
        covered, impossible, left = (self.having(s) for s in (COVERED, IMPOSSIBLE, OPEN))
        line = f"{len(covered):,} of {len(covered) + len(left):,} bins covered, {len(left):,} open"
        if left:
            line += f" (in {_listed(entry.signal for entry in left)})"
        return f"{line}; {len(impossible):,} more are impossible"

    def to_dict(self) -> dict[str, Any]:
        def listed(status: str) -> list[dict[str, str | None]]:
            keys = ("signal", "group", "name", "case", "reason")
            return [{key: getattr(entry, key) for key in keys} for entry in self.having(status)]

        return {
            "bins": len(self.entries),
            COVERED: len(self.having(COVERED)),
            OPEN: listed(OPEN),
            IMPOSSIBLE: listed(IMPOSSIBLE),
            "not_covered": list(self.not_covered),
        }


def _listed(signals: Iterable[str]) -> str:
    names = list(dict.fromkeys(signals))
    more = len(names) - _SIGNALS_NAMED
    return ", ".join(names[:_SIGNALS_NAMED]) + (f" and {more} more" if more > 0 else "")
