"""`fdsic rtl --name`: exports that share a design."""

import re
import subprocess

import pytest

from fdsic_hw import Synthetic, load_spec, simulate, write_rtl, write_vectors
from fdsic_hw.hardware.rtl.library import FORMATS, RTL
from fdsic_hw.hardware.rtl.sources import format_call
from fdsic_hw.verification.vectors.parameters import packed
from support.cli import fdsic_json, refusal
from support.designs import every_design
from support.subsets import first_quick

# Without an infix, both of these names would claim a_stream_shell.
SPECS = {
    "a": load_spec(canceller="linear-lms", streaming=True, taps=2),
    "a_stream": load_spec(canceller="linear-lms", settings={"rounding.weight": "floor"}),
    "fdsic": load_spec(canceller="linear-lms", taps=5, settings={"formats.weight": "fxp-s20/16"}),
}


def run(folder, *command):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def design(tmp_path_factory):
    folder = tmp_path_factory.mktemp("design")
    for name, spec in SPECS.items():
        write_vectors(spec, folder / f"{name}-set", Synthetic(samples=30))
    return folder, {name: write_rtl(spec, folder / name, name=name) for name, spec in SPECS.items()}


@pytest.mark.parametrize("order", first_quick(1, [1, -1]))
@pytest.mark.parametrize("name", SPECS)
def test_each_core_passes_its_own_vectors_beside_the_others(design, name, order):
    folder, exports = design
    files = [file for export in exports.values() for file in export][::order]
    result = simulate(folder / f"{name}-set", rtl=files, top=f"{name}_top")
    assert (result.passed, result.compared, result.warnings) == (True, 30, ())


def test_a_core_does_not_take_the_parameters_of_the_set_beside_it(design):
    folder, exports = design
    files = [*exports["fdsic"], *exports["a_stream"]]
    result = simulate(folder / "fdsic-set", rtl=files, top="a_stream_top")
    assert not result.passed and result.mismatches


def test_the_plain_testbench_takes_one_of_two_named_cores(design):
    folder, exports = design
    build = ["iverilog", "-g2012", "-DFDSIC_DUT=a_top", "-s", "fdsic_tb", "-o", folder / "tb"]
    run(folder / "a-set", *build, "fdsic_tb.sv", *exports["a_stream"], *exports["a"])
    assert run(folder / "a-set", "vvp", folder / "tb").startswith("PASS: 30 samples")


def test_the_only_named_top_is_found(design):
    folder, exports = design
    assert simulate(folder / "a-set", rtl=exports["a"]).passed
    both = [*exports["a"], *exports["a_stream"]]
    assert "a_top, a_stream_top" in refusal("sim", folder / "a-set", "--rtl", *both)


def test_no_file_name_or_constant_is_shared(design):
    folder, _ = design
    files = [path for name in SPECS for path in (folder / name).rglob("[!.]*.*")]
    names = [path.name for path in files if path.name != "files.f"]
    assert len(names) == len(set(names))
    assert all("SPDX-License-Identifier: MIT" in p.read_text() for p in files if p.suffix != ".f")

    (folder / "both.c").write_text(
        "".join(f'#include "{name}/{name}_params.h"\n' for name in SPECS)
        + '_Static_assert(A_TAPS == 2 && A_STREAM_TAPS == 3 && FDSIC_TAPS == 5, "");\n'
    )
    run(folder, "cc", "-Werror", "-fsyntax-only", "both.c")
    run(folder, "ghdl", "-a", *(f"{name}/{name}_params.vhd" for name in SPECS))
    assert "package a_stream_params " in (folder / "a_stream/a_stream_params.vhd").read_text()


@pytest.mark.parametrize(("block", "spec"), every_design().items())
def test_a_named_export_has_no_macro_and_no_include(tmp_path, block, spec):
    files = write_rtl(spec, tmp_path, name="Rx0")
    assert (tmp_path / "files.f").read_text().split() == [path.name for path in files]
    for path in (*files, tmp_path / "Rx0_params.svh"):
        code = re.sub(r"//.*|`ifdef FDSIC_ASSERTIONS\n([^`]*)`endif", r"\1", path.read_text())
        assert set(re.findall(r"`(\w+)", code)) <= {"default_nettype"}, path.name
    for path in files:
        assert re.findall(r"(?m)^module (\w+)", path.read_text()) == [path.stem]
        assert re.findall(r"`default_nettype (\w+)", path.read_text())[-1:] in ([], ["wire"])


@pytest.mark.parametrize(
    "name", ["", "1st", "a b", "a__b", "a_", "_a", "é", "../a", "a\n", "a" * 33, "a;"]
)
def test_a_name_that_is_no_identifier_is_refused(tmp_path, name):
    assert "name: " in refusal("rtl", "--name", name, "--out", tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_new_name_leaves_no_file_of_the_old(tmp_path):
    for name in ("old", "new"):
        report = fdsic_json("rtl", "--unit", "sqrt", "--name", name, "--out", tmp_path)
    assert report["top"] == "new_top" and not list(tmp_path.glob("old*"))


def test_the_rtl_reads_a_written_format_as_the_packed_one(tmp_path):
    formats = [
        load_spec(settings={f"formats.{s}": f, f"rounding.{s}": r, f"overflow.{s}": o}).formats[s]
        for s, f in (("weight", "fxp-s9/-3"), ("root", "fxp-u12/20"))
        for r in ("floor", "toward-zero", "half-up", "half-even")
        for o in ("saturate", "wrap")
    ]
    shown = "".join(f'initial $display("%0d", {format_call(fmt)});\n' for fmt in formats)
    (tmp_path / "m.sv").write_text(f'module m;\n{shown}`include "{FORMATS}"\nendmodule\n')
    run(tmp_path, "iverilog", "-g2012", "-I", RTL, "m.sv")
    assert run(tmp_path, "vvp", "a.out").split() == [str(packed(fmt)) for fmt in formats]
