"""`fdsic signoff` covers the wrapper of an export, fails a wrong one, and says what it covered."""

import re

import numpy as np
import pytest

from fdsic_hw import Capture, Synthetic, load_spec, signoff, write_rtl
from fdsic_hw.hardware.simulation import simulators
from mutants.hunt import read_faults
from mutants.wrapper import is_wrapper
from support.captures import static_capture
from support.cli import fdsic, fdsic_json
from support.sources import edit
from support.subsets import first_quick

SPEC, SHORT = load_spec(canceller="linear-lms", streaming=True, taps=1), Synthetic(samples=50)
OPTIONS = ("--canceller", "linear-lms", "--streaming", "--taps", 1, "--samples", 50)
# In the generated file: its text, a replacement, and what the verdict must say.
GENERATED = {
    "a bit of the initial state": ("{32'h05000000, ", "{32'h05000000, 24'd1 ^ ", "INITIAL_HASH"),
    "the initial delay": (".INITIAL_DELAY(6)", ".INITIAL_DELAY(7)", "INITIAL_HASH"),
    "a mode of its own core": (
        ".WEIGHT(signed_format(26, 22))",
        ".WEIGHT(signed_format(26, 22) - (1 << 25))",
        "another WEIGHT",
    ),
    "the map": ("32'h05000000}", "32'h06000000}", "INITIAL_HASH"),
    "a lost flag": (".overflow(overflow),", ".overflow(overflow & ~7'd8),", "OVERFLOW"),
    "an assertion": ("  wire unused", '  initial $error("mine");\n  wire unused', "mine"),
}
ONE_A_MODULE = {fault.module: fault for fault in reversed(read_faults()) if is_wrapper(fault)}


@pytest.fixture
def export(tmp_path):
    """From another input than the sign-off's."""
    tx, rx = static_capture()
    return write_rtl(SPEC, tmp_path / "core", Capture(tx, np.roll(rx, 6)), name="mine")


def failure(export, out):
    result = fdsic_json("signoff", *OPTIONS, "--rtl", *export, "--out", out, status=1)
    assert all(item["passed"] for item in result["sets"]) and not result["radio"]["passed"]
    assert (out / result["radio"]["log"]).exists() and "FAIL" in (out / "report.html").read_text()
    return result["messages"][0]


def test_an_export_passes_and_the_verdict_says_where_it_starts(export, tmp_path):
    top = ("--top", "mine_radio")
    result = fdsic("signoff", *OPTIONS, "--rtl", *export, *top, "--out", tmp_path / "out")
    assert result.exit_code == 0 and re.search("(?m)^core +mine_top", result.stdout)
    row = next(line for line in result.stdout.splitlines() if line.startswith("radio"))
    assert "mine_radio, on icarus" in row and "starts from another input" in row
    assert "No sample raised" in result.stdout and "more around a stand-in core" in row


@pytest.mark.parametrize("fault", first_quick(1, GENERATED))
def test_a_fault_in_the_generated_top_is_caught(export, tmp_path, fault):
    old, new, said = GENERATED[fault]
    edit(tmp_path / "core" / "mine_radio.sv", old, new)
    assert said in failure(export, tmp_path / "out")


@pytest.mark.slow
@pytest.mark.parametrize("module", ONE_A_MODULE)
def test_a_fault_in_each_module_is_caught(export, tmp_path, module):
    fault = ONE_A_MODULE[module]
    edit(tmp_path / "core" / f"mine_{module}.sv", fault.old, fault.new)
    assert failure(export, tmp_path / "out").startswith("radio (")


@pytest.mark.slow
def test_a_wrapper_that_ends_the_simulation_does_not_pass(export, tmp_path):
    edit(tmp_path / "core/mine_radio.sv", "  wire unused", "  initial #1e4 $finish;\n  wire unused")
    assert "stopped early" in failure(export, tmp_path / "out")


def test_without_its_files_it_is_not_covered(export, tmp_path):
    bare = [path for path in export if "radio" not in path.name]
    result = fdsic("signoff", *OPTIONS, "--rtl", *bare, "--out", tmp_path / "out")
    assert result.exit_code == 0 and re.search("(?m)^radio +not covered: your files", result.stdout)


@pytest.mark.slow
def test_without_icarus_it_is_not_covered(tmp_path, monkeypatch):
    monkeypatch.setitem(simulators._TOOLS, "icarus", ("Icarus Verilog", ("absent",), "absent"))
    result = signoff(SPEC, tmp_path, SHORT, simulator="verilator")
    assert result.passed and result.radio is None and "is missing" in result.no_radio
