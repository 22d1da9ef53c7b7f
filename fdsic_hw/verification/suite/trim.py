"""Makes a witness cheap to play. Register accesses take most of a simulation's time, and a fault
needs few of a state's words."""

from itertools import pairwise

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.spec import Role
from fdsic_hw.verification.coverage.rig import Rig
from fdsic_hw.verification.suite.closure import Witness


class Trimmer:
    def __init__(self, rig: Rig) -> None:
        self._rig = rig
        # Of a delay line, often only the newest value counts, or only the oldest.
        edges = [0]
        for info in rig.spec.with_role(Role.STATE):
            edges += [edges[-1] + n * info.kind.parts for n in (1, info.count - 1, info.count)]
        places = np.arange(edges[-1])
        self._groups = np.array(
            [(a <= places) & (places < b) for a, b in pairwise(sorted({*edges}))]
        )

    def trimmed(self, witness: Witness, state: Codes) -> tuple[Codes, Codes]:
        """The row, with as much of `state` left in it as still lets every fault show; and the
        places in the next state at which they do."""
        row, words = witness.row.copy(), len(state)
        groups = self._groups[(self._groups & (row[:words] != state)).any(axis=1)]
        groups = groups[self._shows(witness, _mixed(row, state, groups))]
        while len(groups):  # each can stay alone, but perhaps not together with those before it
            rows = _mixed(row, state, np.logical_or.accumulate(groups))
            good = int(np.append(self._shows(witness, rows), False).argmin())
            row, groups = rows[good - 1] if good else row, groups[good + 1 :]
        right = self._rig.results(row[None])[0]
        differ = (self._rig.results(row[None], item.plants)[0] != right for item in witness.bins)
        places = np.unique([found.argmax() for found in differ if not found[words:].any()])
        return row, places.astype(np.int64)

    def _shows(self, witness: Witness, rows: Codes) -> Codes:
        right, shows = self._rig.results(rows), np.ones(len(rows), dtype=bool)
        for item in witness.bins:
            shows[shows] = (self._rig.results(rows[shows], item.plants) != right[shows]).any(axis=1)
        return shows


def _mixed(row: Codes, state: Codes, kept: Codes) -> Codes:
    rows = np.tile(row, (len(kept), 1))
    rows[:, : len(state)] = np.where(kept, state, row[: len(state)])
    return rows
