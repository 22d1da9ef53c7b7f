"""`fdsic signoff` passes right cores, fails wrong ones, and says what it covered."""

import hashlib
import json
import shutil

import pytest

from fdsic_hw import Synthetic, load_spec, signoff, simulate, write_rtl, write_vectors
from fdsic_hw.base.progress import SILENT
from fdsic_hw.hardware.simulation.core import Core
from fdsic_hw.hardware.simulation.simulate import ICARUS, PLAIN, replay_all
from fdsic_hw.verification.coverage.result import OPEN
from support.cli import fdsic, fdsic_json, refusal
from support.designs import every_core
from support.paths import EXAMPLES
from support.sources import edit
from support.subsets import first_quick, quick_forms

EXAMPLE = EXAMPLES / "own_core"
OWN_CORE = ("--rtl", EXAMPLE / "fir_canceller.v", "--map", EXAMPLE / "ports.toml")
LINEAR = ("--canceller", "linear-lms", "--taps", 2, "--samples", 100)
SPEC, SHORT = load_spec(canceller="linear-lms", taps=2), Synthetic(samples=100)
SMALL, PRESETS = every_core(taps=1, order=3), every_core()


def bare_export(folder):
    """Without the wrapper, whose bench would take most of the time."""
    return [path for path in write_rtl(SPEC, folder) if not path.stem.startswith("fdsic_radio")]


def assert_signed_off(result):
    assert result.passed and not result.warnings, result.messages
    assert result.coverage.having(OPEN) == [] and result.coverage.not_covered == ()


@pytest.mark.parametrize("form", quick_forms(), ids=str)
def test_every_form_signs_off_with_nothing_open(small_suite, form):
    assert_signed_off(result := small_suite(str(form)).result)
    assert result.radio.sim.passed


def on_verilator(spec, folder, source=None):
    files = write_rtl(spec, folder / "core")
    return signoff(spec, folder / "out", source, rtl=files, simulator="verilator")


@pytest.mark.slow
def test_on_verilator(tmp_path):
    assert_signed_off(on_verilator(SMALL["linear-lms-streaming"], tmp_path, SHORT))


@pytest.mark.slow
@pytest.mark.parametrize("name", PRESETS)
def test_every_preset_signs_off_on_verilator(tmp_path, name):
    assert_signed_off(on_verilator(PRESETS[name], tmp_path))


@pytest.mark.slow
def test_a_large_cores_directed_set_comes_in_two_halves(tmp_path):
    spec = load_spec(canceller="mbnn-chain", order=1, settings={"clusters": [[0, 1], [200, 200]]})
    files = write_rtl(spec, tmp_path / "core")
    assert_signed_off(result := signoff(spec, tmp_path / "out", rtl=files, simulator="verilator"))
    assert len(result.sets) == 5
    edit(tmp_path / "core" / "fdsic_switch.sv", *FAULTS["ignores a bit of the bank"][1:3])
    result = signoff(spec, tmp_path / "out", rtl=files, simulator="verilator")
    assert not result.passed and "directed-2 (unmapped addresses)" in result.messages[0]


def test_the_command_writes_a_suite_that_replays_alone(tmp_path):
    (spec := tmp_path / "my.toml").write_text('canceller = "linear-lms"\ntaps = 2\n')
    files, out = write_rtl(SPEC, tmp_path / "core"), tmp_path / "é out"
    result = fdsic_json("signoff", "--rtl", *files, spec, "--samples", 100, "--out", out)
    assert result == json.loads((out / "result.json").read_text())
    assert result["compared"] == sum(item["samples"] for item in result["sets"])
    assert (result["mismatches"], result["clocks_per_sample"], result["latency"]) == (0, 8, 5)
    header = files[0].with_name("fdsic_params.svh")
    assert result["files"][header.name] == hashlib.sha256(header.read_bytes()).hexdigest()
    page = (out / "report.html").read_text()
    assert "Impossible bins" in page and "Open bins" not in page
    assert "past 2,060 samples" in result["not_reached"][0] and "past 2,060 samples" in page
    assert simulate(out / "suite" / "directed").passed  # under cocotb


def test_a_seed_gives_one_suite(tmp_path):
    files = bare_export(tmp_path / "core")

    def manifest(seed):
        signoff(SPEC, tmp_path, SHORT, rtl=files, seed=seed)
        return json.loads((tmp_path / "suite/directed/manifest.json").read_text())["signals"]

    assert manifest(1) == manifest(1) != manifest(2)


