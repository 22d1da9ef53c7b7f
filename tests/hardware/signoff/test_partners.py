"""A core that works beside only some of its legal partners fails both benches."""

import pytest

from fdsic_hw import Synthetic, load_spec, signoff, write_rtl, write_vectors
from fdsic_hw.hardware.simulation import pace
from fdsic_hw.hardware.simulation.core import Core
from fdsic_hw.hardware.simulation.simulate import PLAIN, replay
from fdsic_hw.verification.vectors.read import read_set
from support.sources import edit

EXACT = load_spec(canceller="linear-lms", taps=2)
STREAMING = load_spec(canceller="linear-lms", taps=1, streaming=True)
SLOWEST = load_spec(canceller="mbnn-live", taps=1, order=1, settings={"lag": 4, "fold": 16})
on_both_benches = pytest.mark.parametrize("bench", [PLAIN, "core_bench"])

CLOCKED = """  always_ff @(posedge clk) begin
    start <= 1'b0;
    learn <= 1'b0;
    if (m_axis_tready)"""
REMEMBERS_READY = """  logic asked;
  always @(posedge clk) asked <= m_axis_tready && total_valid;
  always @(posedge clk) begin
    {start, learn} <= '0;
    if (m_axis_tready || asked)"""
FAULTS = {
    "valid waits for ready": (
        EXACT,
        "shell",
        "= offer_reg && !rst",
        "= offer_reg && m_axis_tready",
    ),
    "an early ready is remembered": (EXACT, "shell", CLOCKED, REMEMBERS_READY),
    "a folded core ignores its full queue": (SLOWEST, "live_shell", "= !full && (", "= ("),
    "the queue is full unseen at one place": (
        STREAMING,
        "stream_shell",
        "room = !full &&",
        "room = (!full || delivered_reg == 5'd31) &&",
    ),
    "an access is served while the banks are cleared": (
        EXACT,
        "shell",
        "reg_ready = state_reg == ACCESS",
        "reg_ready = (state_reg == ACCESS || state_reg == CLEARING)",
    ),
}


@pytest.fixture(autouse=True)
def the_first_mismatch_settles_it(monkeypatch):
    monkeypatch.setattr(pace, "GIVE_UP_MISMATCHES", 1)


@on_both_benches
@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_that_needs_one_partner_is_caught(tmp_path, fault, bench):
    spec, module, old, new = FAULTS[fault]
    files = write_rtl(spec, tmp_path / "core")
    write_vectors(spec, tmp_path / "set", Synthetic(samples=60))
    edit(tmp_path / "core" / f"fdsic_{module}.sv", old, new)
    result = replay(read_set(tmp_path / "set"), core=Core.of(spec, files), bench=bench)
    assert not result.passed and result.mismatches, result.messages


@on_both_benches
@pytest.mark.parametrize(("samples", "filled"), [(45, True), (38, False)])
def test_a_stall_lasts_until_the_slowest_core_is_full(tmp_path, bench, samples, filled):
    """Its queue holds 32 results, and the stall begins after 8."""
    write_vectors(SLOWEST, tmp_path, Synthetic(samples=samples))
    result = replay(read_set(tmp_path), bench=bench)
    assert result.passed and result._filled == filled


def test_a_sample_that_comes_as_a_reset_ends_is_not_lost(tmp_path):
    files = write_rtl(EXACT, tmp_path / "core")
    ready = "s_axis_tready = state_reg == IDLE", "s_axis_tready = state_reg <= IDLE"
    edit(tmp_path / "core" / "fdsic_shell.sv", *ready)
    result = signoff(EXACT, tmp_path / "out", Synthetic(samples=50), rtl=files)
    assert [item.folder for item in result.sets if not item.sim.passed] == ["suite/reset"]
    vectors = read_set(tmp_path / "out/suite/reset")
    assert not replay(vectors, core=Core.of(EXACT, files), bench="core_bench").passed


def test_a_queue_that_no_set_fills_is_named(tmp_path):
    files, source = write_rtl(STREAMING, tmp_path / "core"), Synthetic(samples=50)
    edit(tmp_path / "core" / "fdsic_stream_shell.sv", "QUEUE_BITS = 4", "QUEUE_BITS = 12")
    (tmp_path / "core" / "fdsic_radio.sv").unlink()
    result = signoff(STREAMING, tmp_path / "out", source, rtl=[f for f in files if f.exists()])
    assert result.passed and any("never refused" in text for text in result.not_reached)
