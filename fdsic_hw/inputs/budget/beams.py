"""Transmitters that send the same signal. A receiver shows only the sum of their linear echoes, so
their images and their distortion must tell them apart."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.linalg import qr
from scipy.optimize import linear_sum_assignment

from fdsic_hw.base.arrays import Samples, by_antenna
from fdsic_hw.inputs.alignment.align import correlation_peak
from fdsic_hw.inputs.budget.rows import SKIRT, Rows
from fdsic_hw.inputs.budget.rungs import FLAT_IMAGE, OFFSET, for_each
from fdsic_hw.inputs.fit.bases import Orthonormal
from fdsic_hw.inputs.fit.chain import Chain, fitted_together
from fdsic_hw.inputs.fit.least_squares import LEAST_SHARE, SLIGHT_RIDGE, Equations
from fdsic_hw.inputs.fit.transmitter import Element, Term
from fdsic_hw.inputs.likeness import power

LEAST_OWN_DB = -15.0
"""A transmitter is told apart if this much of its signal is no filtered copy of the others'."""
_NAMELESS_DB = -40.0  # with less of its own, a fit may give one transmitter another's echo
_REACH = 24  # of that filter, either way: further than an echo's near taps
_FIRST_IMAGE = 0.05
_FARTHEST = 64  # between the delays in a beam
_STRONG = 0.02  # of the strongest tap's size
_ORDERS, _SAMPLES = 4, 8192  # of the fits that find those delays
_SPREAD_POWER = 0.3

Stages = Iterable[tuple[Sequence[Term], int]]
"""Terms that join a fit, each with the most rounds that it then takes."""


