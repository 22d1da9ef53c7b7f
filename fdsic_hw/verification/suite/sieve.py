"""Finds values one bit beside a tie by trying many samples.

`aim` cannot solve for one that lies behind another rounding, as a higher order of the basis does.
But where few bits are dropped, one sample in some thousands is such a value.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from fdsic_hw.verification.coverage.bins import Bin
from fdsic_hw.verification.coverage.cases import DROPPED, MET, Case, mask_of
from fdsic_hw.verification.coverage.rig import Rig
from fdsic_hw.verification.suite.closure import Witness
from fdsic_hw.verification.suite.material import Material

_BESIDE = sum(mask_of(Case.JUST_ABOVE, Case.JUST_BELOW, part=part) for part in (0, 1))
_MOST_DROPPED = 16
_BATCHES, _WORDS_A_BATCH, _MOST_ROWS = 64, 1 << 20, 4096


def sieved(material: Material, rig: Rig, missing: Sequence[Bin]) -> Iterator[Witness]:
    """For those of `missing` that are such values. Each batch has one state."""
    draws, waiting = material.draws, [item for item in missing if item.plants[0][1] & _BESIDE]
    size = min(max(_WORDS_A_BATCH // len(draws.low), 1), _MOST_ROWS)
    for _ in range(_BATCHES):
        if not waiting:
            break
        rows, sites = np.tile(draws.lively(1), (size, 1)), sorted({b.plants[0][0] for b in waiting})
        rows[:, len(material.trained) :] = material.inputs.lively(size)
        marks = rig.marks(rows, sites)
        for item in tuple(waiting):
            ((site, mask),) = item.plants
            own = marks[:, sites.index(site)]
            showing = rig.showing(rows[own[:, MET] & mask != 0], item.plants)
            if len(showing) or own[:, DROPPED].max() > _MOST_DROPPED:
                waiting.remove(item)
                yield from (Witness(row, [item]) for row in showing[:1])
