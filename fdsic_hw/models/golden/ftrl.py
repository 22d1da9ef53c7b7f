"""FTRL-Proximal in floating point, for real parameters."""

import math
from typing import NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Floats
from fdsic_hw.base.compiling.jit import inline


class Ftrl(NamedTuple):
    """The optimiser's settings and state. The arrays have an entry for each parameter."""

    rate: Floats
    l1: float
    l2: float
    beta: float
    n: Floats
    s: Floats


def warm_start(optimiser: Ftrl, weight: Floats) -> None:
    """Set `s` to the value that gives `weight`. From s = 0 the first update would discard it."""
    rate, l1, l2, beta, n, s = optimiser
    s[:] = -weight * ((np.sqrt(n) + beta) / rate + 2 * l2) - np.sign(weight) * l1


@inline
def ftrl_update(optimiser: Ftrl, weight: Floats, gradient: Floats) -> None:
    rate, l1, l2, beta, n, s = optimiser
    for i in range(len(weight)):
        old_root = math.sqrt(n[i])
        n[i] += gradient[i] * gradient[i]
        root = math.sqrt(n[i])
        s[i] += gradient[i] - (root - old_root) * weight[i] / rate[i]
        weight[i] = (min(max(s[i], -l1), l1) - s[i]) / ((root + beta) / rate[i] + 2 * l2)
