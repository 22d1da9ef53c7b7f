"""The wrapper's RTL equals its model."""

import re
import shutil
from dataclasses import replace

import numpy as np
import pytest
from scipy.io import loadmat

from fdsic_hw import Canceller, Capture, Synthetic, load_spec, write_rtl, write_vectors
from fdsic_hw.hardware.rtl.library import RTL, modules
from fdsic_hw.hardware.simulation import verilator
from fdsic_hw.hardware.simulation.core import Core
from fdsic_hw.hardware.synth import yowasp
from fdsic_hw.hardware.wrapper import address_map, top
from fdsic_hw.hardware.wrapper.address_map import AddressMap, Register
from fdsic_hw.hardware.wrapper.beats import pack
from fdsic_hw.hardware.wrapper.bench.plan import CoreSteps, start_up
from fdsic_hw.hardware.wrapper.bench.script import BusAccess, Step
from fdsic_hw.hardware.wrapper.bench.steps import reads
from fdsic_hw.hardware.wrapper.initial import Initial
from fdsic_hw.hardware.wrapper.model import WrapperModel
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.spec import FORMS, Role
from fdsic_hw.verification.suite.material import Material
from fdsic_hw.verification.vectors.read import read_set
from fdsic_hw.verification.vectors.stimulus import random_codes
from support.designs import every_core
from support.sources import edit
from support.specs import STYLES, random_spec
from support.wrappers import beats_of, planned, play, tool, values_of

SMALL = load_spec(canceller="linear-lms", streaming=True, taps=1)


