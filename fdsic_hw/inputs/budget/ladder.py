"""What each rung adds, on samples that it was not fitted to."""

import math
from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fdsic_hw.base.arrays import by_antenna
from fdsic_hw.inputs.budget.pruning import Subsets, without
from fdsic_hw.inputs.budget.rows import Division, Rows
from fdsic_hw.inputs.budget.rungs import (
    FLAT_IMAGE,
    OFFSET,
    Rung,
    clusters,
    for_each,
    near_taps,
    rungs_of,
)
from fdsic_hw.inputs.fit.chain import Chain
from fdsic_hw.inputs.fit.least_squares import LEAST_SHARE
from fdsic_hw.inputs.fit.transmitter import Element, Term
from fdsic_hw.inputs.likeness import power

_ENOUGH = 10**0.05  # a smaller size will do if it loses 0.5 dB at most
_SLIGHT_DB = 0.25
_NEAR_THE_PEAK = 0.9  # the mixer's image may lift a sample over it
_RECEIVER = {Element.RX_CUBE: "compression", Element.RX_IMAGE: "an image"}


class Height(NamedTuple):
    name: Rung
    db: float  # with this rung and all before it
    found: str  # empty if the radio lacks this part


class Ladder:
    """The parts of a fitted chain, in any combination."""

    def __init__(self, chain: Chain, division: Division) -> None:
        self._lags = division.lags
        self.chain, self.fitted = chain, division.fitted
        # The last samples of rx are left out if the chain would look past the end of tx for them.
        self.scored = division.scored.before(len(self.fitted.pair.tx) - chain.reach[1])
        self.received = power(self.scored.rx - chain.weights[OFFSET])
        # No fitted sample says how the amplifier's curve goes on beyond their peak. The ceiling
        # should not blame the radio for that, so it takes the better of two ways.
        for t, tx in enumerate(by_antenna(self.scored.tx)):
            if np.abs(tx).max() ** 2 > _NEAR_THE_PEAK * chain.bases[t].peak:
                bases = *chain.bases[:t], replace(chain.bases[t], straight=False)
                curved = replace(chain, bases=bases + chain.bases[t + 1 :])
                self.chain = chain = max(chain, curved, key=self.cancellation)
        self._rungs = rungs_of(chain)
        self.present = [rung for rung in Rung if rung in self._rungs.values()]
        self._chains = {frozenset(self.present): chain}

    def having(self, rungs: Collection[Rung]) -> Chain:
        """Fitted anew, with those rungs alone."""
        if (key := frozenset(rungs).intersection(self.present)) not in self._chains:
            terms = (term for term, rung in self._rungs.items() if rung in key)
            self._chains[key] = self.chain.having(terms).fitted(self.fitted)
        return self._chains[key]

    def lacking(self, rung: Rung) -> Chain:
        """An amplifier takes its memory with it."""
        return self.having(set(Rung) - {rung, Rung.MEMORY if rung is Rung.AMPLIFIER else rung})

    def cancellation(self, chain: Chain, rows: Rows | None = None) -> float:
        """By default of the scored rows. As in `run`, the offset does not count as cancelled."""
        received = power(rows.rx - self.chain.weights[OFFSET]) if rows else self.received
        left = power(chain.residual(rows or self.scored)) / received if received else 1.0
        return -10 * math.log10(max(left, LEAST_SHARE))

    def steps(self) -> tuple[Height, ...]:
        """A part that only stands in for the receiver, and is hardly needed beside it, waits to
        join with the receiver."""
        texts, steps, joined = self._found(), list[Height](), list[Rung]()
        db = 0.0
        for rung in Rung:
            if rung in self.present:
                joined = self.present if rung is self.present[-1] else joined
                figure = self.cancellation(self.having([*joined, rung]))
                if not (abs(figure - db) > _SLIGHT_DB and self._stands_in(rung)):
                    db, joined = figure, [*joined, rung]
            steps.append(Height(rung, db, texts[rung] if rung in self.present else ""))
        return tuple(steps)

    def _stands_in(self, rung: Rung) -> bool:
        if rung not in (Rung.IMAGE, Rung.MEMORY) or Rung.RECEIVER not in self.present:
            return False
        chains = self.chain, self.lacking(rung), self.lacking(Rung.RECEIVER)
        whole, *lacking = (self.cancellation(chain, self.fitted) for chain in chains)
        return whole - lacking[0] < _SLIGHT_DB < whole - lacking[1]

    def _found(self) -> dict[Rung, str]:
        own = {rung: [term for term, of in self._rungs.items() if of is rung] for rung in Rung}
        taps, order = self._enough()
        spans = clusters(round(self._lags[term.tx]) + term.tap for term in own[Rung.PATHS])
        distant = [f"{span[0]:,} to {span[-1]:,}" for span in spans]
        mixer = ", behind a mixer with an image" * (FLAT_IMAGE in self._rungs)
        varies = any(term.tap for term in own[Rung.IMAGE])
        return {
            Rung.LINEAR: f"{taps} tap{'s' * (taps > 1)}{' for each tx' * (len(self._lags) > 1)}",
            Rung.AMPLIFIER: f"order {order}{mixer}",
            Rung.IMAGE: "an image that varies with frequency" if varies else "a flat image",
            Rung.PATHS: f"taps at delays of {', '.join(distant)}",
            Rung.MEMORY: "distortion that depends on neighbouring samples",
            Rung.RECEIVER: " and ".join(_RECEIVER[term.element] for term in own[Rung.RECEIVER]),
        }

    def _enough(self) -> tuple[int, int]:
        """The fewest near taps that would do, and the lowest order. The memory's terms could stand
        in for either."""
        chain = self.lacking(Rung.MEMORY)
        subsets, near = Subsets(chain, self.fitted), list(map(near_taps, chain.transmitters))
        window = range(min(taps.start for taps in near), max(taps.stop for taps in near))
        terms, most = subsets.terms, _ENOUGH * subsets.error(subsets.terms)
        lower = ([term for term in terms if term.order <= k] for k in range(1, chain.orders))
        order = next(
            (2 * k + 1 for k, each in enumerate(lower, 1) if subsets.error(each) <= most), 1
        )
        while len(window) > 1:
            ends = (for_each(chain, [Term(Element.TAP, window[end])]) for end in (0, -1))
            first, last = (without(terms, end) for end in ends)
            errors = subsets.error(first), subsets.error(last)
            if min(errors) > most:
                break
            terms, window = (first, window[1:]) if errors[0] < errors[1] else (last, window[:-1])
        return len(window), order
