"""A wrong parameter stops every tool by its name, and a broken promise fails an assertion."""

import re
import subprocess

import pytest

from fdsic_hw import Synthetic, load_spec, simulate, write_rtl, write_vectors
from fdsic_hw.base.process import CompileError
from fdsic_hw.hardware.rtl.library import design_files, modules
from fdsic_hw.hardware.rtl.sources import core_instance
from fdsic_hw.hardware.simulation.core import Core
from fdsic_hw.hardware.simulation.verilator import verilate
from fdsic_hw.hardware.synth import yowasp
from support.subsets import first_quick
from support.wrappers import planned, play

WRONG = {
    "TAPS_must_be_1_to_32": "fdsic_linear_lms #(.TAPS(33))",
    "LENGTH_must_be_2_to_32": "fdsic_ring #(.LENGTH(33))",
    "ORDER_must_be_odd": "fdsic_wlmp_lms #(.ORDER(2))",
    "each_window_must_hold_a_tap": "fdsic_mbnn_live #(.START_3(1))",
    "RADICAND_must_be_unsigned": "fdsic_sqrt #(.RADICAND(signed_format(8, 4)))",
    "SLOTS_must_be_a_multiple": "fdsic_mbnn_gains #(.SLOTS(61))",
    "FLAGS_must_be_at_most_512": "fdsic_radio_status #(.FLAGS(513))",
    "MAP_must_have_a_row": "fdsic_radio_state #(.BANKS(2))",
}
# Each breaks one rule alone, since Yosys names only the first that it meets.
WRONG_CHAIN = {
    "TAPS_must_be_1_to_64": ".TAPS(65), .TAPS_1(65), .FOLD(16)",
    "ORDER_must_be_odd_and_at_most_13": ".ORDER(15)",
    "IMAGE_TAPS_must_be_1_to_5": ".IMAGE_TAPS(6)",
    "LAG_must_be_1_to_64": ".LAG(65)",
    "FOLD_must_be_1_to_16": ".FOLD(17)",
    "TRANSMITTERS_must_be_1_to_4": ".TRANSMITTERS(5), .LAG(26)",
    "RECEIVERS_must_be_1_to_4": ".RECEIVERS(5), .LAG(26)",
    "TAPS_must_be_those_of_all_clusters": ".TAPS(4)",
    "clusters_must_rise_with_gaps_and_end_by_tap_1023": ".TAPS(4), .START_2(3), .TAPS_2(1)",
    "START_1_must_be_below_IMAGE_TAPS": ".START_1(1), .STRONGEST(1)",
    "STRONGEST_must_lie_in_a_cluster": ".STRONGEST(3)",
    "RECEIVER_must_be_0_or_1": ".RECEIVER(2), .LAG(40)",
    "LAG_must_be_longer_at_this_FOLD": ".FOLD(3), .RECEIVER(1), .LAG(13)",
}
WRONG |= {rule: f"fdsic_mbnn_chain #({given})" for rule, given in WRONG_CHAIN.items()}
# Each message, and a module whose inputs stand still at values that break its promise.
BROKEN = [
    ("a push to a full queue", "radio_queue", ".rst, .push(1'b1), .pop(1'b0)"),
    ("a pop from an empty queue", "radio_queue", ".rst, .push(1'b0), .pop(1'b1)"),
    ("too long a delay", "radio_delay", ".rst, .shift(1'b1), .delay(13'd4097)"),
    ("an empty window", "radio_meters", ".restart(rst), .valid(1'b1), .window(24'd0)"),
    ("a write is overdue", "ring", ".rst, .read(1'b1), .write(1'b0)"),
    ("a write before its read", "ring", ".rst, .read(1'b0), .write(1'b1)"),
    ("a write is overdue", "lookback", ".rst, .read(1'b1), .write(1'b0)"),
    ("a write before its read", "lookback", ".rst, .read(1'b0), .write(1'b1)"),
    ("a write is overdue", "chain_ring", ".rewind(rst), .read(1'b1), .write(1'b0)"),
    ("operands moved", "live_dot #(.FOLD(2))", ".rst, .start(1'b1)"),
    ("no idle clock", "wlmp_terms", ".rst, .start(1'b1)"),
]
FLOOD = {
    **{"clk": "clk", "rst": "rst", "s_axis_tvalid": "1'b1", "s_axis_tdata": "'0"},
    **{"m_axis_tvalid": "valid", "m_axis_tready": "1'b1", "reg_valid": "1'b0"},
}
LINEAR = load_spec(canceller="linear-lms", streaming=True, taps=1)
KEPT = {
    "folded": load_spec(canceller="mbnn-live", taps=2, order=3, settings={"lag": 4, "fold": 2}),
    "streaming": load_spec(canceller="wlmp-lms", streaming=True, taps=1, order=3),
    "unfolded": load_spec(canceller="mbnn-live", taps=1, order=3, settings={"lag": 4}),
}


def design(folder, body):
    files = design_files({"fdsic_top": f"module fdsic_top;\n{body}\nendmodule\n"})
    for name, text in files.items():
        (folder / name).write_text(text)
    return list(files)


def run(folder, *command):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    return done.returncode, done.stdout + done.stderr


