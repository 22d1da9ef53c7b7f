"""Which parts `mbnn-chain` needs for a capture. It starts from all that the budget has found, and
drops one part after another while that costs little. Every antenna has the same parts."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, takewhile
from typing import NamedTuple

import numpy as np

from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.budget.allowance import chain_of
from fdsic_hw.inputs.budget.pruning import Subsets, without
from fdsic_hw.inputs.budget.rows import SKIRT, Division
from fdsic_hw.inputs.budget.rungs import FLAT_IMAGE, OFFSET, clusters, for_each
from fdsic_hw.inputs.fit.transmitter import Element, Term
from fdsic_hw.inputs.recording import Excerpt
from fdsic_hw.spec import Spec
from fdsic_hw.spec.blocks.chain_layout import (
    FARTHEST_TAP,
    MOST_CLUSTERS,
    MOST_IMAGE_TAPS,
    MOST_TAPS,
    ChainShape,
)

_SLIGHT_LOSS = 10**0.015  # 0.15 dB
_CAUSAL_LOSS = 10**0.03  # a delay that the wrapper can apply may cost 0.3 dB
# A few taps can foretell a narrow band, but only with large weights, which take ages to learn.
# A fit with this ridge shows what can be learnt.
_LEARNABLE = 1e-4
_RECEIVER = (Term(Element.RX_CUBE), Term(Element.RX_IMAGE))
_STRONGEST = Term(Element.TAP, 0)

Terms = Sequence[Term]


class _Step(NamedTuple):
    terms: Terms
    cost: float  # its error, as a multiple of the first step's


def structured(spec: Spec, excerpts: Sequence[Excerpt]) -> Spec:
    """The smallest that loses next to nothing. What `spec` gives stays as it is."""
    pruner = _Pruner(spec, excerpts, pinned=False)
    slight = takewhile(lambda step: step.cost <= _SLIGHT_LOSS, pruner.trail())
    return _spec_of(spec, list(slight)[-1].terms)


def shrinking(
    spec: Spec, excerpts: Sequence[Excerpt], pinned: bool
) -> Iterator[tuple[Spec, float]]:
    """From all that the radio needs down to one tap, each with the dB that a static fit should
    cancel at the worst receiver. If the input is `pinned`, nothing can delay its tx."""
    pruner = _Pruner(spec, excerpts, pinned)
    return ((_spec_of(spec, terms), pruner.expected_db(terms)) for terms, _ in pruner.trail())


def _spec_of(spec: Spec, terms: Terms) -> Spec:
    images = _taps(terms, Element.IMAGE)
    ahead = -images[0] - _taps(terms)[0]
    found = {
        "clusters": tuple((run[0] + ahead, run[-1] + ahead) for run in _runs(_taps(terms))),
        "strongest": ahead,
        "image_taps": len(images),
        "receiver": _RECEIVER[0] in terms,
    }
    shape = ChainShape.of(spec.shape)
    given = {key: value for key, value in shape.layout if value is not None}
    if "clusters" in given:
        found["strongest"] = _strongest_within(shape, ahead)
        found["image_taps"] = max(len(images), shape.lead + 1)
    layout = shape.layout.changed(**found | given)
    order = 2 * max(term.order for term in terms) + 1 if "order" in spec._unsized else spec.order
    chosen = replace(shape, layout=layout)
    if chosen.lag < chosen.least_lag:
        raise InputError(
            f"lag: {chosen.lag} is too short for the receiver that this capture needs; give "
            f"{chosen.least_lag} or more, or set receiver to false"
        )
    taps = len(chosen.delays)
    return replace(spec, taps=taps, order=order, layout=layout, _unsized=frozenset())


def _strongest_within(shape: ChainShape, wanted: int) -> int:
    """No further into the first cluster than its middle, so that the echo's tail has room."""
    first = shape.clusters[0]
    return max(min(wanted, first[(len(first) - 1) // 2]), first[0])


def _taps(terms: Terms, element: Element = Element.TAP) -> list[int]:
    return sorted(term.tap for term in terms if term.element is element)


def _runs(taps: Sequence[int]) -> list[range]:
    ends = [(a, b) for a, b in pairwise(taps) if b > a + 1]
    firsts, lasts = [taps[0], *(b for _, b in ends)], [*(a for a, _ in ends), taps[-1]]
    return [range(first, last + 1) for first, last in zip(firsts, lasts, strict=True)]


class _Receiver:
    """Every trial is a solution of the same equations. A term stands for that of each tx."""

    def __init__(self, excerpt: Excerpt, terms: Terms) -> None:
        self._budget, rows = chain_of(excerpt), Division.of(excerpt).fitted
        self._subsets = Subsets(self._budget.having(self._all(terms)).fitted(rows), rows)
        self._rows, self._received = len(rows), float(np.var(rows.rx))

    def errors(self, terms: Terms) -> tuple[float, float]:
        terms = self._all(terms)
        return self._subsets.error(terms), self._subsets.left(terms, _LEARNABLE)

    def expected_db(self, terms: Terms) -> float:
        """Less what fitting the noise gained."""
        terms = self._all(terms)
        unseen = (self._rows + len(terms)) / max(self._rows - len(terms), 1)
        return 10 * math.log10(self._received * self._rows / self._subsets.error(terms) / unseen)

    def _all(self, terms: Terms) -> list[Term]:
        return for_each(self._budget, terms)


class _Pruner:
    """Tap 0 is the strongest path of each transmitter."""

    def __init__(self, spec: Spec, excerpts: Sequence[Excerpt], pinned: bool) -> None:
        self._lag, self._pinned = round(min(excerpts[0].lags)), pinned
        self._layout = layout = ChainShape.of(spec.shape).layout
        self._count = None if "taps" in spec._unsized or layout.clusters else spec.taps
        self._order = None if "order" in spec._unsized else spec.order
        budgets = list(map(chain_of, excerpts))
        found = [term for budget in budgets for term in budget.weights]
        shown = max(basis.orders for basis in budgets[0].bases)
        orders = min(((self._order or spec.form.most_order) + 1) // 2, shown)
        reach, gains = MOST_IMAGE_TAPS // 2, [Term(Element.GAIN, 0, k) for k in range(1, orders)]
        if not self._order:
            gains = gains[: max(term.order for term in found)]
        wide = any(_taps(found, Element.IMAGE))
        reach *= wide or (layout.image_taps or 1) > 1
        distorts = any(term in _RECEIVER for term in found)
        self._terms = [
            OFFSET,
            *(Term(Element.TAP, m) for m in self._offered(found)),
            *(Term(Element.IMAGE, m) for m in range(-reach, reach + 1)),
            *gains,
            *[Term(Element.LEAK)] * bool(gains),
            *_RECEIVER * (distorts if layout.receiver is None else layout.receiver),
        ]
        self._receivers = [_Receiver(excerpt, self._terms) for excerpt in excerpts]

    def trail(self) -> Iterator[_Step]:
        """Each step drops the part that matters least."""
        terms = self._within_limits(self._causal())
        whole = self._errors(terms)
        yield _Step(terms, 1.0)
        while options := list(self._spare(terms)):
            yield (step := self._cheapest(terms, options, whole))
            terms = step.terms

    def expected_db(self, terms: Terms) -> float:
        return min(receiver.expected_db(terms) for receiver in self._receivers)

    def _offered(self, found: Terms) -> list[int]:
        """The budget's taps, and more behind the strongest path if more were asked for."""
        taps = {m for cluster in clusters(_taps(found)) for m in cluster}
        return sorted(taps.union(range(-self._lag * self._pinned, max(self._count or 1, SKIRT))))

    def _errors(self, terms: Terms) -> list[float]:
        return [error for receiver in self._receivers for error in receiver.errors(terms)]

    def _cost(self, terms: Terms, against: list[float]) -> float:
        return max(now / then for now, then in zip(self._errors(terms), against, strict=True))

    def _causal(self) -> Terms:
        """Without the taps that would need tx before it is sent, if the echo can do without."""
        terms, lag = self._terms, self._lag
        for reach in range(-_taps(terms, Element.IMAGE)[0], -1, -1) if lag >= 0 else ():
            if self._pinned and reach:
                continue
            first = {Element.IMAGE: -reach, Element.TAP: reach - lag}
            kept = [term for term in terms if term.tap >= first.get(term.element, 0)]
            harmless = _STRONGEST in kept and self._cost(kept, self._errors(terms)) <= _CAUSAL_LOSS
            if harmless or self._pinned:
                return kept
        return terms

    def _within_limits(self, terms: Terms) -> Terms:
        """Of the core, and of the spec."""
        while True:
            taps, images = _taps(terms), _taps(terms, Element.IMAGE)
            runs = _runs(taps)
            if len(runs) > MOST_CLUSTERS or taps[-1] - taps[0] - images[0] > FARTHEST_TAP:
                outer = runs if len(runs) > MOST_CLUSTERS else (runs[0], runs[-1])
                whole = ({Term(Element.TAP, m) for m in run} for run in outer if 0 not in run)
                ends = ({Term(Element.TAP, m)} for m in (taps[0], taps[-1]) if m)
                options = list(whole if len(runs) > MOST_CLUSTERS else ends)
            elif len(images) > (self._layout.image_taps or MOST_IMAGE_TAPS):
                options = list(self._image_ends(terms))
            elif len(taps) > (self._count or MOST_TAPS):
                options = list(self._tap_ends(terms))
            else:
                return terms
            terms = self._cheapest(terms, options, self._errors(terms)).terms

    def _cheapest(self, terms: Terms, options: Sequence[set[Term]], against: list[float]) -> _Step:
        trials = [without(terms, option) for option in options]
        costs = [self._cost(trial, against) for trial in trials]
        return _Step(trials[costs.index(min(costs))], min(costs))

    def _spare(self, terms: Terms) -> Iterator[set[Term]]:
        if not self._count:
            yield from self._tap_ends(terms)
        if not self._layout.image_taps:
            yield from self._image_ends(terms)
        if not self._order and (top := max(term.order for term in terms)):
            yield {Term(Element.GAIN, 0, top), *[Term(Element.LEAK)] * (top == 1)}
        if self._layout.receiver is None and _RECEIVER[0] in terms:
            yield set(_RECEIVER)

    def _tap_ends(self, terms: Terms) -> Iterator[set[Term]]:
        ends = {end for run in _runs(_taps(terms)) for end in (run[0], run[-1])}
        return ({Term(Element.TAP, m)} for m in sorted(ends - {0, -self._lag * self._pinned}))

    @staticmethod
    def _image_ends(terms: Terms) -> Iterator[set[Term]]:
        images = _taps(terms, Element.IMAGE)
        ends = (Term(Element.IMAGE, m) for m in sorted({images[0], images[-1]}))
        return ({term} for term in ends if term != FLAT_IMAGE)
