"""Grows a chain until it has every part that the radio might. Only the fitted rows are read."""

from collections.abc import Iterable, Sequence
from itertools import product

import numpy as np
from scipy import fft

from fdsic_hw.base.arrays import Floats, Samples, by_antenna
from fdsic_hw.inputs.budget.beams import in_stages
from fdsic_hw.inputs.budget.pruning import needed
from fdsic_hw.inputs.budget.rows import SKIRT, Division, Rows
from fdsic_hw.inputs.budget.rungs import FLAT_IMAGE, OFFSET, for_each
from fdsic_hw.inputs.fit.bases import Orthonormal
from fdsic_hw.inputs.fit.chain import IMAGE_REACH, PRODUCT_REACH, Chain
from fdsic_hw.inputs.fit.transmitter import Element, Term
from fdsic_hw.inputs.likeness import CONVINCING, occupied, power

MOST_TAPS = 256  # for each transmitter
_ORDERS = 9  # up to the 17th
_NEAR = range(-12, 20)
_ROWS_PER_WEIGHT = 8
_SEARCHES = 6
_PEERS = 0.03  # one search takes the paths that have this much of the power of its strongest
_OWN_TAPS = (range(-8, 16), range(-4, 8), *[range(-3, 5)] * 2, *[range(-1, 3)] * 2)  # of order 3 on
_LONG_TAPS, _LONG_ORDERS = range(-31, 32), 5  # all that a core of 32 taps and order 9 can have
_MEMORY_ROUNDS = 3
_PRODUCTS = (Element.LATE_SIGNAL, Element.LATE_ENVELOPE, Element.LATE_IMAGE)


