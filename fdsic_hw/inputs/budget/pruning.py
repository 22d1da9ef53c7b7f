"""Drops the parts of a chain that the radio lacks.

One part can pass for another, as the receiver's image does for the mixer's. So a part stays only
if the chain with all the others still needs it. Every trial is a solution of the same equations.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace

from fdsic_hw.inputs.budget.rows import Rows
from fdsic_hw.inputs.budget.rungs import FLAT_IMAGE, Rung, distant_taps, for_each, rungs_of
from fdsic_hw.inputs.fit.chain import Chain, ridge_for
from fdsic_hw.inputs.fit.least_squares import LEAST_SHARE
from fdsic_hw.inputs.fit.transmitter import Element, Term
from fdsic_hw.inputs.likeness import CONVINCING, occupied

_LEAST_WORTH = 0.005  # of the error, or 0.02 dB
_USUAL_IMAGE = 2  # taps either way; idle ones beyond would outvote those that are needed
_TOP_ORDER = 6.0  # times chance; an idle high order costs much at a peak that was not fitted
_CAUTION = 1e-4  # a larger ridge would make room for a part that only eases its penalty


class Subsets:
    """What the fitted rows would leave with only some of a chain's terms."""

    def __init__(self, chain: Chain, rows: Rows) -> None:
        self.terms = list(chain.weights)
        self._columns = {term: column for column, term in enumerate(self.terms)}
        self._equations = chain.linearised(rows)
        self._ridge = ridge_for(self._equations, _CAUTION)

    def error(self, terms: Sequence[Term]) -> float:
        used, equations = self._used(terms), self._equations
        left = equations.left(used, equations.solve(used, self._ridge))
        return max(left, LEAST_SHARE * float(equations.gram[-1, -1].real))

    def left(self, terms: Sequence[Term], ridge: float) -> float:
        """The share of rx that a fit with a ridge of its own leaves, without that penalty."""
        used, equations = self._used(terms), self._equations
        return max(equations.share_left(used, equations.solve(used, ridge)), LEAST_SHARE)

    def pruned(self, terms: Sequence[Term], spare: Sequence[Term], least: float) -> list[Term]:
        kept = self._equations.pruned(self._used(terms), self._used(spare), least, self._ridge)
        return [self.terms[column] for column in kept]

    def weights(self, terms: Sequence[Term]) -> dict[Term, complex]:
        found = self._equations.solve(self._used(terms), ridge_for(self._equations))
        return dict(zip(terms, found.tolist(), strict=True))

    def _used(self, terms: Sequence[Term]) -> list[int]:
        return [self._columns[term] for term in terms]


def without(terms: Sequence[Term], dropped: Collection[Term]) -> list[Term]:
    gone = set(dropped)
    return [term for term in terms if term not in gone]


def needed(chain: Chain, rows: Rows) -> Chain:
    subsets = Subsets(chain, rows)
    # These tell related transmitters apart, and to first order their taps seem to do without them.
    telling = [*for_each(chain, [FLAT_IMAGE]), *chain.terms(Element.GAIN)] if chain.homes else []
    terms, parts = subsets.terms, [part.difference(telling) for part in _parts(chain)]
    # What one idle weight gains. Chance gains more on a narrow residual, whose samples are alike.
    chance = subsets.error(terms) / (len(rows) - len(terms)) / occupied(chain.residual(rows))
    while parts := [part & set(terms) for part in parts if part & set(terms)]:
        now = subsets.error(terms)
        worth = [
            (subsets.error(without(terms, part)) - now - chance * len(part))
            / max(chance * (len(part) + CONVINCING), _LEAST_WORTH * now)
            for part in parts
        ]
        if min(worth) >= 1:
            break
        terms = without(terms, parts[worth.index(min(worth))])

    for order in range(chain.orders - 1, 1, -1):
        top = {term for term in terms if term.order == order}
        if subsets.error(without(terms, top)) - subsets.error(terms) > chance * (
            2 * len(top) + _TOP_ORDER
        ):
            break
        terms = without(terms, top)
    spare = without(terms, chain.terms(Element.OFFSET, Element.TAP, Element.GAIN))
    # The flat image's neighbours could stand in for it.
    if telling or any(term.element is Element.IMAGE and term.tap for term in terms):
        spare = without(spare, for_each(chain, [FLAT_IMAGE]))
    return replace(chain, weights=subsets.weights(subsets.pruned(terms, spare, 2 * chance)))


def _parts(chain: Chain) -> list[set[Term]]:
    """Each stays or goes as one. An amplifier takes its memory with it."""
    rungs = rungs_of(chain)
    own = {rung: {term for term in rungs if rungs[term] is rung} for rung in Rung}
    distant = [(t, taps) for t, own in enumerate(chain.transmitters) for taps in distant_taps(own)]
    return [
        own[Rung.MEMORY],
        own[Rung.IMAGE],
        {term for term in own[Rung.IMAGE] if abs(term.tap) > _USUAL_IMAGE},
        own[Rung.RECEIVER],
        own[Rung.MEMORY] | set(chain.terms(Element.GAIN, Element.LEAK)),
        *({Term(Element.TAP, m, 0, t) for m in taps} for t, taps in distant),
    ]
