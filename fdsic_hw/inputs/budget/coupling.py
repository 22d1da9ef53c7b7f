"""How strongly a receiver hears each transmitter."""

import math

import numpy as np

from fdsic_hw.base.arrays import Samples, by_antenna
from fdsic_hw.inputs.budget.rows import Rows
from fdsic_hw.inputs.fit.chain import Chain
from fdsic_hw.inputs.likeness import power


def couplings_db(chain: Chain, rows: Rows) -> list[float]:
    """For each transmitter, the power of its echo over its own, at the scales of `rows.pair`."""
    echoes: list[list[Samples]] = [
        [way.echoed(way.sent) for way in chain.ways(stretch)] for stretch in rows(*chain.reach)
    ]
    sent = by_antenna(rows.tx / rows.scales[0])
    heard = np.hstack(echoes) / rows.scales[1]
    gains = (power(echo) / (power(tx) or 1.0) for echo, tx in zip(heard, sent, strict=True))
    return [10 * math.log10(max(gain, np.finfo(float).tiny)) for gain in gains]
