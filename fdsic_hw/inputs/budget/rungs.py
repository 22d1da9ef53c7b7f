"""The rungs of the ladder, and the one that each weight of a chain belongs to."""

from collections.abc import Iterable
from enum import StrEnum

import numpy as np

from fdsic_hw.inputs.budget.rows import SKIRT
from fdsic_hw.inputs.fit.chain import Chain, Element, Term

OFFSET, FLAT_IMAGE = Term(Element.OFFSET), Term(Element.IMAGE)


class Rung(StrEnum):
    LINEAR = "linear"
    AMPLIFIER = "amplifier"
    IMAGE = "image"
    PATHS = "paths"
    MEMORY = "memory"
    RECEIVER = "receiver"


def clusters(taps: Iterable[int]) -> list[range]:
    """Taps with no gap between them that a path's skirt would not cover."""
    ordered = np.array(sorted(taps))
    parts = np.split(ordered, np.flatnonzero(np.diff(ordered) > SKIRT) + 1)
    return [range(int(part[0]), int(part[-1]) + 1) for part in parts if len(part)]


def near_taps(chain: Chain) -> range:
    """The cluster of the strongest path."""
    return min(clusters(chain.taps), key=lambda taps: max(taps[0], -taps[-1], 0))


def rungs_of(chain: Chain) -> dict[Term, Rung]:
    """The mixer's flat image and its leak come with the amplifier, if there is one."""
    near = near_taps(chain)
    mixer = Rung.AMPLIFIER if chain.terms(Element.GAIN) else Rung.IMAGE

    def rung(term: Term) -> Rung:
        match term.element:
            case Element.OFFSET | Element.TAP:
                return Rung.LINEAR if term == OFFSET or term.tap in near else Rung.PATHS
            case Element.GAIN | Element.LEAK:
                return Rung.AMPLIFIER
            case Element.IMAGE:
                return Rung.IMAGE if term.tap else mixer
            case Element.RX_CUBE | Element.RX_IMAGE:
                return Rung.RECEIVER
        return Rung.MEMORY

    return {term: rung(term) for term in chain.weights}
