"""A user's core, through --rtl and through a bench of their own."""

import re
import shutil
import subprocess
import sys
import tomllib

import numpy as np
import pytest

from fdsic_hw import InputError, Synthetic, load_spec, simulate, write_rtl, write_vectors
from fdsic_hw.hardware.simulation.core import Core
from fdsic_hw.hardware.simulation.simulate import PLAIN, replay
from fdsic_hw.verification.vectors.read import read_set
from support.cli import fdsic_json, refusal
from support.designs import every_core
from support.paths import EXAMPLES
from support.sources import edit
from support.subsets import first_quick, only_quick
from support.tamper import flip_bit

SOURCE = Synthetic(samples=300)
CORES = every_core(taps=2, order=3)


def linear(**settings):
    return load_spec(canceller="linear-lms", taps=4, settings=settings)


@pytest.fixture
def vectors(tmp_path):
    write_vectors(linear(), tmp_path / "mes vecteurs é", SOURCE, trace=True)
    return tmp_path / "mes vecteurs é"


@pytest.fixture
def core(tmp_path):
    folder = shutil.copytree(EXAMPLES / "own_core", tmp_path / "mon cœur")
    return (folder / "fir_canceller.v").rename(folder / "cœur 1.v"), folder / "ports.toml"


@pytest.mark.parametrize("simulator", first_quick(1, ["icarus", "verilator"]))
def test_a_core_with_other_port_names_passes(vectors, core, simulator):
    (other := core[0].with_name("other.sv")).write_text("module other; endmodule\n")
    options = ("--top", "fir_canceller", "--map", core[1], "--simulator", simulator)
    result = fdsic_json("sim", vectors, "--rtl", other, core[0], *options)
    assert (result["compared"], result["mismatches"], result["latency"]) == (300, 0, 1)


def test_a_rounding_fault_fails_at_the_right_sample(vectors, core, tmp_path):
    """The core floors its correction. The model does too under another spec, and shows where."""
    edit(core[0], "if (rest > half ||", "if (low != 12) if (rest > half ||")
    write_vectors(
        linear(**{"rounding.correction": "floor"}), tmp_path / "floor", SOURCE, trace=True
    )
    good, floored = read_set(vectors), read_set(tmp_path / "floor")

    def first_difference(*names):
        differs = np.array([good.codes(name) != floored.codes(name) for name in names]).T
        sample, place = np.argwhere(differs)[0]
        return int(sample), f"sample {sample}, {names[place]}: expected"

    inside = first_difference("correction_re", "correction_im")
    outside = first_difference("estimate_re", "estimate_im", "residual_re", "residual_im")
    assert inside[0] < outside[0]
    result = fdsic_json("sim", vectors, "--rtl", core[0], "--map", core[1], status=1)
    assert result["messages"][0].startswith(outside[1])
    assert result["messages"][-1].startswith(f"first to diverge: {inside[1]}")
    plain = replay(good, core=Core.of(good.spec, [core[0]], None, core[1]), bench=PLAIN)
    assert not plain.passed and plain.messages[0].startswith(outside[1])
    assert simulate(tmp_path / "floor", rtl=core[0], port_map=core[1]).passed


@pytest.mark.parametrize("name", only_quick(["mbnn-pnlms-streaming"], CORES))
def test_the_trace_of_a_reference_core_is_followed(tmp_path, name):
    write_vectors(CORES[name], tmp_path, Synthetic(samples=6), stimulus="random", trace=True)
    flip_bit(tmp_path, "residual_re", 5)
    flip_bit(tmp_path, "weight_im", 4 * CORES[name].signals["weight"].count + 1)
    assert simulate(tmp_path).messages[-1].startswith("first to diverge: sample 4, weight_im[1]")


def test_an_internal_signal_of_a_reference_core_is_named(tmp_path):
    write_vectors(load_spec(), tmp_path / "set", Synthetic(samples=4), trace=True)
    files = write_rtl(load_spec(), tmp_path / "core")
    edit(tmp_path / "core" / "fdsic_mbnn_forward.sv", "MIXED, -ORDER_SHIFT", "MIXED, 0")
    result = simulate(tmp_path / "set", rtl=files, top="fdsic_mbnn_ftrl")
    assert result.messages[-1].startswith("first to diverge: sample 0, envelope[0]")


def test_slices_of_a_packed_port_and_an_output_left_out(vectors, core):
    edit(core[0], "input  wire signed [15:0] x_i, x_q,", "input wire [39:0] x,")
    edit(core[0], "{x_i, x_q};", "{x[35:20], x[15:0]};")
    port_map = tomllib.loads(core[1].read_text()) | {"clocks_per_sample": 3, "reset_clocks": 4}
    for key in ("estimate_re", "estimate_im"):
        del port_map["ports"][key]
    port_map["ports"] |= {"tx_re": "x[39:20]", "tx_im": "x[19:0]", "estimate": False}
    opened = read_set(vectors)
    for bench in (None, PLAIN):
        result = replay(opened, core=Core.of(opened.spec, [core[0]], None, port_map), bench=bench)
        assert result.passed and result.clocks_per_sample == 3, result.messages


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("tx_re =", "tx_real =", 'ports.tx_real: unknown name; did you mean "tx_re"'),
        ("backpressure", "back_pressure", 'did you mean "backpressure"'),
        ('"x_q"', '"x_i"', "tx_re and tx_im share bits of x_i"),
        ('"x_q"', '"x_q[7:0]"', "has 8 bits; fxp-s16/13 takes 16"),
        ('"done"', '"strobe"', "strobe is given two jobs"),
        ('"clock"', '"a); $finish; ("', "is not a plain Verilog name"),
        ('"TAPS"', '"TAP"', "should be a 32-bit integer"),
        ("version = 1", "version = 2", "2 is newer"),
        ('"e_q"', '"e_q[19:0]"', "the port e_q has 18 bits, where 20 are expected"),
    ],
)
def test_a_bad_map_is_refused(vectors, core, old, new, message):
    edit(core[1], old, new)
    assert message in refusal("sim", vectors, "--rtl", core[0], "--map", core[1])


def test_bad_sources_are_refused(vectors, core):
    assert 'did you mean "fir_canceller"' in refusal(
        "sim", vectors, "--rtl", core[0], "--top", "fir_cancel"
    )
    assert "VHDL among Verilog" in refusal("sim", vectors, "--rtl", "a.vhd", core[0])
    assert "needs your source files" in refusal("sim", vectors, "--top", "a")
    with pytest.raises(InputError, match=r"(?s)does not compile.*name them with --map"):
        simulate(vectors, rtl=core[0])


def test_a_bench_with_the_model_in_lockstep(tmp_path, monkeypatch):
    monkeypatch.delenv("PYTEST_CURRENT_TEST")

    def bench(*sources):
        command = [sys.executable, EXAMPLES / "lockstep_bench.py", *sources]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    passing = bench()
    assert passing.returncode == 0 and "PASS=1" in passing.stdout, passing.stdout
    edit(
        tmp_path / "core" / "fdsic_shell.sv",
        "learn <= adapt;\n          if (!adapt)",
        "learn <= 1;\nif (0)",
    )
    failing = bench(*(tmp_path / "core").glob("*.sv"))
    assert failing.returncode == 1 and re.search(r"sample 5\d, estimate: expected", failing.stdout)