def own_shares_db(rows: Rows) -> list[float]:
    """Of each tx, what no filter makes of the others."""
    count, taps = len(by_antenna(rows.pair.tx)), 2 * _REACH + 1
    if count == 1:
        return [0.0]
    equations, lags = Equations(count * taps - 1), _lags(rows)
    for tx, rx, _ in rows(_REACH - min(lags), _REACH + max(lags)):
        level = [x[lag - min(lags) :] for x, lag in zip(by_antenna(tx), lags, strict=True)]
        equations.add_rows([x[m:][: len(rx)] for x in level for m in range(taps)])
    found = []
    for t in range(count):
        others, own = [i for i in range(count * taps) if i // taps != t], t * taps + _REACH
        explained = equations.gram[own, others] @ equations.solve(others, SLIGHT_RIDGE, own)
        share = 1 - float(explained.real / (equations.gram[own, own].real or 1.0))
        found.append(10 * math.log10(max(share, LEAST_SHARE)))
    return found


def _lags(rows: Rows) -> list[int]:
    """Of each tx, behind the first of those that it is much like."""
    sent, lags = by_antenna(rows.tx), list[int]()
    for t, x in enumerate(sent):
        peaks = zip(lags, (correlation_peak(other, x) for other in sent[:t]), strict=True)
        lags.append(next((lag + peak.lag for lag, peak in peaks if peak.correlation > 0.5), 0))
    return lags


def _related(own_db: Sequence[float], most_db: float = LEAST_OWN_DB) -> list[int]:
    found = [t for t, db in enumerate(own_db) if db <= most_db]
    return found if len(found) > 1 else []


def _parted(bases: tuple[Orthonormal, ...], rows: Rows, strongest: Sequence[int]) -> Chain:
    """A start for a fit, which would else give each of them an equal share of every path, and never
    leave that saddle. Each takes the paths near its own `strongest` tap. Those that would take the
    same get flat images that differ as far as they can."""
    if not (related := _related(own_shares_db(rows))):
        return Chain(bases, {})
    sent, lags, images = by_antenna(rows.tx), _lags(rows), {}
    places = np.add(lags, strongest)
    for t in related:
        if len(peers := [other for other in related if places[other] == places[t]]) > 1:
            first = np.roll(sent[peers[0]], lags[t] - lags[peers[0]])
            turn = 2 * np.angle(np.vdot(first, sent[t])) + math.tau * peers.index(t) / len(peers)
            images[FLAT_IMAGE._replace(tx=t)] = _FIRST_IMAGE * np.exp(1j * turn)
    return Chain(bases, images, {t: strongest[t] for t in related})


def in_stages(
    bases: Sequence[Orthonormal], rows: Sequence[Rows], stages: Stages, strongest: Sequence[int]
) -> list[Chain]:
    """The chains of all receivers, fitted together. The first stage has the taps."""
    start = _parted(tuple(bases), rows[0], strongest)
    chains = [start.having(())] * len(rows)
    for number, (terms, rounds) in enumerate(stages):
        if number == 1:
            chains = [replace(c, weights={**c.weights, **start.weights}) for c in chains]
        chains = [chain.having([*chain.weights, *for_each(chain, terms)]) for chain in chains]
        # The way to their true echoes is long, and in parts nearly level.
        chains = fitted_together(chains, rows, rounds, patient=number > 1 and bool(start.homes))
    return chains


def strongest_taps(rows: Sequence[Rows]) -> list[int]:
    """Of each transmitter in a beam; of any other, 0.

    To first order, any blend of their echoes fits as well as the true ones. So a second fit starts
    from the taps at which the first one's echoes differ most, and the better of the two decides.
    """
    own_db = own_shares_db(rows[0])
    homes = [0] * len(own_db)
    if not (related := _related(own_db)):
        return homes
    lags, nameless = _lags(rows[0]), _related(own_db, _NAMELESS_DB)
    rows = [own.latest(_SAMPLES) for own in rows]
    taps = _strong_taps(rows, related[0])
    best = _split(rows, taps, homes)
    pivots = qr(best.echoes[related].reshape(len(related), -1), mode="r", pivoting=True)[1]
    for t, pivot in zip(related, pivots, strict=False):
        homes[t] = taps[pivot % len(taps)]
    if any(homes):
        best = min(best, _split(rows, taps, homes), key=lambda each: each.doubt)
    whose = enumerate(_named(best.echoes, nameless))
    return [(best.strongest[j] + lags[j] - lags[t]) * (t in related) for t, j in whose]


def _strong_taps(rows: Sequence[Rows], t: int) -> list[int]:
    """Those around the paths that the receivers show of what transmitter t sends."""
    found, count = set(range(-SKIRT, SKIRT + 1)), 2 * _FARTHEST + 1
    for own in rows:
        equations = Equations(count)
        for tx, rx, _ in own(_FARTHEST, _FARTHEST):
            equations.add_rows([*(tx[m:, t][: len(rx)] for m in reversed(range(count))), rx])
        sizes = np.abs(equations.solve(ridge=_STRONG))
        for tap in (np.flatnonzero(sizes > _STRONG * sizes.max()) - _FARTHEST).tolist():
            found.update(range(tap - SKIRT // 2, tap + SKIRT // 2 + 1))
    return sorted(found)


class _Split(NamedTuple):
    echoes: Samples  # the taps, by transmitter and then by receiver
    strongest: list[int]
    doubt: float  # more for a larger residual, and for echoes that are spread out, as blends are


def _split(rows: Sequence[Rows], taps: Sequence[int], homes: Sequence[int]) -> _Split:
    bases = [Orthonormal.of(np.abs(x) ** 2, _ORDERS) for x in by_antenna(rows[0].tx)]
    linear = [OFFSET, *(Term(Element.TAP, m) for m in taps)]
    gains = [Term(Element.GAIN, 0, k) for k in range(1, _ORDERS)]
    rest = [Term(Element.IMAGE, -1), Term(Element.IMAGE, 1), Term(Element.LEAK)]
    stages = (linear, 1), ([FLAT_IMAGE, *gains], 2), (rest, 2)
    chains = in_stages(bases, rows, stages, homes)
    found = [[list(own.taps.values()) for own in chain.transmitters] for chain in chains]
    echoes = np.swapaxes(found, 0, 1)
    strongest = [taps[np.abs(own).argmax() % len(taps)] for own in echoes]

    terms = chains[0].terms(Element.TAP)
    far = replace(chains[0], homes=dict(enumerate(strongest))).wariness(terms)
    spread = sum(far @ np.abs([chain.weights[term] for term in terms]) ** 2 for chain in chains)
    left = [power(chain.residual(own)) for chain, own in zip(chains, rows, strict=True)]
    error = np.exp(np.log(np.maximum(left, LEAST_SHARE)).mean())
    return _Split(echoes, strongest, float(error * spread**_SPREAD_POWER))


def _named(echoes: Samples, nameless: Sequence[int]) -> list[int]:
    """Each transmitter's echo. Where nothing shows which is whose, transmitter t is taken to be
    the one that receiver t hears best."""
    heard = np.pad(np.sum(np.abs(echoes) ** 2, axis=2).T, ((0, len(echoes)), (0, 0)))
    chosen = linear_sum_assignment(heard[np.ix_(nameless, nameless)], maximize=True)[1]
    moved = {t: nameless[j] for t, j in zip(nameless, chosen, strict=True)}
    return [moved.get(t, t) for t in range(len(echoes))]
