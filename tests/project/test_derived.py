"""What `make derived` writes is up to date, and follows the blocks' declarations."""

import re
import shutil
from dataclasses import replace

import pytest

from derive.files import ROOT, derived
from fdsic_hw import InputError
from fdsic_hw.hardware.rtl.library import modules
from fdsic_hw.spec import CANCELLERS
from fdsic_hw.spec.block import Bits


def stale(root=ROOT):
    return {path.name for path, text in derived(root) if path.read_text(encoding="utf-8") != text}


@pytest.fixture
def copy(tmp_path):
    for path, _ in derived():
        (place := tmp_path / path.relative_to(ROOT)).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(path, place)
    return tmp_path


def test_nothing_is_stale():
    assert stale() == set(), "run `make derived`"


def redeclare(monkeypatch, change):
    block = CANCELLERS["linear-lms"]
    changed = replace(block, signals=lambda shape: tuple(change(block.signals(shape))))
    monkeypatch.setitem(CANCELLERS, block.name, changed)


def test_another_order_of_declaration_moves_the_banks_everywhere(monkeypatch):
    redeclare(monkeypatch, lambda signals: [*signals[:6], signals[7], signals[6], *signals[8:]])
    assert stale() == {"signals.py", "fdsic_linear_lms.sv", "linear-lms.md"}
    core = next(text for path, text in derived() if path.name == "fdsic_linear_lms.sv")
    assert "WEIGHT_BANK = 2;" in core and "BASIS_BANK = 3," in core


def test_another_preset_changes_the_core_and_the_page(monkeypatch):
    redeclare(monkeypatch, lambda s: [*s[:-1], replace(s[-1], format=Bits(1, 9))])
    assert stale() == {"fdsic_linear_lms.sv", "linear-lms.md"}


def test_an_edit_by_hand_is_stale_only_between_the_marks(copy):
    core = copy / "rtl_ref/cores/fdsic_wlmp_lms.sv"
    core.write_text(core.read_text() + "// mine\n")
    assert stale(copy) == set()
    core.write_text(core.read_text().replace("STEP_BANK = 4", "STEP_BANK = 5"))
    assert stale(copy) == {core.name}


def test_a_file_without_its_marks_is_named(copy):
    (copy / "docs/reference/blocks/div.md").write_text("# div\n")
    with pytest.raises(InputError, match=r"div\.md: needs the lines .*BEGIN derived"):
        stale(copy)


def test_the_rtl_has_no_macro_and_no_wildcard_connection():
    for module, path in modules().items():
        code = re.sub(r"//.*|`ifdef FDSIC_ASSERTIONS\n([^`]*)`endif", r"\1", path.read_text())
        assert set(re.findall(r"`(\w+)", code)) <= {"default_nettype", "include"}, module
        assert ".*" not in code, module