SILENT_FOR_LONG = """
  logic [9:0] quiet = 0;
  always @(posedge clk) if (start) quiet <= tx == 0 ? quiet + (quiet != 1023) : 0;
  always @(posedge clk) begin
    start <= 1'b0; if (start && quiet == 1023) rx <= 1;"""
FAULTS = {
    "never freezes": (
        "shell",
        "learn <= adapt;\n          if (!adapt)",
        "learn <= 1; if (0)",
        "directed (freeze and thaw)",
    ),
    "ignores a bit of the word address": (
        "decode",
        "&& place < 24'(COUNT)",
        "&& (place & ~24'h400) < 24'(COUNT)",
        "directed (unmapped addresses)",
    ),
    "ignores a bit of the bank": (
        "switch",
        "bank == 8'(i)",
        "bank[6:0] == 7'(i)",
        "directed (unmapped addresses)",
    ),
    "falls asleep in a silence": (
        "shell",
        "  always_ff @(posedge clk) begin\n    start <= 1'b0;",
        SILENT_FOR_LONG,
        "stress (silence)",
    ),
    "rounds the estimate's ties up": (
        "shell",
        ".IN(TOTAL), .OUT(ESTIMATE)",
        ".IN(TOTAL), .OUT(ESTIMATE - (1 << 25))",
        "directed",
    ),
    "wraps the estimate": (
        "shell",
        ".IN(TOTAL), .OUT(ESTIMATE)",
        ".IN(TOTAL), .OUT(ESTIMATE + (1 << 27))",
        "directed",
    ),
}


@pytest.mark.parametrize("fault", first_quick(4, FAULTS))
def test_a_fault_that_the_real_signal_misses_is_caught(tmp_path, fault):
    module, old, new, place = FAULTS[fault]
    files, out = bare_export(tmp_path / "core"), tmp_path / "out"
    edit(tmp_path / "core" / f"fdsic_{module}.sv", old, new)
    result = fdsic_json("signoff", *LINEAR, "--rtl", *files, "--out", out, status=1)
    assert result["sets"][0]["passed"] and result["messages"][0].startswith(f"suite/{place}")
    assert any("FAIL" in (out / item["log"]).read_text() for item in result["sets"] if item["log"])
    assert "FAIL" in (out / "report.html").read_text()


@pytest.mark.parametrize("bench", [PLAIN, "core_bench"])
def test_a_register_that_only_one_clock_sets_needs_its_reset(small_suite, tmp_path, bench):
    """With an initial value, it is not X at power-up. Only a reset in that clock shows it."""
    spec, core = SMALL["mbnn-pnlms"], tmp_path / "core"
    files = write_rtl(spec, core)
    edit(core / "fdsic_pnlms_update.sv", "{power_valid, write} <= '0", "write <= '0")
    edit(core / "fdsic_pnlms_update.sv", "endmodule", "initial power_valid = 0;\nendmodule")
    directed = small_suite("mbnn-pnlms").sets[2:3]
    (result,) = replay_all(directed, ICARUS, 0, Core.of(spec, files), bench, SILENT)
    assert not result.passed and "after reset" in result.messages[0], result.messages


@pytest.mark.parametrize(
    ("name", "module", "old", "new"),
    [
        ("mbnn-pnlms", "div", "above[WORK_BITS-1:0];", "above[WORK_BITS-1:0] | 1;"),
        pytest.param(
            *("mbnn-ftrl-streaming", "div", "{trial[BELOW_BITS-1:0]", "{trial[BELOW_BITS-2:0]"),
            marks=pytest.mark.slow,
        ),
        pytest.param(
            *("mbnn-ftrl-streaming", "mbnn_gains", "slot == 8'(SLOTS - 1)", "slot == 8'(SLOTS)"),
            marks=pytest.mark.slow,
        ),
        (
            "mbnn-pnlms",
            "cmul3",
            "PRODUCT = complex_product_of(A, B);",
            "PRODUCT = complex_product_of(A, B) & -2;",
        ),
    ],
    ids=["a few divisors", "the largest divisors", "one count", "the lowest factors"],
)
def test_a_fault_that_few_values_show_is_caught(small_suite, tmp_path, name, module, old, new):
    files = write_rtl(SMALL[name], tmp_path / "core")
    edit(tmp_path / "core" / f"fdsic_{module}.sv", old, new)
    assert small_suite(name).failure(files).mismatches


