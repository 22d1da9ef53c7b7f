"""The benches must be able to fail."""

import shutil

import pytest

from fdsic_hw import InputError, Synthetic, load_spec, simulate, write_vectors
from fdsic_hw.base import process
from fdsic_hw.hardware.rtl.library import RTL
from fdsic_hw.hardware.simulation import simulate as simulation
from fdsic_hw.verification.vectors.compare import Comparison
from fdsic_hw.verification.vectors.read import read_set
from support.cli import fdsic, fdsic_json, refusal
from support.tamper import flip_bit, manifest_of, rewrite


@pytest.fixture
def folder(tmp_path):
    write_vectors(load_spec(canceller="linear-lms"), tmp_path / "set", Synthetic(samples=60))
    return tmp_path / "set"


def replay_broken(folder, file, old, new, bench=None):
    rtl = shutil.copytree(RTL, folder.parent / "rtl")
    (path,) = rtl.rglob(file)
    source = path.read_text()
    assert old in source
    path.write_text(source.replace(old, new))
    return simulation.replay(read_set(folder), rtl=rtl, bench=bench)


def test_one_flipped_bit_fails_and_is_named(folder):
    actual, expected = flip_bit(folder, "residual_im", 59)
    result = fdsic_json("sim", folder, status=1)
    assert (result["compared"], result["mismatches"], result["passed"]) == (60, 1, False)
    code = read_set(folder).codes("residual_im")[59]
    assert result["messages"][0].startswith(
        f"sample 59, residual_im: expected 0x{expected} ({code},"
    )
    assert f"got 0x{actual} ({code ^ 1}," in result["messages"][0]


def test_one_flipped_bit_in_the_final_state_fails(folder):
    flip_bit(folder, "final_weight_re", 2)
    result = fdsic("sim", folder)
    assert result.exit_code == 1
    assert "final state, weight_re[2]: expected" in result.stdout and "FAIL" in result.stdout


def test_an_empty_vector_set_fails(folder):
    for name in read_set(folder).columns:
        rewrite(folder, name, b"")
    with manifest_of(folder) as manifest:
        manifest["samples"] = 0
        for entry in manifest["signals"].values():
            entry["count"] = 0
    assert "is empty" in refusal("sim", folder)


def test_a_scoreboard_that_compared_nothing_has_failed():
    assert not Comparison(expected=0).passed
    assert not Comparison(expected=2, compared=1).passed
    assert Comparison(expected=2, compared=2).passed


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("fdsic_lms.sv", ".CONJUGATE(1)", ".CONJUGATE(0)", "estimate_re: expected"),
        ("fdsic_shell.sv", "estimate <= estimate_next", "estimate <= 'x", "(X or Z)"),
        ("fdsic_tdata.sv", "{residual_out, estimate_out}", "'z", "(X or Z)"),
        (
            "fdsic_shell.sv",
            "offer_reg <= 1'b1",
            "offer_reg <= 1'bx",
            "m_axis_tvalid: expected",
        ),
        ("fdsic_shell.sv", "if (done) state_reg <= IDLE;", "", "timed out"),
        ("fdsic_shell.sv", "if (m_axis_tready) offer", "offer", "held back"),
        ("fdsic_shell.sv", "s_axis_tvalid && s_axis_tready", "s_axis_tready", "no input asked"),
        ("fdsic_shell.sv", "IDLE && !reg_valid &&", "IDLE &&", "kept a register read waiting"),
        ("fdsic_shell.sv", "(CLEAR_COUNT - 1)", "(0)", "after reset, basis_re[1]"),
        ("fdsic_shell.sv", "assign reg_ready", "initial #900 $finish;\nassign reg_ready", "early"),
    ],
)
@pytest.mark.parametrize("bench", [None, simulation.PLAIN])
def test_a_broken_core_fails(folder, file, old, new, message, bench):
    result = replay_broken(folder, file, old, new, bench)
    assert not result.passed
    assert message in "\n".join(result.messages)


def test_a_core_that_stops_simulated_time_fails(folder, monkeypatch):
    monkeypatch.setattr(process, "FROZEN_SECONDS", 3.0)
    spin = "reg spin = 0;\ninitial forever spin = !spin;\nassign reg_ready"
    result = replay_broken(folder, "fdsic_shell.sv", "assign reg_ready", spin)
    assert not result.passed and "stood still" in result.messages[0]


def test_rtl_that_does_not_compile_is_reported(folder):
    with pytest.raises(InputError, match=r"does not compile:\n.*fdsic_lms.sv:\d+"):
        replay_broken(folder, "fdsic_lms.sv", "localparam", "localparm")


def test_the_environment_cannot_filter_the_bench_away(folder, monkeypatch):
    monkeypatch.setenv("COCOTB_TEST_FILTER", "nothing")
    monkeypatch.setenv("COCOTB_TEST_MODULES", "os")
    monkeypatch.setenv("FDSIC_JOB", "elsewhere")
    flip_bit(folder, "estimate_re", 30)
    result = simulate(folder)
    assert (result.passed, result.compared, result.mismatches) == (False, 60, 1)
