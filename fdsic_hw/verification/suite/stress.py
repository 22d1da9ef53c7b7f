"""The sets without register accesses. `stress` and `steered` start from the trained state, as the
real signal does, so a core whose initial state is built in can run them."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.spec import Role
from fdsic_hw.spec.antennas import ONE_PAIR
from fdsic_hw.verification.coverage.bins import Bin
from fdsic_hw.verification.coverage.result import OVERFLOW
from fdsic_hw.verification.coverage.rig import Rig
from fdsic_hw.verification.suite.aim import aimed
from fdsic_hw.verification.suite.material import Material, scaled
from fdsic_hw.verification.suite.script import Script
from fdsic_hw.verification.vectors.stimulus import corner_codes, random_codes

SILENCE = 1100  # samples: more than a counter of ten bits holds
_STEPS, _CANDIDATES, _HITS, _REST = 768, 128, 6, 3


def stress(material: Material) -> Script:
    """Gentle first: once the weights have saturated, little else shows."""
    spec, (tx, rx), width = material.spec, material.sides, material.signal.shape[1]
    script = Script(spec, material.trained)

    script.section("silence")
    script.feed(material.real(scaled(spec, 16)))
    script.feed(np.zeros((scaled(spec, SILENCE), width), dtype=np.int64))
    script.feed(material.real(scaled(spec, 32)))
    antennas = [slice(i, i + 2) for i in range(0, width, 2) if spec.shape.antennas != ONE_PAIR]
    places = np.arange(width)
    others = [places[tx][places[tx] // 2 != t] for t in range(spec.shape.antennas.tx)]
    # One side alone falls silent, and then every tx but one.
    for silent in (places[tx], places[rx], *(each for each in others if each.size)):
        rows = material.real(scaled(spec, 64))
        rows[: 3 * len(rows) // 4, silent] = 0
        script.feed(rows)

    script.section("bursts")
    for length in (1, 2, 5, 16):
        for side in (rx, tx, *antennas * (length == 1)):
            rows = material.real(length + scaled(spec, 16))
            rows[:length, side] = _full_scale(material, length)[:, side]
            script.feed(rows)

    script.section("random")
    script.feed(material.inputs.lively(scaled(spec, 64)))
    script.feed(material.inputs.rough(scaled(spec, 128)))
    script.feed(material.drawn(random_codes, Role.INPUT, scaled(spec, 192)))

    script.section("corners")
    script.feed(material.drawn(corner_codes, Role.INPUT, scaled(spec, 160)))
    script.feed(_full_scale(material, scaled(spec, 32)))
    script.feed(material.real(scaled(spec, 32)))
    return script


def from_reset(material: Material) -> Script:
    """A bench loads no state of zeros, so these samples are on offer as the reset ends. They are
    few, so that the final state still holds the first."""
    script = Script(material.spec, np.zeros_like(material.trained))
    script.section("straight after a reset")
    script.feed(material.inputs.lively(2))
    return script


def steered(material: Material, rig: Rig, bins: Sequence[Bin]) -> Script:
    """The real signal, with a made-up sample wherever one meets a case that is still wanted.

    A few real samples follow each, to carry a wrong bit of the state to the outputs.
    """
    script, hits = Script(material.spec, material.trained), Counter[Bin]()
    script.section("steered")
    state, steps = material.trained, scaled(material.spec, _STEPS)
    for step in range(steps):
        wanted = [item for item in bins if hits[item] < _HITS]
        if 3 * step < 2 * steps:  # an overflow wipes out the last bits that a tie changes
            wanted = [item for item in wanted if item.group != OVERFLOW]
        tries = np.vstack([material.real(1), material.inputs.rough(_CANDIDATES)])
        rows = np.hstack([np.tile(state, (len(tries), 1)), tries])
        rows = np.vstack([rows, aimed(rig, material.inputs, rows, wanted)])
        tries, met = rows[:, len(state) :], rig.trials(rows).met
        meets = np.array([item.is_met(met) for item in wanted]).reshape(-1, len(tries))
        best = int(meets.sum(axis=0).argmax())
        hits.update(item for item, hit in zip(wanted, meets[:, best], strict=True) if hit)
        script.feed(np.vstack([tries[best], material.real(_REST * bool(best))]))
        state = script.state
    return script


def _full_scale(material: Material, count: int) -> Codes:
    low, high = material.inputs.low, material.inputs.high
    rows: Codes = low + (high - low) * material.rng.integers(2, size=(count, len(low)))
    return rows
