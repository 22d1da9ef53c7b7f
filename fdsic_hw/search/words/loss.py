"""What a datapath is charged for one case, and what several cases come to."""

import math
from collections.abc import Iterable, Mapping, Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Floats
from fdsic_hw.search.words.cases import WINDOWS

# A datapath that beats its golden model has become another algorithm: a coarse correction acts as a
# larger step, and saturation as a limiter. Another input will turn that gain into a loss.
_GAIN_COUNTS = 0.25
_SHARE = 0.95
ENOUGH_SEEDS = 19


class Loss(NamedTuple):
    db: float  # over the scored period, as `fdsic run` gives it
    windows: Sequence[float]


REFUSED = Loss(math.inf, (math.inf,))
Losses = Mapping[str, Sequence[Loss]]
"""For each scenario, the loss on each seed."""


def loss_of(golden: Floats, fixed: Floats) -> Loss:
    """At the receiver that is charged most, from the energies of its errors in each window."""
    return max(map(_loss_at_one, golden, fixed), key=lambda loss: charge([loss]))


def _loss_at_one(golden: Floats, fixed: Floats) -> Loss:
    golden, fixed = golden + np.finfo(float).tiny, fixed + np.finfo(float).tiny
    whole = np.log10(fixed[:, -WINDOWS:].sum(axis=1).max()) - np.log10(golden[-WINDOWS:].sum())
    windows = np.log10(fixed.max(axis=0)) - np.log10(golden)
    return Loss(10 * float(whole), (10 * windows).round(6).tolist())


def charge(seeds: Sequence[Loss]) -> float:
    """For one scenario. No seed's gain pays for another's loss, and no window's does."""
    windows = map(fmean, zip(*(loss.windows for loss in seeds), strict=False))
    return max(_unforgiving(loss.db for loss in seeds), _unforgiving(windows))


def _unforgiving(losses: Iterable[float]) -> float:
    return fmean(max(loss, -_GAIN_COUNTS * loss) for loss in losses)


def score_of(losses: Losses) -> float:
    """The charge in the scenario where it is highest."""
    return max(map(charge, losses.values()), default=0.0)


def worst_scenario(losses: Losses) -> str:
    return max(losses, key=lambda name: charge(losses[name]))


def bound(values: Iterable[float]) -> float:
    """What 95 % of further values stay under, whatever their distribution: the k-th smallest of n
    lies above k / (n + 1) of them on average. Without enough, it is the largest, and less sure."""
    ordered = sorted(values)
    return ordered[min(math.ceil(_SHARE * (len(ordered) + 1)), len(ordered)) - 1]