def test_a_core_that_never_learns_fails_where_no_weight_would_move(tmp_path):
    spec = load_spec(canceller="linear-lms", taps=2, settings={"learning.adapt": False})
    files = write_rtl(spec, tmp_path / "core")
    edit(tmp_path / "core" / "fdsic_linear_lms.sv", ".write(revisiting)", ".write(1'b0)")
    result = signoff(spec, tmp_path / "out", SHORT, rtl=files)
    assert [item.sim.passed for item in result.sets] == [True, True, False, True]


def test_a_pass_leaves_no_log_of_an_earlier_failure(tmp_path):
    files, out = bare_export(tmp_path / "core"), tmp_path / "out"
    edit(files[-1], "endmodule", 'initial $error("too loud");\nendmodule')
    assert not signoff(SPEC, out, SHORT, rtl=files).passed
    assert "too loud" in (out / "signal.log").read_text()
    assert signoff(SPEC, out, SHORT, rtl=bare_export(tmp_path / "right")).passed
    assert not list(out.glob("*.log"))


def test_what_a_map_rules_out_is_reported(tmp_path):
    result = fdsic("signoff", *LINEAR, *OWN_CORE, "--out", tmp_path)
    assert result.exit_code == 0 and "not covered  the register port" in result.stdout
    coverage = json.loads((tmp_path / "result.json").read_text())["coverage"]
    assert "back-pressure" in coverage["not_covered"]
    assert {"adapt[0]", "step[0]"} <= {entry["name"] for entry in coverage["open"]}
    assert "Not covered" in (tmp_path / "report.html").read_text()


def test_a_core_without_registers_cannot_round_its_weights_wrongly(tmp_path):
    folder = shutil.copytree(EXAMPLE, tmp_path / "core")
    edit(folder / "fir_canceller.v", "half && kept[0]", "half && (kept[0] || low == 15)")
    options = {"rtl": folder / "fir_canceller.v", "port_map": folder / "ports.toml"}
    assert not signoff(SPEC, tmp_path / "out", SHORT, **options).passed


def test_a_set_with_events_is_refused_for_a_core_without_registers(tmp_path):
    signoff(SPEC, tmp_path, SHORT, rtl=bare_export(tmp_path / "core"))
    assert "registers = false" in refusal("sim", tmp_path / "suite" / "directed", *OWN_CORE)


def test_verify_runs_the_suite_and_keeps_its_own_keys(tmp_path):
    result = fdsic_json("verify", *LINEAR, "--out", tmp_path)
    assert result["compared"] == 100 < result["signoff"]["compared"]
    assert result["coverage"]["open"] == [] and (tmp_path / "suite" / "directed").is_dir()
    assert fdsic_json("verify", *LINEAR, "--no-signoff", "--out", tmp_path)["signoff"] is None


def test_verify_fails_if_only_the_suite_does(tmp_path, monkeypatch):
    from fdsic_hw.hardware.simulation import simulate as simulation

    def never_freezing(folder, spec, rtl, write=simulation.write_design):
        sources = write(folder, spec, rtl)
        edit(folder / "fdsic_shell.sv", *FAULTS["never freezes"][1:3])
        return sources

    monkeypatch.setattr(simulation, "write_design", never_freezing)
    result = fdsic_json("verify", *LINEAR, "--out", tmp_path, status=1)
    assert result["mismatches"] == 0 < result["signoff"]["mismatches"] and not result["passed"]


def test_sim_says_what_its_set_leaves_open(tmp_path):
    write_vectors(SPEC, tmp_path, SHORT)
    left = {(e["name"], e["case"]) for e in fdsic_json("sim", tmp_path)["coverage"]["open"]}
    assert {("estimate", "rounding half-up"), ("adapt[0]", "moves")} <= left
    assert not {("estimate", "rounding floor"), ("weight_re[0]", "moves")} & left


def test_bad_input_is_refused_before_any_work(tmp_path):
    out = ("--out", tmp_path / "out")
    huge = ("--canceller", "wlmp-rls", "--taps", 32, "--order", 9)
    assert "the limit is 50,000" in refusal("signoff", *huge, *out)
    assert "missing.sv" in refusal("signoff", "--rtl", tmp_path / "missing.sv", *out)
    assert "needs your source files" in refusal("signoff", "--top", "mine", *out)
    assert "does not read Verilog" in refusal("signoff", "--simulator", "ghdl", *out)
    assert list(tmp_path.iterdir()) == []
