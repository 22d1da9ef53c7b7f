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
    residual -= scene.foreign
    return np.subtract(target_of(scene, dc), estimate, out=estimate), residual


class GoldenScore:
    """The cancellation of one golden model, gathered block by block."""

    def __init__(self, golden: Golden, adapt: bool, dc: complex) -> None:
        self._golden, self._adapt, self._dc = golden, adapt, dc
        self._energies = np.zeros(2)

    def add(self, scene: Scene) -> None:
        error = golden_error(self._golden, scene, self._dc, self._adapt)
        self._energies += energy(target_of(scene, self._dc)), energy(error)

    @property
    def db(self) -> float:
        return float(cancellation_db(*self._energies))


def golden_db(
    golden: Golden, blocks: Iterable[Pair | Scene], adapt: bool, dc: complex = 0j
) -> float:
    score = GoldenScore(golden, adapt, dc)
    for block in blocks:
        score.add(Scene(*block))
    return score.db


def fixed_db(fixed: Fixed, blocks: Iterable[Pair | Scene], dc: complex = 0j) -> float:
    energies = np.zeros(3)
    for scene in (Scene(*block) for block in blocks):
        energies += [energy(x) for x in (target_of(scene, dc), *fixed_errors(fixed, scene, dc))]
    return float(fixed_cancellation_db(*energies))