@pytest.mark.parametrize("rule", first_quick(2, WRONG))
def test_a_wrong_parameter_stops_each_tool(tmp_path, rule):
    files = design(tmp_path, f"{WRONG[rule]} dut ();")
    script = f"read_verilog -sv -defer {' '.join(files)}; hierarchy -check -top fdsic_top"
    for command in ["iverilog", "-g2012", *files], yowasp.command(yowasp.YOSYS, ["-qp", script]):
        status, said = run(tmp_path, *command)
        assert status != 0 and rule in said, said
    with pytest.raises(CompileError):
        verilate(["--lint-only", "-Wno-fatal", "-Wno-lint", *files], tmp_path / "log")
    assert rule in (tmp_path / "log").read_text()


def test_each_rule_of_the_chain_has_a_case(tmp_path):
    """One cannot be broken alone, as no cluster holds such a tap. Icarus names both rules."""
    source = modules()["fdsic_mbnn_chain"].read_text()
    (rule,) = set(re.findall(r"\w+_must_\w+", source)) - set(WRONG_CHAIN)
    files = design(tmp_path, "fdsic_mbnn_chain #(.STRONGEST(1024)) dut ();")
    status, said = run(tmp_path, "iverilog", "-g2012", *files)
    assert status != 0 and rule in said, said


def test_a_wrapper_passes_its_checks_in_yosys(tmp_path):
    files = [path.name for path in write_rtl(LINEAR, tmp_path, Synthetic(samples=50))]
    script = f"read_verilog -sv -defer {' '.join(files)}; hierarchy -check -top fdsic_radio"
    status, said = run(tmp_path, *yowasp.command(yowasp.YOSYS, ["-qp", script]))
    assert status == 0, said


def test_no_check_waits_for_a_simulation():
    for module, path in modules().items():
        assert not re.search(r"\binitial\b|\$fatal", re.sub(r"//.*", "", path.read_text())), module


@pytest.mark.parametrize(("message", "module", "inputs"), BROKEN)
def test_a_broken_promise_is_named(tmp_path, message, module, inputs):
    files = design(
        tmp_path,
        "logic clk = 0, rst = 1;\ninitial #2 rst = 0;\ninitial repeat (300) #1 clk = !clk;\n"
        f"fdsic_{module} dut (.clk, {inputs});",
    )
    assert run(tmp_path, "iverilog", "-g2012", "-DFDSIC_ASSERTIONS", *files)[0] == 0
    assert message in run(tmp_path, "vvp", "a.out")[1]


def asserting(spec, folder):
    files = write_rtl(spec, folder, Synthetic(samples=50))
    for path in files:
        path.write_text("`define FDSIC_ASSERTIONS\n" + path.read_text())
    return files


@pytest.mark.parametrize("name", KEPT)
def test_a_core_keeps_its_promises(tmp_path, name):
    write_vectors(KEPT[name], tmp_path / "set", Synthetic(samples=60))
    result = simulate(tmp_path / "set", rtl=asserting(KEPT[name], tmp_path / "core"))
    assert result.passed, result.messages


def largest_chain(fold, receiver):
    """At its least lag."""
    layout = {"clusters": [[0, 63]], "image_taps": 5, "receiver": receiver, "fold": fold}
    lag = load_spec(canceller="mbnn-chain", settings=layout).shape.least_lag
    return load_spec(canceller="mbnn-chain", order=13, settings={**layout, "lag": lag})


def flooded(folder, core):
    """What it says at full rate. No sample's timing depends on its value, so all are zero."""
    files = design(
        folder,
        "logic clk = 0, rst = 1;\nwire valid;\nint results = 0;\n"
        "initial #2 rst = 0;\ninitial repeat (4000) #1 clk = !clk;\n"
        "always @(posedge clk) begin\n  if (valid) results <= results + 1;\n"
        '  if (results == 32) begin $display("done"); $finish; end\nend\n' + core,
    )
    assert run(folder, "iverilog", "-g2012", "-DFDSIC_ASSERTIONS", *files)[0] == 0
    return run(folder, "vvp", "a.out")[1]


@pytest.mark.slow
@pytest.mark.parametrize("receiver", [False, True])
@pytest.mark.parametrize("fold", [1, 2, 3, 16], ids="mbnn-chain-fold-{}".format)
def test_the_largest_chain_writes_each_ring_in_time(tmp_path, fold, receiver):
    assert flooded(tmp_path, core_instance(largest_chain(fold, receiver), FLOOD)) == "done\n"


@pytest.mark.slow
def test_a_chain_with_too_short_a_lag_is_overdue(tmp_path):
    """Only the taps' errors get it, since the core's own check would stop a shorter LAG."""
    said = flooded(
        tmp_path, core_instance(largest_chain(3, True), FLOOD) + "defparam core.taps.queue.LAG = 7;"
    )
    assert "a write is overdue" in said


@pytest.mark.slow
def test_the_wrapper_keeps_its_promises(tmp_path):
    sim = play(*planned(LINEAR), core=Core.of(LINEAR, asserting(LINEAR, tmp_path))).sim
    assert sim.passed, sim.messages
