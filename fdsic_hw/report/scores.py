"""The cancellation of one model alone, for jobs that need no curves."""

from collections.abc import Iterable

import numpy as np

from fdsic_hw.datapath.trial import Fixed
from fdsic_hw.golden.base import Golden
from fdsic_hw.report.meter import cancellation_db, energy, fixed_cancellation_db
from fdsic_hw.signals.recording import Pair


def golden_db(golden: Golden, blocks: Iterable[Pair], adapt: bool, dc: complex = 0j) -> float:
    energies = np.zeros(2)
    for tx, rx in blocks:
        target = rx - dc
        energies += energy(target), energy(target - golden.process(Pair(tx, target), adapt))
    return float(cancellation_db(*energies))


def fixed_db(fixed: Fixed, blocks: Iterable[Pair], dc: complex = 0j) -> float:
    energies = np.zeros(3)
    for pair in blocks:
        estimate, residual = fixed.process(pair)
        energies += energy(pair.rx - dc), energy(pair.rx - dc - estimate), energy(residual)
    return float(fixed_cancellation_db(*energies))