def grow(division: Division) -> Chain:
    rows, sent = division.fitted, by_antenna(division.fitted.tx)
    room = len(rows) // _ROWS_PER_WEIGHT
    most_orders = min(_ORDERS, 1 + room // len(sent) // 8)
    bases = tuple(Orthonormal.of(tx.real**2 + tx.imag**2, most_orders) for tx in sent)
    orders = max(basis.orders for basis in bases)
    near = sorted((m for m in _NEAR if m in division.taps), key=lambda m: abs(m - 0.25))
    near = sorted(near[: max(room // len(sent) // 2, 3)])
    linear = [OFFSET, *(Term(Element.TAP, m) for m in near)]
    gains = [Term(Element.GAIN, 0, k) for k in range(1, orders)]
    [chain] = in_stages(bases, [rows], [(linear, 1), ([FLAT_IMAGE, *gains], 2)], [0] * len(sent))
    chain = chain.calibrated(rows)
    images = [Term(Element.IMAGE, m) for m in sorted(range(-IMAGE_REACH, IMAGE_REACH + 1), key=abs)]
    receiver = [Term(Element.RX_CUBE), Term(Element.RX_IMAGE)]
    rest = [*receiver, *[Term(Element.LEAK)] * bool(gains), *images[:3]]
    chain = _with_paths(chain, division, room)
    chain = _with(chain, rest, room).fitted(rows)
    chain = _with_paths(chain, division, room)
    # These are small, so one step from zero shows whether they are needed.
    finer = [*images[3:], *_memory(orders, near)]
    chain = needed(_with(chain, finer, room), rows).fitted(rows)
    # A strong memory is no small step, and misled all that was decided before it.
    for _ in range(_MEMORY_ROUNDS * bool(chain.terms(Element.OWN_TAP))):
        chain = chain.calibrated(rows)
        if longer := _longer_memory(chain, division):
            chain = _joined(chain, longer, room).fitted(rows)
        chain = needed(chain, rows).fitted(rows)
        if not longer:
            break
    return chain


def _with(chain: Chain, terms: Iterable[Term], room: int | None = None) -> Chain:
    """The first of `terms` for every transmitter, as far as there is room for so many weights."""
    return _joined(chain, for_each(chain, terms), room)


def _joined(chain: Chain, terms: Iterable[Term], room: int | None = None) -> Chain:
    wanted = list(dict.fromkeys([*chain.weights, *terms]))
    return chain.having(wanted[: room and max(room, len(chain.weights))])


def _memory(orders: int, near: Sequence[int]) -> list[Term]:
    """The likeliest first."""
    own = [
        Term(Element.OWN_TAP, m, k) for k, ms in enumerate(_OWN_TAPS, 1) for m in ms if m in near
    ]
    neighbours = filter(None, range(-PRODUCT_REACH, PRODUCT_REACH + 1))
    products = [Term(*each) for each in product(_PRODUCTS, neighbours, (1, 2))]
    found = [term for term in own + products if term.order < orders]
    return sorted(found, key=lambda term: abs(term.tap) + 2 * term.order)


def _longer_memory(chain: Chain, division: Division) -> list[Term]:
    """Taps for each order, over all the delays at which one follows the residual beyond chance."""
    rows, taps = division.fitted, [m for m in _LONG_TAPS if m in division.taps]
    terms = for_each(
        chain, (Term(Element.OWN_TAP, m, k) for k in range(1, _LONG_ORDERS) for m in taps)
    )
    wider, products, residuals = _joined(chain, terms), np.zeros(len(terms), dtype=complex), []
    for stretch in rows(*wider.reach):
        passage = wider.through(stretch, terms)
        residuals.append(stretch.rx - passage.estimate)
        products += [np.vdot(slope, residuals[-1]) for slope in passage.slopes]
    residual = np.concatenate(residuals)
    least = CONVINCING * power(residual) * len(rows) / occupied(residual)
    shown = [t.tap for t, found in zip(terms, products, strict=True) if abs(found) ** 2 > least]
    span = [m for m in taps if shown and min(0, *shown) - 2 <= m <= max(0, *shown) + 2]
    found = for_each(chain, (Term(Element.TAP, m) for m in span))
    found += [term for term in terms if term.tap in span]
    return [term for term in found if term not in chain.weights]


def _with_paths(chain: Chain, division: Division, room: int) -> Chain:
    for _ in range(_SEARCHES):
        strengths, new = likeness(chain, division.fitted, division.taps), list[Term]()
        for t, (own, strength) in enumerate(zip(chain.transmitters, strengths, strict=True)):
            most = min(MOST_TAPS - len(own.taps), room - len(chain.weights) - len(new))
            least = max(beyond_chance(strength), _PEERS * strengths.max())
            taps = _new_taps(own.taps, division.taps, strength, least, most)
            new += [Term(Element.TAP, m, 0, t) for m in taps]
        if not new:
            break
        chain = _joined(chain, new).fitted(division.fitted)
    return chain


def _new_taps(
    known: Iterable[int], allowed: range, strength: Floats, least: float, most: int
) -> list[int]:
    """Around the delays at which the residual follows an amplifier's output beyond chance."""
    found, tops = set[int](), list[int]()
    for place in np.argsort(-strength)[: np.sum(strength > least)].tolist():
        if any(abs(place - top) <= 4 * SKIRT for top in tops):
            continue
        tops.append(place)
        new = set(allowed[max(place - SKIRT, 0) : place + SKIRT + 1]).difference(known)
        if len(found | new) <= most:
            found |= new
    return sorted(found)


def beyond_chance(strength: Floats) -> float:
    """Most delays hold no path, so their median gives the scale of chance."""
    return float(np.median(strength) / np.log(2) * (CONVINCING + np.log(len(strength))))


def likeness(chain: Chain, rows: Rows, allowed: range) -> Floats:
    """For each transmitter, and each tap that it could have, the squared product of that tap's
    signal with the residual."""
    behind, ahead = map(max, chain.reach, (allowed[-1], -allowed[0]))
    total: Samples = np.zeros((len(chain.bases), len(allowed)), dtype=np.complex128)
    for stretch in rows(behind, ahead):
        passage, size = chain.through(stretch), fft.next_fast_len(len(stretch.tx))
        sent = fft.fft(by_antenna(passage.sent - passage.sent.mean(axis=0)), size)
        products = fft.ifft(sent * fft.fft(stretch.rx - passage.estimate, size).conj())
        total += products[:, behind - np.arange(allowed.start, allowed.stop)]
    return total.real**2 + total.imag**2
