"""A tx whose envelope hardly varies, or repeats, as with tones, sweeps, FM and bare PSK.

The higher orders of `mbnn-live` can then stand in for order 1, and least squares spread the echo
over them all. That fit cancels well, but its linear taps are no longer the channel.
"""

import math

import numpy as np

from fdsic_hw.base.arrays import Samples
from fdsic_hw.inputs.fit.bases import Laguerre
from fdsic_hw.inputs.fit.least_squares import Equations
from fdsic_hw.inputs.fit.structure import Structure, TapLine
from fdsic_hw.inputs.fit.training import Training
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.models.golden import live_design
from fdsic_hw.spec.blocks.live_layout import LiveShape
from fdsic_hw.spec.blocks.mbnn_live import MOST_BOOST

# With one higher order. More of them imitate any tx better, so it falls as the cube of their count.
_LEAST_OWN_SHARE = 0.02
_SMALL_WEIGHT = 1.0  # a quarter of what the preset holds
_FITTED_SAMPLES = 1 << 18


def _own_share(shape: LiveShape, tx: Samples) -> float:
    """The share of tx that the higher orders' windows cannot imitate."""
    tx = tx[-live_design.RECENT_SAMPLES :]
    basis = Laguerre(shape.orders, 0j, live_design.boost(tx), shape.order_shift)
    # Only the windows' lengths count, so each is put around one tap.
    counts = [len(window) for window in shape.windows[1:]]
    lines = [TapLine(k, range(-(n // 2), (n + 1) // 2)) for k, n in enumerate(counts, 1)]
    reach = max(counts) // 2
    equations = Equations.of(Structure([basis], lines, reach, reach), [Pair(tx, tx)])
    used = range(equations.size)
    return equations.share_left(used, equations.solve(used))


def blurs_orders(shape: LiveShape, tx: Samples) -> bool:
    return shape.orders > 1 and _own_share(shape, tx) < _LEAST_OWN_SHARE / (shape.orders - 1) ** 3


def fastest_step(shape: LiveShape) -> float:
    """Where all directions are alike, their shares add up to one step, and a step that is L samples
    late is stable below 2 sin(pi / (4 L + 2)). Rounding an exponent can add half an octave."""
    limit = 2 * math.sin(math.pi / (4 * shape.lag + 2))
    return 2.0 ** math.floor(math.log2(limit) - 0.5)


def boost(shape: LiveShape, training: Training) -> int:
    """The nearest to the usual one whose fit has small weights. An order whose basis has a root
    at the envelope takes its part of the echo with weights that no format holds."""
    recent = training.part(-_FITTED_SAMPLES, None)
    usual = live_design.boost(recent.tx)

    def largest(boost: int) -> float:
        weight = live_design.fit(shape, recent, boost).weight
        return max(float(np.abs(weight).max()), _SMALL_WEIGHT)

    return min(range(MOST_BOOST + 1), key=lambda boost: (largest(boost), abs(boost - usual)))
