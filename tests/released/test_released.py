"""Files that a release wrote must open whole in every later one. Never write these again."""

import tomllib
from pathlib import Path

import numpy as np
import pytest

from fdsic_hw import load_spec, simulate
from fdsic_hw.models.runtime.machine import Machine
from fdsic_hw.spec import Role, spec_document
from fdsic_hw.verification.vectors.contents import FINAL, INITIAL
from fdsic_hw.verification.vectors.events import Registers
from fdsic_hw.verification.vectors.read import read_set
from fdsic_hw.verification.vectors.write import Access, access

V1, V2 = (Path(__file__).parent / version for version in ("v1", "v2"))


@pytest.mark.parametrize(
    "path",
    sorted([*V1.glob("*.toml"), *V2.glob("*.toml")]),
    ids=lambda p: f"{p.parent.name}-{p.stem}",
)
def test_a_stored_spec_keeps_every_value(path):
    written, read = tomllib.loads(path.read_text()), spec_document(load_spec(path))
    for key, value in written.items():
        assert value.items() <= read[key].items() if isinstance(value, dict) else value == read[key]


def test_a_version_1_vector_set_still_replays():
    result = simulate(V1 / "vectors")
    assert result.passed and result.compared == 8


def test_a_version_2_vector_set_still_replays():
    result = simulate(V2 / "vectors")
    assert result.passed and result.compared == 60


def test_the_model_still_gives_a_version_2_sets_bits():
    """It is of `mbnn-live`, through a vote, a restart and a freeze."""
    vectors = read_set(V2 / "vectors")
    machine, registers, events = Machine(vectors.spec), Registers(vectors.spec), vectors.events
    machine.load(vectors.signals(Role.STATE, INITIAL))

    def word(name, n):
        return [vectors.codes(f"{name}_{part}")[n] for part in ("re", "im")]

    for n in range(vectors.samples + 1):
        for _, write, address, data in np.stack(events, axis=1)[events.sample == n, :, None]:
            assert access(machine, registers, Access(address, data if write else None)) == data
        if n < vectors.samples:
            outputs = machine.run({name: np.array([word(name, n)]) for name in ("tx", "rx")})
            assert all(codes.ravel().tolist() == word(name, n) for name, codes in outputs.items())
    final = vectors.signals(Role.STATE, FINAL)
    assert np.array_equal(registers.row(machine.state), registers.row(final))
