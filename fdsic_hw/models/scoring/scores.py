"""What a model leaves of a block, and the cancellation of one model alone."""

from collections.abc import Iterable

import numpy as np

from fdsic_hw.base.arrays import Samples
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.inputs.scenarios.stage import Scene
from fdsic_hw.models.golden.base import Golden
from fdsic_hw.models.runtime.converters import Fixed
from fdsic_hw.models.scoring.meter import cancellation_db, energy, fixed_cancellation_db


def target_of(scene: Scene, dc: complex) -> Samples:
    """What a perfect canceller would take out, and the noise."""
    return scene.rx - (dc + scene.foreign)


def golden_error(golden: Golden, scene: Scene, dc: complex, adapt: bool) -> Samples:
    """The residual, less the signals that it should hold. `dc` is what the canceller was given."""
    received = scene.rx - dc
    with np.errstate(all="ignore"):  # it may diverge
        return received - golden.process(Pair(scene.tx, received), adapt) - scene.foreign


def fixed_errors(fixed: Fixed, scene: Scene, dc: complex) -> tuple[Samples, Samples]:
    """The same twice: from the estimate and the unquantised rx, and from the residual."""
    estimate, residual = fixed.process(scene.pair)
    return target_of(scene, dc) - estimate, residual - scene.foreign


def golden_db(
    golden: Golden, blocks: Iterable[Pair | Scene], adapt: bool, dc: complex = 0j
) -> float:
    energies = np.zeros(2)
    for scene in (Scene(*block) for block in blocks):
        energies += energy(target_of(scene, dc)), energy(golden_error(golden, scene, dc, adapt))
    return float(cancellation_db(*energies))


def fixed_db(fixed: Fixed, blocks: Iterable[Pair | Scene], dc: complex = 0j) -> float:
    energies = np.zeros(3)
    for scene in (Scene(*block) for block in blocks):
        energies += [energy(x) for x in (target_of(scene, dc), *fixed_errors(fixed, scene, dc))]
    return float(fixed_cancellation_db(*energies))
