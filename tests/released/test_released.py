"""Files that a release wrote must open whole in every later one. Never write these again."""

import tomllib
from pathlib import Path

import pytest

from fdsic_hw import load_spec, simulate
from fdsic_hw.spec import spec_document

V1 = Path(__file__).parent / "v1"


@pytest.mark.parametrize("path", sorted(V1.glob("*.toml")), ids=lambda path: path.stem)
def test_a_version_1_spec_keeps_every_value(path):
    written, read = tomllib.loads(path.read_text()), spec_document(load_spec(path))
    for key, value in written.items():
        assert value.items() <= read[key].items() if isinstance(value, dict) else value == read[key]


def test_a_version_1_vector_set_still_replays():
    result = simulate(V1 / "vectors")
    assert result.passed and result.compared == 8
