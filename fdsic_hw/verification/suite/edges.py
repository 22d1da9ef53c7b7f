"""Puts each rounded sum at the very edge of a code, several times, with every bit of every term in
use. A wrong lowest bit in any one term, such as one tap's product, then shows half of the time."""

from collections.abc import Iterator

from fdsic_hw.base.arrays import Codes
from fdsic_hw.verification.coverage.bins import Bin, edges_of
from fdsic_hw.verification.coverage.rig import Rig
from fdsic_hw.verification.suite.aim import aimed
from fdsic_hw.verification.suite.closure import Witness
from fdsic_hw.verification.suite.material import Material, scaled
from fdsic_hw.verification.suite.script import Script

_TIMES, _MOST_MISSES = 7, 2
_ROWS = 256


def at_edges(material: Material, rig: Rig, script: Script) -> Iterator[Witness]:
    """Each is to be played before the next is asked for. It changes one word of the script's state
    where that will do."""
    misses = dict.fromkeys(edges_of(material.spec), 0)
    for _ in range(scaled(material.spec, _TIMES)):
        for item in (item for item, count in misses.items() if count < _MOST_MISSES):
            fresh = material.draws.lively(scaled(material.spec, _ROWS))
            near = fresh.copy()
            near[:, : len(script.registers)] = script.state
            found = _showing(material, rig, near, item) or _showing(material, rig, fresh, item)
            misses[item] += not found
            yield from found


def _showing(material: Material, rig: Rig, starts: Codes, item: Bin) -> list[Witness]:
    rows = aimed(rig, material.draws, starts, [item])
    return [Witness(row, [item]) for row in rig.showing(rows, item.plants)[:1]]
