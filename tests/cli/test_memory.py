"""Running out of memory is one line and exit status 2, wherever it happens."""

import mmap

import numpy as np
import pytest

from support.cli import fdsic_json, refusal

TOO_MUCH = 1 << 60


@pytest.mark.parametrize(
    "allocate",
    [
        lambda: np.empty(TOO_MUCH, np.uint8),
        lambda: bytes(TOO_MUCH),
        lambda: mmap.mmap(-1, TOO_MUCH),
    ],
    ids=["numpy", "python", "system"],
)
@pytest.mark.parametrize(
    "place",
    ["fdsic_hw.cli.options.build_spec", "fdsic_hw.base.writing.files.write_text"],
    ids=["at the start", "while writing"],
)
def test_out_of_memory(tmp_path, monkeypatch, place, allocate):
    monkeypatch.setattr(place, lambda *_: allocate())
    arguments = ["rtl", "--canceller", "linear-lms", "--out", tmp_path / "out"]
    assert refusal(*arguments).startswith("fdsic: out of memory; ")
    assert fdsic_json(*arguments, status=2)["error"].startswith("out of memory; ")
    assert not (tmp_path / "out").exists()
