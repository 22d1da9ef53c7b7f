"""The rungs of the ladder, and the one that each weight of a chain belongs to."""

from collections.abc import Iterable
from enum import StrEnum

import numpy as np

from fdsic_hw.inputs.budget.rows import SKIRT
from fdsic_hw.inputs.fit.chain import Chain
from fdsic_hw.inputs.fit.transmitter import OF_THE_RECEIVER, Element, Term, Transmitter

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


def near_taps(transmitter: Transmitter) -> range:
    """The cluster of its strongest path."""
    return min(clusters(transmitter.taps), key=lambda taps: max(taps[0], -taps[-1], 0))


def distant_taps(transmitter: Transmitter) -> list[range]:
    return [taps for taps in clusters(transmitter.taps) if taps != near_taps(transmitter)]


def rungs_of(chain: Chain) -> dict[Term, Rung]:
    """The mixer's flat image and its leak come with the amplifier, if there is one."""
    near = list(map(near_taps, chain.transmitters))
    mixer = Rung.AMPLIFIER if chain.terms(Element.GAIN) else Rung.IMAGE

    def rung(term: Term) -> Rung:
        match term.element:
            case Element.OFFSET | Element.TAP:
                return Rung.LINEAR if term == OFFSET or term.tap in near[term.tx] else Rung.PATHS
            case Element.GAIN | Element.LEAK:
                return Rung.AMPLIFIER
            case Element.IMAGE:
                return Rung.IMAGE if term.tap else mixer
            case Element.RX_CUBE | Element.RX_IMAGE:
                return Rung.RECEIVER
        return Rung.MEMORY

    return {term: rung(term) for term in chain.weights}


def for_each(chain: Chain, terms: Iterable[Term]) -> list[Term]:
    """Each term for every transmitter whose envelope can show its order; a receiver's only once."""
    return [
        term._replace(tx=t)
        for term in terms
        for t, basis in enumerate(chain.bases)
        if term.order < basis.orders and not (t and term.element in OF_THE_RECEIVER)
    ]
