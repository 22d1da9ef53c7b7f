"""The C header, the VHDL package, COE files, and the copy of the core."""

import re
import subprocess

import pytest

from fdsic_hw import Synthetic, load_spec, write_vectors
from fdsic_hw.spec.model import placed
from fdsic_hw.verification.vectors.parameters import constants
from fdsic_hw.verification.vectors.read import read_set
from support.cli import fdsic_json, refusal
from support.designs import every_design

DESIGNS = every_design()
WIDE = load_spec(taps=1, settings={"formats.weight": "fxp-s48/40", "formats.tx": "fxp-s8/-2"})


def tool(folder, *command):
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def wide(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wide")
    write_vectors(WIDE, folder, Synthetic(samples=2), stimulus="corners")
    return read_set(folder)


def initial_words(vectors):
    names = [name for name in vectors.columns if name.startswith("initial_")]
    return [(n, i, code) for n in names for i, code in enumerate(vectors.codes(n).tolist())]


def test_a_c_program_sees_the_formats_and_the_state(wide):
    wanted = {f"FDSIC_{name}": value for name, value in constants(WIDE).items()}
    wanted |= {f"fdsic_{name}[{index}]": code for name, index, code in initial_words(wide)}
    prints = "".join(f'printf("%lld\\n", (long long){name});' for name in wanted)
    head = '#include <stdio.h>\n#include "fdsic_params.h"\n'
    (wide.folder / "a.c").write_text(f"{head}int main(void) {{ {prints} return 0; }}\n")
    tool(wide.folder, "cc", "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "a.c")
    assert list(map(int, tool(wide.folder, "./a.out").split())) == list(wanted.values())
    assert (wanted["FDSIC_WEIGHT_WIDTH"], wanted["FDSIC_TX_FRAC"]) == (48, -2)


def test_a_vhdl_design_sees_the_formats_and_the_state(wide):
    checks = [f"{name} = {value}" for name, value in constants(WIDE).items()]
    for name, index, code in initial_words(wide):
        kind = "signed" if wide.columns[name].format.signed else "unsigned"
        checks.append(f'{name}({index}) = {kind}\'(x"{code % 2**64:016x}")')
    (wide.folder / "a.vhd").write_text(
        "library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;\n"
        "use work.fdsic_params.all;\n"
        "entity a is end; architecture b of a is begin process begin\n"
        + "".join(f"assert {check} severity failure;\n" for check in checks)
        + 'report "all checked"; wait; end process; end;\n'
    )
    tool(wide.folder, "ghdl", "-a", "fdsic_params.vhd", "a.vhd")
    assert "all checked" in tool(wide.folder, "ghdl", "--elab-run", "a")


def test_a_coe_file_holds_both_parts_in_one_word(wide):
    text = (wide.folder / "initial_weight.coe").read_text()
    words = re.fullmatch(r"(?s);.*radix=16;\nmemory_initialization_vector=\n(.*);\n", text)[1]
    parts = zip(*(wide.codes(f"initial_weight_{p}").tolist() for p in ("im", "re")), strict=True)
    assert words.split(",\n") == [f"{im % 2**48:012x}{re % 2**48:012x}" for im, re in parts]


@pytest.mark.parametrize("name", DESIGNS)
def test_the_copy_of_a_core_compiles_by_its_file_list(tmp_path, name):
    spec, out = DESIGNS[name], tmp_path / "cœur 1"
    options = ["--canceller", spec.canceller, *["--streaming"] * spec.streaming]
    fdsic_json("rtl", *options, *(["--unit", spec.unit] if spec.unit else []), "--out", out)
    tool(out, "iverilog", "-g2012", "-s", "fdsic_top", "-f", "files.f")
    tool(out, "ghdl", "-a", "fdsic_params.vhd")
    tool(out, "cc", "-fsyntax-only", "fdsic_params.h")
    assert load_spec(out / "fdsic_spec.toml") == placed(spec)


def test_the_copy_passes_its_vectors_and_keeps_the_users_edits(tmp_path):
    options, out = ("--canceller", "wlmp-lms", "--taps", 2), tmp_path / "core"
    files = [out / name for name in fdsic_json("rtl", *options, "--out", out)["files"]]
    fdsic_json("vectors", *options, "--samples", 9, "--out", tmp_path / "set")
    assert fdsic_json("sim", tmp_path / "set", "--rtl", *files)["compared"] == 9
    assert not list(out.glob("*mbnn*"))
    files[0].write_text("// mine\n")
    assert "is in the way" in refusal("rtl", *options, "--out", out)
    assert "holds a vector set" in refusal("rtl", *options, "--out", tmp_path / "set")
