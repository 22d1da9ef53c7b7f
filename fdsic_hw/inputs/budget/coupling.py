"""How strongly a receiver hears each transmitter, and whether a recording can tell them apart."""

import math

import numpy as np

from fdsic_hw.base.arrays import Samples, by_antenna
from fdsic_hw.inputs.budget.rows import Rows
from fdsic_hw.inputs.budget.rungs import FLAT_IMAGE
from fdsic_hw.inputs.fit.chain import Chain
from fdsic_hw.inputs.fit.least_squares import LEAST_SHARE, SLIGHT_RIDGE, Equations
from fdsic_hw.inputs.likeness import power

LEAST_OWN_DB = -15.0
"""A transmitter is told apart if this much of its signal is no filtered copy of the others'."""
_FIRST_IMAGE = 0.05
_REACH = 24  # of that filter, either way: further than an echo's near taps


def own_shares_db(rows: Rows) -> list[float]:
    """Of each tx, what no filter makes of the others."""
    count, taps = len(by_antenna(rows.pair.tx)), 2 * _REACH + 1
    if count == 1:
        return [0.0]
    equations = Equations(count * taps - 1)
    for tx, rx, _ in rows(_REACH, _REACH):
        equations.add_rows([x[m:][: len(rx)] for x in by_antenna(tx) for m in range(taps)])
    found = []
    for t in range(count):
        others, own = [i for i in range(count * taps) if i // taps != t], t * taps + _REACH
        explained = equations.gram[own, others] @ equations.solve(others, SLIGHT_RIDGE, own)
        share = 1 - float(explained.real / (equations.gram[own, own].real or 1.0))
        found.append(10 * math.log10(max(share, LEAST_SHARE)))
    return found


def parted(chain: Chain, rows: Rows) -> Chain:
    """Transmitters that send the same would get the same weights, and a fit could not leave that
    saddle. So they start with flat images that differ as far as they can."""
    related = [t for t, db in enumerate(own_shares_db(rows)) if db <= LEAST_OWN_DB]
    if len(related) < 2:
        return chain
    sent, images = by_antenna(rows.tx), {}
    for number, t in enumerate(related):
        products = [np.vdot(np.roll(sent[related[0]], m), sent[t]) for m in range(-_REACH, _REACH)]
        turn = 2 * np.angle(max(products, key=abs)) + math.tau * number / len(related)
        images[FLAT_IMAGE._replace(tx=t)] = _FIRST_IMAGE * np.exp(1j * turn)
    return Chain(chain.bases, {**chain.weights, **images})


def couplings_db(chain: Chain, rows: Rows) -> list[float]:
    """For each transmitter, the power of its echo over its own, at the scales of `rows.pair`."""
    echoes: list[list[Samples]] = [
        [way.echoed(way.sent) for way in chain.ways(stretch)] for stretch in rows(*chain.reach)
    ]
    sent = by_antenna(rows.tx / rows.scales[0])
    heard = np.hstack(echoes) / rows.scales[1]
    gains = (power(echo) / (power(tx) or 1.0) for echo, tx in zip(heard, sent, strict=True))
    return [10 * math.log10(max(gain, np.finfo(float).tiny)) for gain in gains]
