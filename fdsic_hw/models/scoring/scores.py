"""What a model leaves of a block, and the cancellation of one model alone."""

from collections.abc import Iterable

import numpy as np

from fdsic_hw.base.arrays import Floats, Offsets, Samples, by_antenna
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.inputs.scenarios.stage import Scene
from fdsic_hw.models.golden.base import Golden
from fdsic_hw.models.runtime.converters import Fixed
from fdsic_hw.models.scoring.meter import cancellation_db, energy, fixed_cancellation_db


def target_of(scene: Scene, dc: Offsets) -> Samples:
    """What a perfect canceller would take out, and the noise."""
    return scene.rx - (dc + scene.foreign)


def golden_error(golden: Golden, scene: Scene, dc: Offsets, adapt: bool) -> Samples:
    """The residual, less the signals that it should hold. `dc` is what the canceller was given."""
    received = scene.rx - dc
    with np.errstate(all="ignore"):  # it may diverge
        return received - golden.process(Pair(scene.tx, received), adapt) - scene.foreign


def fixed_errors(fixed: Fixed, scene: Scene, dc: Offsets) -> tuple[Samples, Samples]:
    """The same twice: from the estimate and the unquantised rx, and from the residual."""
    estimate, residual = fixed.process(scene.pair)
    residual -= scene.foreign
    return np.subtract(target_of(scene, dc), estimate, out=estimate), residual


def energies(*signals: Samples) -> Floats:
    """Of each signal, with a column for each receiver."""
    return np.array([list(map(energy, by_antenna(signal))) for signal in signals])


class GoldenScore:
    """The cancellation of one golden model, gathered block by block."""

    def __init__(self, golden: Golden, adapt: bool, dc: Offsets) -> None:
        self._golden, self._adapt, self._dc = golden, adapt, dc
        self._energies = np.zeros((2, golden.spec.shape.antennas.rx))

    def add(self, scene: Scene) -> None:
        error = golden_error(self._golden, scene, self._dc, self._adapt)
        self._energies += energies(target_of(scene, self._dc), error)

    @property
    def each_db(self) -> list[float]:
        """At each receiver."""
        return list(map(float, cancellation_db(*self._energies)))


def golden_each_db(
    golden: Golden, blocks: Iterable[Pair | Scene], adapt: bool, dc: Offsets = 0j
) -> list[float]:
    score = GoldenScore(golden, adapt, dc)
    for block in blocks:
        score.add(Scene(*block))
    return score.each_db


def golden_db(
    golden: Golden, blocks: Iterable[Pair | Scene], adapt: bool, dc: Offsets = 0j
) -> float:
    """At the worst receiver, as `fixed_db` is."""
    return float(np.min(golden_each_db(golden, blocks, adapt, dc)))


def fixed_db(fixed: Fixed, blocks: Iterable[Pair | Scene], dc: Offsets = 0j) -> float:
    total = np.zeros((3, fixed.machine.spec.shape.antennas.rx))
    for scene in (Scene(*block) for block in blocks):
        total += energies(target_of(scene, dc), *fixed_errors(fixed, scene, dc))
    return float(fixed_cancellation_db(*total).min())
