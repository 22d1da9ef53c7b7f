"""The bins of a spec: each is one way to get it wrong."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from fdsic_hw.arrays import Codes
from fdsic_hw.coverage.faults import PART_BITS, Case
from fdsic_hw.coverage.reach import joined
from fdsic_hw.coverage.result import DIVISION, MODES, OVERFLOW, TIES, WORDS
from fdsic_hw.coverage.rig import Plants
from fdsic_hw.coverage.walk import findings
from fdsic_hw.fixed.format import Overflow, Rounding
from fdsic_hw.spec import Role, Spec
from fdsic_hw.spec.parse import adjustable

MOVES = "moves"

_LABELS = {
    Case.TIE_EVEN: (TIES, "positive tie above an even code"),
    Case.TIE_ODD: (TIES, "positive tie above an odd code"),
    Case.NEGATIVE_TIE_EVEN: (TIES, "negative tie above an even code"),
    Case.NEGATIVE_TIE_ODD: (TIES, "negative tie above an odd code"),
    Case.HIGH: (OVERFLOW, "overflow at the top"),
    Case.LOW: (OVERFLOW, "overflow at the bottom"),
    Case.POSITIVE_BY_ZERO: (DIVISION, "positive over zero"),
    Case.NEGATIVE_BY_ZERO: (DIVISION, "negative over zero"),
    Case.ZERO_BY_ZERO: (DIVISION, "zero over zero"),
}
_EXTRAS = [case for case in Case if case >= Case.HIGH_LOWEST_BIT]
_NEVER_WRITTEN = "the core never rounds into this format"


class Bin(NamedTuple):
    signal: str
    group: str
    name: str  # of the signal, its part or its word
    case: str
    plants: Plants = ()
    word: int | None = None  # its place in the state
    setting: bool = False  # a word that only the register port moves
    impossible: str | None = None  # the reason

    def is_met(self, met: Codes) -> Any:
        """Whether its case arose, given the cases of each signal; or that for each row of them."""
        return sum(met[..., signal] & mask for signal, mask in self.plants) != 0


@lru_cache(maxsize=16)
def bins_of(spec: Spec) -> tuple[Bin, ...]:
    found = [*_cases(spec, _LABELS), *_modes(spec), *_words(spec)]
    order = {name: place for place, name in enumerate(spec.signals)}
    return tuple(sorted(found, key=lambda item: order[item.signal]))


def extras_of(spec: Spec) -> list[Bin]:
    """Worth a search, but no part of the coverage."""
    return list(_cases(spec, {case: ("", case.name) for case in _EXTRAS}))


def _cases(spec: Spec, labels: dict[Case, tuple[str, str]]) -> Iterator[Bin]:
    for (signal, part), reasons in findings(spec).items():
        place, name = list(spec.signals).index(signal), spec.signals[signal].columns[part]
        for case, (group, label) in labels.items():
            if case in reasons:
                plants = ((place, 1 << (case + PART_BITS * part)),)
                yield Bin(signal, group, name, label, plants, impossible=reasons[case])


def _modes(spec: Spec) -> Iterator[Bin]:
    """A change of one setting of the spec. It holds for each signal that shares the format."""
    for owner in adjustable(spec.signals.values()):
        fmt = spec.format_of(owner)
        sharers = [name for name, info in spec.signals.items() if owner in (name, info.format)]
        written = [found for (name, _), found in findings(spec).items() if name in sharers]
        changes = {
            f"rounding {mode.label}": [Case(Case.AS_FLOOR + mode)]
            for mode in Rounding
            if mode is not fmt.rounding
        }
        changes[f"overflow {Overflow(not fmt.overflow).label}"] = [Case.HIGH, Case.LOW]
        for label, cases in changes.items():
            mask = sum(1 << case | 1 << (case + PART_BITS) for case in cases)
            plants = tuple((list(spec.signals).index(name), mask) for name in sharers)
            reasons = [found[case] for found in written for case in cases] or [_NEVER_WRITTEN]
            yield Bin(owner, MODES, owner, label, plants, impossible=joined(reasons))


def _words(spec: Spec) -> Iterator[Bin]:
    place = 0
    for info in spec.with_role(Role.STATE):
        setting = (info.name, 0) not in findings(spec)
        for name in (f"{part}[{i}]" for i in range(info.count) for part in info.columns):
            yield Bin(info.name, WORDS, name, MOVES, word=place, setting=setting)
            place += 1
