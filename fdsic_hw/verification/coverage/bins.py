"""The bins of a spec: each is one way to get it wrong."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar

from fdsic_hw.base.arrays import Codes
from fdsic_hw.fixed.format import Overflow, Rounding
from fdsic_hw.spec import Role, Spec
from fdsic_hw.spec.parse import adjustable
from fdsic_hw.verification.coverage.cases import Case, Plants, mask_of
from fdsic_hw.verification.coverage.reach import joined
from fdsic_hw.verification.coverage.result import (
    CONDITIONS,
    COUNTERS,
    DIVISION,
    MODES,
    OVERFLOW,
    PRODUCTS,
    TIES,
    WORDS,
)
from fdsic_hw.verification.coverage.walk import findings
from fdsic_hw.verification.vectors.events import Registers

MOVES = "moves"
BETWEEN = "between signals"
"""Stands for the signal in the bin of a condition, a counter or a product."""

Labels = Mapping[Case, tuple[str, str]]
"""The group of each case, and its name."""
Key = TypeVar("Key", bound=Hashable)

_OF_WRITES: Labels = {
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
_OF_OTHERS: Labels = {
    Case.AS_TRUE: (CONDITIONS, "always holds"),
    Case.AS_FALSE: (CONDITIONS, "never holds"),
    Case.WRAPS: (COUNTERS, "stays at its end"),
    Case.WRAPS_AGAIN: (COUNTERS, "stays at its end the second time"),
    Case.TOP_BIT: (PRODUCTS, "loses its top bit"),
}
_EXTRAS_OF_WRITES = [c for c in Case if Case.HIGH_LOWEST_BIT <= c <= Case.DIVIDEND_MORE]
_EXTRAS_OF_CONDITIONS = (Case.AS_TRUE, Case.AS_FALSE, Case.JUST_FALSE, Case.JUST_TRUE)
_NEVER_WRITTEN = "the core never rounds into this format"


class Bin(NamedTuple):
    signal: str
    group: str
    name: str  # of the signal, its part, its word or its place; or a piece of the model's source
    case: str
    plants: Plants = ()
    word: int | None = None  # its place in the state
    setting: bool = False  # a word that only the register port moves
    impossible: str | None = None  # the reason

    def is_met(self, met: Codes) -> Any:
        """Whether its case arose, given the cases of each site; or that for each row of them."""
        return sum(met[..., site] & mask for site, mask in self.plants) != 0

    def sites(self, case: Case) -> list[int]:
        """Where it plants `case`, and nothing else."""
        return [site for site, mask in self.plants if mask == mask_of(case)]


@lru_cache(maxsize=16)
def bins_of(spec: Spec) -> tuple[Bin, ...]:
    found = [*_writes(spec, _OF_WRITES), *_modes(spec), *_words(spec), *_guarded(spec)]
    order = {name: place for place, name in enumerate(spec.signals)}
    others = [item for item in _others(spec) if item not in doubtful_of(spec)]
    return (*sorted(found, key=lambda item: order[item.signal]), *others)


@lru_cache(maxsize=16)
def doubtful_of(spec: Spec) -> tuple[Bin, ...]:
    """The top bits of products whose factors are computed. Ranges cannot tell whether both can be
    at their lowest at once, so these are no bins; but a run names those that it did not reach."""
    free = findings(spec).free
    products = (item for item in _others(spec) if item.group == PRODUCTS and not item.impossible)
    return tuple(item for item in products if item.sites(Case.TOP_BIT)[0] not in free)


def extras_of(spec: Spec) -> list[Bin]:
    """Worth a search, but no part of the coverage: many cannot show, and no analysis says which.
    Among them is each use of a helper's condition, and the values on either side of its edge."""
    found = list(_writes(spec, {case: ("", case.name) for case in _EXTRAS_OF_WRITES}))
    for (site, _), reasons in findings(spec).reasons.items():
        for case in (case for case in _EXTRAS_OF_CONDITIONS if case in reasons):
            plants = ((site, mask_of(case)),)
            found.append(Bin(f"{site}", "", "", case.name, plants, impossible=reasons[case]))
    return found


def edges_of(spec: Spec) -> list[Bin]:
    """No bins either: sums and products that lie at the very edge of a code."""
    labels = {case: ("", case.name) for case in (Case.ONE_LESS, Case.ONE_MORE)}
    return [item for item in _writes(spec, labels) if not item.impossible]


