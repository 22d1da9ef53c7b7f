"""The testbench that every vector set carries, on Icarus Verilog alone and on Verilator."""

import re
import shutil
import subprocess

import pytest

from fdsic_hw import Synthetic, load_spec, simulate, write_rtl, write_vectors
from fdsic_hw.hardware.rtl.library import RTL, modules
from fdsic_hw.hardware.rtl.sources import write_design
from fdsic_hw.hardware.simulation.simulate import PLAIN, replay
from fdsic_hw.verification.vectors.read import read_set
from support.cli import fdsic_json, refusal
from support.designs import every_design
from support.tamper import flip_bit

DESIGNS = every_design()


@pytest.fixture
def folder(tmp_path):
    write_vectors(load_spec(canceller="linear-lms"), tmp_path / "é set", Synthetic(samples=60))
    return tmp_path / "é set"


def run_alone(folder, *plusargs):
    """The command in the testbench's header, with no Python to be found."""
    iverilog, vvp = shutil.which("iverilog"), shutil.which("vvp")
    build = [iverilog, "-g2012", "-I", ".", "-I", RTL, "-s", "fdsic_tb", "-o", "tb.vvp"]
    subprocess.run([*build, "fdsic_tb.sv", *modules().values()], cwd=folder, check=True)
    command = [vvp, "tb.vvp", *plusargs]
    return subprocess.run(command, cwd=folder, env={}, capture_output=True, text=True)


@pytest.mark.parametrize("name", DESIGNS)
def test_every_design_passes_without_python(tmp_path, name):
    samples = write_vectors(DESIGNS[name], tmp_path, Synthetic(samples=12), stimulus="random")
    result = run_alone(tmp_path)
    assert result.returncode == 0, result.stdout
    assert result.stdout.startswith(f"PASS: {samples} samples compared, 0 mismatches")


@pytest.mark.parametrize(
    ("signal", "index", "place"),
    [("residual_im", 59, "sample 59, residual_im"), ("final_weight_re", 2, "weight_re[2]")],
)
def test_a_flipped_bit_fails(folder, signal, index, place):
    flip_bit(folder, signal, index)
    result = run_alone(folder)
    assert result.returncode == 1 and "PASS" not in result.stdout
    assert f"{place}: expected" in result.stdout
    assert "FAIL: 60 samples compared, 1 mismatches" in result.stdout


@pytest.mark.parametrize("content", [None, "// no words\n", "00000\n"])
def test_a_missing_or_short_file_fails(folder, content):
    (folder / "estimate_re.hex").unlink()
    if content:
        (folder / "estimate_re.hex").write_text(content)
    result = run_alone(folder)
    assert result.returncode == 1 and "estimate_re.hex is short or missing" in result.stdout


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (r"\n3(?=\w{4}\n)", "\n7", "has a word that is not 18 bits"),
        (r"\n(?=\w{5}\n\Z)", "\n10", "has a word that is not 18 bits"),
        (r"\w\n\Z", "x\n", "has a word that is not 18 bits"),
        (r"\Z", "00000\n", "has more words than the set"),
    ],
)
def test_excess_bits_and_a_surplus_word_fail(folder, old, new, message):
    path = folder / "estimate_re.hex"
    path.write_text(re.sub(old, new, path.read_text(), count=1))
    result = run_alone(folder)
    assert result.returncode == 1 and f"estimate_re.hex {message}" in result.stdout


def test_it_refuses_an_export_of_another_spec(folder, tmp_path):
    def builds(**settings):
        files = write_rtl(load_spec(canceller="linear-lms", settings=settings), tmp_path / "core")
        command = ["iverilog", "-g2012", "-I", files[0].parent, "-s", "fdsic_tb", "-o", "tb.vvp"]
        return subprocess.run([*command, "fdsic_tb.sv", *files], cwd=folder).returncode == 0

    assert builds() and not builds(**{"rounding.weight": "floor"})


def test_its_dump_passes_fdsic_check(folder):
    assert run_alone(folder, "+dump=out.txt", "+seed=5").returncode == 0
    assert fdsic_json("check", folder, folder / "out.txt")["compared"] == 60


def test_other_sources_take_the_place_of_the_reference(folder, tmp_path):
    vectors = read_set(folder)
    sources = write_design(tmp_path, vectors.spec)
    assert replay(vectors, sources=sources, bench=PLAIN).passed
    shell = tmp_path / "fdsic_shell.sv"
    shell.write_text(shell.read_text().replace(".SUBTRACT(1)", ".SUBTRACT(0)"))
    assert not replay(vectors, sources=sources, bench=PLAIN).passed


def test_verify_on_verilator_and_then_a_flipped_bit(tmp_path):
    options = ("--canceller", "linear-lms", "--samples", 2000, "--simulator", "verilator")
    result = fdsic_json("verify", *options, "--no-signoff", "--out", tmp_path / "é out")
    assert (result["compared"], result["mismatches"], result["passed"]) == (2000, 0, True)
    flip_bit(tmp_path / "é out" / "vectors", "estimate_re", 1234)
    failed = simulate(tmp_path / "é out" / "vectors", simulator="verilator")
    assert (failed.passed, failed.compared, failed.mismatches) == (False, 2000, 1)
    assert failed.messages[0].startswith("sample 1234, estimate_re: expected")


def test_what_verilator_lacks_is_named(folder, monkeypatch):
    assert 'did you mean "verilator"' in refusal("sim", folder, "--simulator", "verilater")
    assert "only Icarus" in refusal("sim", folder, "--simulator", "verilator", "--waves")
    monkeypatch.setenv("PATH", str(folder))
    assert "needs a C++ compiler" in refusal("sim", folder, "--simulator", "verilator")


@pytest.mark.slow
@pytest.mark.parametrize("name", DESIGNS)
def test_every_design_on_verilator(tmp_path, name):
    samples = write_vectors(DESIGNS[name], tmp_path, Synthetic(samples=20_000))
    result = simulate(tmp_path, simulator="verilator")
    assert result.passed and result.compared == samples, result.messages
