"""Which parts `mbnn-chain` needs for a capture. It starts from all that the budget has found, and
drops one part after another while that costs little."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from fdsic_hw.inputs.budget.allowance import chain_of
from fdsic_hw.inputs.budget.pruning import Subsets, without
from fdsic_hw.inputs.budget.rows import SKIRT, Division
from fdsic_hw.inputs.budget.rungs import FLAT_IMAGE, OFFSET, clusters
from fdsic_hw.inputs.fit.chain import Chain, Element, Term
from fdsic_hw.inputs.recording import Excerpt
from fdsic_hw.spec import Spec
from fdsic_hw.spec.blocks.chain_layout import (
    FARTHEST_TAP,
    MOST_CLUSTERS,
    MOST_IMAGE_TAPS,
    MOST_TAPS,
    ChainShape,
)

SLIGHT_LOSS_DB = 0.15
_CAUSAL_LOSS = 10**0.03  # a delay that the wrapper can apply may cost 0.3 dB
# A few taps can foretell a narrow band, but only with large weights, which take ages to learn.
# A fit with this ridge shows what can be learnt.
_LEARNABLE = 1e-4
_RECEIVER = (Term(Element.RX_CUBE), Term(Element.RX_IMAGE))
_STRONGEST = Term(Element.TAP, 0)

Terms = Sequence[Term]


def structured(spec: Spec, excerpt: Excerpt, loss_db: float = SLIGHT_LOSS_DB) -> Spec:
    """What `spec` gives stays as it is."""
    pruner = _Pruner(spec, excerpt)
    terms = pruner.pruned(pruner.within_limits(pruner.causal(round(excerpt.lag))), loss_db)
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
    taps = len(replace(shape, layout=layout).delays)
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


class _Pruner:
    """Tap 0 is the strongest path. Every trial is a solution of the same equations."""

    def __init__(self, spec: Spec, excerpt: Excerpt) -> None:
        self._layout = layout = ChainShape.of(spec.shape).layout
        self._count = None if "taps" in spec._unsized or layout.clusters else spec.taps
        self._order = None if "order" in spec._unsized else spec.order
        budget, division = chain_of(excerpt), Division.of(excerpt)
        orders = min(((self._order or spec.form.most_order) + 1) // 2, budget.basis.orders)
        reach, gains = MOST_IMAGE_TAPS // 2, [Term(Element.GAIN, 0, k) for k in range(1, orders)]
        if not self._order:
            gains = gains[: max(term.order for term in budget.weights)]
        wide = any(term.tap for term in budget.terms(Element.IMAGE))
        reach *= wide or (layout.image_taps or 1) > 1
        distorts = bool(budget.terms(Element.RX_CUBE, Element.RX_IMAGE))
        terms = [
            OFFSET,
            *(Term(Element.TAP, m) for m in self._offered(budget)),
            *(Term(Element.IMAGE, m) for m in range(-reach, reach + 1)),
            *gains,
            *[Term(Element.LEAK)] * bool(gains),
            *_RECEIVER * (distorts if layout.receiver is None else layout.receiver),
        ]
        self._subsets = Subsets(budget.having(terms).fitted(division.fitted), division.fitted)

    def _offered(self, budget: Chain) -> list[int]:
        """The budget's taps, and more behind the strongest path if more were asked for."""
        taps = {m for cluster in clusters(budget.taps) for m in cluster}
        return sorted(taps.union(range(max(self._count or 1, SKIRT))))

    def _errors(self, terms: Terms) -> tuple[float, float]:
        return self._subsets.error(terms), self._subsets.left(terms, _LEARNABLE)

    def _cost(self, terms: Terms, against: tuple[float, float]) -> float:
        return max(now / then for now, then in zip(self._errors(terms), against, strict=True))

    def causal(self, lag: int) -> Terms:
        """Without the taps that would need tx before it is sent, if the echo can do without."""
        terms = self._subsets.terms
        for reach in range(-_taps(terms, Element.IMAGE)[0], -1, -1) if lag >= 0 else ():
            first = {Element.IMAGE: -reach, Element.TAP: reach - lag}
            kept = [term for term in terms if term.tap >= first.get(term.element, 0)]
            if _STRONGEST in kept and self._cost(kept, self._errors(terms)) <= _CAUSAL_LOSS:
                return kept
        return terms

    def within_limits(self, terms: Terms) -> Terms:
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
            terms = self._cheapest(terms, options, self._errors(terms))[1]

    def pruned(self, terms: Terms, loss_db: float) -> Terms:
        whole = self._errors(terms)
        while options := list(self._spare(terms)):
            cost, fewer = self._cheapest(terms, options, whole)
            if cost > 10 ** (loss_db / 10):
                break
            terms = fewer
        return terms

    def _cheapest(
        self, terms: Terms, options: Sequence[set[Term]], against: tuple[float, float]
    ) -> tuple[float, Terms]:
        trials = [without(terms, option) for option in options]
        costs = [self._cost(trial, against) for trial in trials]
        return min(costs), trials[costs.index(min(costs))]

    def _spare(self, terms: Terms) -> Iterator[set[Term]]:
        if not self._count:
            yield from self._tap_ends(terms)
        if not self._layout.image_taps:
            yield from self._image_ends(terms)
        if not self._order and (top := max(term.order for term in terms)):
            yield {Term(Element.GAIN, 0, top), *[Term(Element.LEAK)] * (top == 1)}
        if self._layout.receiver is None and _RECEIVER[0] in terms:
            yield set(_RECEIVER)

    @staticmethod
    def _tap_ends(terms: Terms) -> Iterator[set[Term]]:
        ends = {end for run in _runs(_taps(terms)) for end in (run[0], run[-1])}
        return ({Term(Element.TAP, m)} for m in sorted(ends) if m)

    @staticmethod
    def _image_ends(terms: Terms) -> Iterator[set[Term]]:
        images = _taps(terms, Element.IMAGE)
        ends = (Term(Element.IMAGE, m) for m in sorted({images[0], images[-1]}))
        return ({term} for term in ends if term != FLAT_IMAGE)