def _writes(spec: Spec, labels: Labels) -> Iterator[Bin]:
    found, places = findings(spec), _places(spec)
    for (site, part), reasons in found.reasons.items():
        for case in (case for case in labels if case in reasons):
            (group, label), signal = labels[case], found.written[site]
            name = spec.signals[signal].parts[part] + places[site]
            plants = ((site, mask_of(case, part=part)),)
            yield Bin(signal, group, name, label, plants, impossible=reasons[case])


def _modes(spec: Spec) -> Iterator[Bin]:
    """A change of one setting of the spec. It holds for each signal that shares the format."""
    found = findings(spec)
    for owner in adjustable(spec.signals.values()):
        fmt = spec.format_of(owner)
        sharers = [name for name, info in spec.signals.items() if owner in (name, info.format)]
        sites = [site for site, name in found.written.items() if name in sharers]
        written = [reasons for (site, _), reasons in found.reasons.items() if site in sites]
        changes = {
            f"rounding {mode.label}": [Case(Case.AS_FLOOR + mode)]
            for mode in Rounding
            if mode is not fmt.rounding
        }
        changes[f"overflow {Overflow(not fmt.overflow).label}"] = [Case.HIGH, Case.LOW]
        for label, cases in changes.items():
            plants = tuple((site, mask_of(*cases) | mask_of(*cases, part=1)) for site in sites)
            reasons = [of_site[case] for of_site in written for case in cases] or [_NEVER_WRITTEN]
            yield Bin(owner, MODES, owner, label, plants, impossible=joined(reasons))


def _words(spec: Spec) -> Iterator[Bin]:
    registers, written = Registers(spec), findings(spec).written.values()
    names = list(registers.names())
    for signal, span in registers.spans.items():
        for word in range(span.start, span.stop):
            yield Bin(signal, WORDS, names[word], MOVES, word=word, setting=signal not in written)


def _guarded(spec: Spec) -> Iterator[Bin]:
    """A write to the state is seen to happen, and to be held back by each `if` around it alone."""
    found, places = findings(spec), _places(spec)
    for site, signal in sorted(found.written.items()):
        around = [g for g in found.guards if g < site <= g + found.sites[g].guarded]
        if not around or spec.signals[signal].role is not Role.STATE:
            continue
        name = signal + places[site]
        yield Bin(signal, CONDITIONS, name, "never written", ((site, mask_of(Case.SKIPPED)),))
        for guard in (found.sites[number] for number in around):
            alike = [g for g in found.guards if found.sites[g].origin == guard.origin]
            plants = (*((g, mask_of(Case.TRESPASS)) for g in alike), (site, mask_of(Case.LANDS)))
            yield Bin(signal, CONDITIONS, name, f"written without {guard.text}", plants)


def _others(spec: Spec) -> Iterator[Bin]:
    """One condition of the source has one set of bins, however often its function is called."""
    found = findings(spec)
    uses: dict[Hashable, list[int]] = defaultdict(list)
    for site in (site for site, _ in found.reasons if site not in found.written):
        uses[site if site in found.lowest else found.sites[site].origin].append(site)
    firsts = {key: found.sites[sites[0]] for key, sites in uses.items()}
    names = _numbered({key: f"{site.text} in {site.function}" for key, site in firsts.items()})
    for key, sites in uses.items():
        for case, (group, label) in _OF_OTHERS.items():
            reasons = {s: found.reasons[s, 0][case] for s in sites if case in found.reasons[s, 0]}
            if reasons:
                plants = tuple((site, mask_of(case)) for site in reasons)
                reason = joined(list(reasons.values()))
                yield Bin(BETWEEN, group, names[key], label, plants, impossible=reason)


def _places(spec: Spec) -> dict[int, str]:
    """What tells each write from the others to its signal."""
    found, places = findings(spec), dict[int, str]()
    for signal in set(found.written.values()):
        sites = sorted(site for site, name in found.written.items() if name == signal)
        names = _numbered({site: f" in {found.sites[site].function}" for site in sites})
        places |= names if len(sites) > 1 else {sites[0]: ""}
    return places


def _numbered(names: Mapping[Key, str]) -> dict[Key, str]:
    counts, seen, numbered = Counter(names.values()), Counter[str](), {}
    for key, name in names.items():
        seen[name] += 1
        numbered[key] = name + f" ({seen[name]} of {counts[name]})" * (counts[name] > 1)
    return numbered
