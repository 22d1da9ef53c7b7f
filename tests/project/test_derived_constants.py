"""A constant that a block names stands once, and `make derived` carries it into the RTL."""

import re
from pathlib import Path

import pytest

from derive.constants import DECLARATION, with_constants
from derive.files import derived
from fdsic_hw import InputError
from fdsic_hw.hardware.rtl.library import modules
from fdsic_hw.spec import blocks
from fdsic_hw.spec.blocks import mbnn_live


def test_another_value_makes_its_module_stale(monkeypatch):
    monkeypatch.setattr(mbnn_live, "RESTART", 32)
    stale = {path.name: text for path, text in derived() if path.read_text("utf-8") != text}
    assert sorted(stale) == ["fdsic_chain_guard.sv", "fdsic_live_steer.sv"]
    assert "RESTART = 32," in stale["fdsic_live_steer.sv"]
    assert all(re.search("RESTART = 32[,;]", text) for text in stale.values())


def test_an_unknown_constant_is_named():
    with pytest.raises(InputError, match=r"m\.sv: blocks/pnlms\.py has no integer called GONE"):
        with_constants(Path("m.sv"), "  localparam int GONE = 1;  // from blocks/pnlms.py\n")


def test_no_module_gives_a_blocks_constant_a_number_of_its_own():
    sources = "".join(path.read_text() for path in Path(blocks.__file__).parent.glob("*.py"))
    names = set(re.findall(r"\w+", " ".join(re.findall(r"(?m)^([A-Z_, ]+) = -?\d", sources))))
    for module, path in modules().items():
        own = " ".join(re.findall(r"localparam .*", DECLARATION.sub("", path.read_text())))
        assert not names & set(re.findall(r"(\w+) = -?\d+[,;]", own)), module
