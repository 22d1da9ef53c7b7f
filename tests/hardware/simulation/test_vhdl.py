"""VHDL cores, on GHDL."""

import shutil
import subprocess

import pytest

from fdsic_hw import InputError, Synthetic, load_spec, signoff, simulate, write_rtl, write_vectors
from fdsic_hw.verification.vectors.read import read_set
from support.cli import fdsic_json, refusal
from support.paths import EXAMPLES
from support.sources import edit

EXAMPLE = EXAMPLES / "vhdl_core"
SPEC = load_spec(canceller="linear-lms", taps=2)


@pytest.fixture
def vectors(tmp_path):
    write_vectors(SPEC, tmp_path / "set é", Synthetic(samples=40))
    return tmp_path / "set é"


@pytest.fixture
def core(tmp_path):
    folder = shutil.copytree(EXAMPLE, tmp_path / "mon cœur")
    return folder / "lms_canceller.vhd", folder / "ports.toml"


def test_the_example_signs_off(core, tmp_path):
    package = write_rtl(SPEC, tmp_path / "export")[0].with_name("fdsic_params.vhd")
    options = ("--canceller", "linear-lms", "--taps", 2, "--samples", 100, "--map", core[1])
    result = fdsic_json("signoff", *options, "--rtl", package, core[0], "--out", tmp_path / "out")
    assert (result["passed"], result["simulator"], result["warnings"]) == (True, "ghdl", [])
    assert result["coverage"]["open"] == result["coverage"]["not_covered"] == []


@pytest.mark.slow
def test_a_core_that_never_freezes_passes_a_set_and_fails_the_suite(vectors, core, tmp_path):
    edit(core[0], "if adapt then", "if true then")
    assert simulate(vectors, rtl=core[0], port_map=core[1]).passed
    result = signoff(SPEC, tmp_path / "out", Synthetic(samples=10), rtl=core[0], port_map=core[1])
    assert not result.passed and result.messages[0].startswith("suite/directed (freeze and thaw)")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("target'low);", "target'low, round_style => fixed_truncate);", "expected 0x"),
        ("if out_tready then", "if true then", "held back"),
        ("        weight := (others => (others => '0'));\n", "", "after reset, weight_re[0]"),
        ("y_q <= signed(to_slv(estimate(1)));", "", "(X or Z)"),
        ("        cancel;", 'cancel; assert false report "too loud" severity error;', "too loud"),
        ("        cancel;", 'cancel; report "too loud" severity failure;', "too loud"),
    ],
)
def test_a_broken_core_fails(vectors, core, old, new, message):
    edit(core[0], "use work.", "use ieee.fixed_float_types.all;\nuse work.")
    edit(core[0], old, new)
    result = simulate(vectors, rtl=core[0], port_map=core[1])
    assert not result.passed and message in "\n".join(result.messages)


def test_a_core_keeps_its_own_package(vectors, core, tmp_path):
    other = load_spec(canceller="linear-lms", taps=2, settings={"formats.weight": "fxp-s8/4"})
    package = write_rtl(other, tmp_path / "export")[0].with_name("fdsic_params.vhd")
    assert simulate(vectors, rtl=[package, core[0]], port_map=core[1]).mismatches


def test_a_source_as_windows_saves_it(vectors, core):
    text = "-- cœur, 1 µs — 20 €\n" + core[0].read_text()
    (saved := core[0].with_name("cœur 1.VHD")).write_text(text, "utf-8-sig", newline="\r\n")
    assert simulate(vectors, rtl=saved, top="LMS_Canceller", port_map=core[1]).passed


def test_waves_are_written(vectors, core):
    assert simulate(vectors, rtl=core[0], port_map=core[1], waves=True).passed
    assert (vectors / "waves.fst").stat().st_size > 1000


def test_what_cannot_run_is_refused(vectors, core):
    sim = ("sim", vectors, "--rtl", core[0])
    assert "has no port clk" in refusal(*sim)
    assert "does not read VHDL" in refusal(*sim, "--simulator", "verilator")
    edit(core[1], '"e_q"', '"e_q[19:0]"')
    assert "e_q has 18 bits, where 20 are expected" in refusal(*sim, "--map", core[1])
    edit(core[0], "end entity", "end entty")
    with pytest.raises(InputError, match=r"(?s)does not compile.*lms_canceller.vhd:\d+"):
        simulate(vectors, rtl=core[0], port_map=core[1])


READER = """
library ieee; use ieee.numeric_std.all; use std.textio.all; use work.fdsic_hex.all;
entity reader is end;
architecture a of reader is begin process
  file hex : text open read_mode is "rx_re.hex";
  variable code : signed(17 downto 0);
begin
  while not endfile(hex) loop
    read_code(hex, code);
    write(output, to_string(to_integer(code)) & LF);
  end loop;
  wait;
end process; end;
"""


def test_the_hex_package_reads_negative_codes(vectors):
    (vectors / "reader.vhd").write_text(READER)
    command = ["ghdl", "-c", "--std=08", EXAMPLE / "fdsic_hex.vhd", "reader.vhd", "-r", "reader"]
    done = subprocess.run(command, cwd=vectors, capture_output=True, text=True, check=True)
    codes = read_set(vectors).codes("rx_re").tolist()
    assert list(map(int, done.stdout.split())) == codes and min(codes) < 0 < max(codes)