@pytest.mark.parametrize(
    ("canceller", "samples", "least_db"),
    [
        ("linear-lms", 600, 36),
        pytest.param("linear-lms", 20_480, 36, marks=pytest.mark.slow),
        pytest.param("mbnn-pnlms", 20_480, 43, marks=pytest.mark.slow),
    ],
)
def test_the_testbed_from_unaligned_signals(tmp_path, testbed, canceller, samples, least_db):
    """No register is written. The signals are the file's, scaled and nothing else."""
    spec, capture = load_spec(canceller=canceller, streaming=True, taps=13), Capture.read(testbed)
    files, trial = write_rtl(spec, tmp_path, capture), Trial.prepare(spec, capture)
    initial, found, recorded = Initial.of(trial), trial.recording.alignment, loadmat(testbed)
    tx = recorded["txSamples"].ravel()[-samples:] * 2.0 ** found.tx_shifts[0]
    rx = recorded["analogResidual"].ravel()[-samples:] * 2.0 ** found.rx_shifts[0]
    beats = beats_of(spec, tx, rx)

    steps = [
        start_up(AddressMap(spec)),
        Step(name="reset", reset_after=1),
        Step(name="", beats=beats),
    ]
    result = play(initial, steps, further=False, core=Core.of(spec, files))
    assert result.sim.passed and result.sim.compared == samples, result.sim.messages
    assert result.own_input and initial.delays[0] > 0

    _, residual = values_of(spec, WrapperModel(initial).stream(beats))
    aligned = np.r_[np.zeros(found.delays[0]), tx][:samples]
    assert np.array_equal(residual, Canceller(spec, capture).process(aligned, rx).residual)
    scored = slice(-min(samples // 2, 2048), None)
    db = 20 * np.log10(np.linalg.norm(rx[scored] - found.dc) / np.linalg.norm(residual[scored]))
    print(f"{canceller}: delay {found.delays[0]}, {db:.2f} dB")
    assert db > least_db


PAIR = {
    "a": load_spec(canceller="linear-lms", streaming=True, taps=2),
    "b": load_spec(canceller="wlmp-lms", taps=1, order=3, settings={"formats.rx": "fxp-s14/9"}),
}
CHANNEL = """
  logic [{top_in}:0] {n}_inputs[0:{last}];
  logic [{top_out}:0] {n}_outputs[0:{last}];
  initial $readmemh("{n}_in.hex", {n}_inputs);
  initial $readmemh("{n}_out.hex", {n}_outputs);
  int {n}_sent = 0, {n}_seen = 0, {n}_right = 0;
  wire {n}_ready, {n}_valid;
  wire [{top_out}:0] {n}_data;
  {n}_radio {n} (
      .clk(clk), .rst(rst), .s_axis_tvalid({n}_sent <= {last}), .s_axis_tready({n}_ready),
      .s_axis_tdata({n}_inputs[{n}_sent]), .m_axis_tvalid({n}_valid), .m_axis_tready(1'b1),
      .m_axis_tdata({n}_data), .s_axil_awvalid(1'b0), .s_axil_wvalid(1'b0), .s_axil_arvalid(1'b0)
  );
  always @(posedge clk) begin
    if ({n}_ready) {n}_sent <= {n}_sent + 1;
    if ({n}_valid) {n}_seen <= {n}_seen + 1;
    if ({n}_valid && {n}_data === {n}_outputs[{n}_seen]) {n}_right <= {n}_right + 1;
  end
  initial #9000 $display("{n} %0d %0d", {n}_seen, {n}_right);
"""


def test_two_wrapped_cores_pass_their_own_vectors_in_one_design(tmp_path):
    files, design = [], "module both;\n  logic clk = 0, rst = 1;\n  always #1 clk = !clk;\n"
    for name, spec in PAIR.items():
        source = Synthetic(samples=50, seed=ord(name))
        write_vectors(spec, tmp_path / f"{name}-set", source)
        files += write_rtl(spec, tmp_path / name, source, name=name)
        vectors, tops = read_set(tmp_path / f"{name}-set"), {}
        for side, role in {"in": Role.INPUT, "out": Role.OUTPUT}.items():
            signals = {n: codes.reshape(-1, 2) for n, codes in vectors.signals(role).items()}
            words = "".join(f"{word:x}\n" for word in pack(spec, role, signals))
            (tmp_path / f"{name}_{side}.hex").write_text(words)
            bits = sum(16 * -(-spec.formats[signal].width // 8) for signal in signals)
            tops[f"top_{side}"] = bits - 1
        design += CHANNEL.format(n=name, last=49, **tops)
    design += "  initial #2 rst = 0;\n  initial #9001 $finish;\nendmodule\n"
    (tmp_path / "both.sv").write_text(design)
    for order in (1, -1):
        tool(tmp_path, "iverilog", "-g2012", "-s", "both", *[*files, "both.sv"][::order])
        assert sorted(tool(tmp_path, "vvp", "-n", "a.out").splitlines()) == ["a 50 50", "b 50 50"]


@pytest.mark.parametrize("fold", [1, 3])
def test_mbnn_live(fold):
    spec = load_spec(canceller="mbnn-live", taps=1, order=3, settings={"fold": fold})
    result = play(*planned(spec), further=fold > 1)  # the stand-in is the same at any fold
    assert result.sim.passed and result.own_input and result.raised, result.sim.messages
    assert not any("not seen full" in text for text in result.not_reached)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "spec"), every_core().items())
def test_every_preset(name, spec):
    result = play(*planned(spec, seed=1))
    assert result.sim.passed and result.own_input and result.raised, result.sim.messages
    assert not any("not seen full" in text for text in result.not_reached)


@pytest.mark.slow
@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("form", FORMS, ids=str)
def test_random_formats_from_a_random_state(form, style):
    spec, rng = random_spec(form, 1, style, most_words=70), np.random.default_rng(0)
    material = Material.of(Trial.prepare(load_spec(**form._asdict()), Synthetic(samples=9)), 0)
    material = replace(material, spec=spec)
    material = replace(material, signal=material.drawn(random_codes, Role.INPUT, 99))
    state = {
        name: random_codes(rng, spec.format_of(name), codes.shape)
        for name, codes in Initial.zeros(spec).state.items()
    }
    result = play(Initial(spec, state, (2,)), CoreSteps(material).steps())
    assert result.sim.passed and result.own_input, result.sim.messages


@pytest.mark.parametrize("faulty", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_a_core_that_holds_more_than_the_queue_with_many_flags_and_a_long_table(
    tmp_path, monkeypatch, faulty
):
    """Three things that no preset has, in one run."""
    rtl, names = shutil.copytree(RTL, tmp_path / "rtl"), address_map.overflow_flags(SMALL)
    port = f"output wire [{len(names) - 1}:0] overflow\n);"
    wider = f"output wire [69:0] overflow\n);\n  assign overflow[69:{len(names)}] = '0;"
    edit(modules(rtl)[SMALL.block.rtl_module], port, wider)
    if faulty:
        edit(modules(rtl)["fdsic_radio_stream"], "waiting && room", "waiting")
    monkeypatch.setattr(address_map, "overflow_flags", lambda _: names + ["dc"] * (70 - len(names)))
    monkeypatch.setattr(top, "PAGE_BITS", 2)

    initial, steps, _ = planned(SMALL)
    result = play(initial, steps, rtl=rtl)
    assert result.sim.passed != faulty, result.sim.messages
    assert (result.flags, result.own_input) == (70, True)


@pytest.mark.slow
def test_the_longest_delay_through_the_whole_wrapper():
    trial = Trial.prepare(SMALL, Synthetic(samples=9000))
    beats, meters = beats_of(SMALL, *next(trial.inputs())), reads(AddressMap(SMALL).meters)
    steps = [start_up(AddressMap(SMALL)), Step(name="4096", beats=beats)]
    steps += [Step(name="meters", groups=[meters, [BusAccess(Register.DELAY, 4095)]]), steps[1]]
    result = play(replace(Initial.of(trial), delays=(4096,)), steps, further=False)
    assert result.sim.passed and result.sim.compared == 18_000, result.sim.messages


LONGEST_WINDOW = """
module longest;
  logic clk = 0, restart = 1;
  wire [31:0] windows;
  wire [127:0] rx, residual;
  fdsic_radio_meters #(.RX_BITS(48), .RESIDUAL_BITS(18)) meters (
      .clk(clk), .restart(restart), .window('1), .valid(1'b1), .rx({2{48'h800000000000}}),
      .residual({2{18'h20000}}), .windows(windows), .rx_power(rx), .residual_power(residual)
  );
  always #1 clk = !clk;
  initial begin
    #2 restart = 0;
    #34000000 $display("%0d %0d %0d", windows, rx, residual);
    $finish;
  end
endmodule
"""


@pytest.mark.slow
def test_the_meters_hold_the_lowest_codes_over_the_longest_window(tmp_path):
    (tmp_path / "longest.sv").write_text(LONGEST_WINDOW)
    program = verilator.build(
        tmp_path, ["longest.sv", modules()["fdsic_radio_meters"]], "longest", True
    )
    sums = [address_map.MAX_WINDOW * 2 * 4 ** (bits - 1) for bits in (48, 18)]
    assert tool(tmp_path, program).split()[:3] == list(map(str, [1, *sums]))


@pytest.mark.slow
@pytest.mark.parametrize(("family", "blocks"), [("ecp5", "8 +DP16KD"), ("xilinx", "4 +RAMB36E1")])
def test_the_delay_line_is_block_ram(tmp_path, family, blocks):
    shutil.copy(modules()["fdsic_radio_delay"], tmp_path / "delay.sv")
    script = f"read_verilog -sv delay.sv; synth_{family}; tee -o cells.txt stat"
    tool(tmp_path, *yowasp.command(yowasp.YOSYS, ["-q", "-p", script]))
    assert re.search(blocks, (tmp_path / "cells.txt").read_text())


SQUARES = """
module squares;
  for (genvar b = 17; b < 24; b++) begin : size
    logic signed [b-1:0] in;
    wire [2*b-1:0] out;
    wire signed [2*b-1:0] expected = in * in;
    int right = 0;
    fdsic_radio_square #(.BITS(b)) square (.in(in), .out(out));
    initial begin
      for (int i = 0; i < 3000; i++) begin  // around zero, around both ends, and at random
        in = i < 64 ? i - 32 : i < 128 ? (1 << b - 1) + i - 96 : $random;
        #1 right += out === expected;
      end
      $display("%0d", right);
    end
  end
endmodule
"""


def test_a_square_is_exact_at_each_width_that_is_split(tmp_path):
    (tmp_path / "squares.sv").write_text(SQUARES)
    tool(tmp_path, "iverilog", "-g2012", "squares.sv", modules()["fdsic_radio_square"])
    assert tool(tmp_path, "vvp", "a.out").split() == ["3000"] * 7
