"""A user's core is judged by its own files, and cannot touch what it is judged against."""

from pathlib import Path

import pytest

from fdsic_hw import InputError, Synthetic, load_spec, simulate, write_rtl, write_vectors
from fdsic_hw.hardware.simulation.core import Core
from fdsic_hw.hardware.simulation.simulate import PLAIN, replay
from fdsic_hw.verification.vectors.read import read_set
from support.cli import fdsic_json
from support.sources import edit
from support.subsets import first_quick

SPEC = load_spec(canceller="linear-lms", taps=2)
ENGINES = {
    "cocotb": {},
    "plain": {"bench": PLAIN},
    "verilator": {"simulator": "verilator"},
}
on_every_engine = pytest.mark.parametrize("engine", first_quick(2, ENGINES))
on_icarus = pytest.mark.parametrize("engine", ["cocotb", "plain"])


@pytest.fixture
def vectors(tmp_path):
    write_vectors(SPEC, tmp_path / "set", Synthetic(samples=40))
    return tmp_path / "set"


@pytest.fixture
def files(tmp_path):
    return write_rtl(SPEC, tmp_path / "core")


def add(files, code):
    edit(files[0].with_name("fdsic_shell.sv"), "endmodule", f"{code}\nendmodule")


def verdict(vectors, files, engine, port_map=None):
    return replay(read_set(vectors), core=Core.of(SPEC, files, None, port_map), **ENGINES[engine])


@on_every_engine
def test_a_core_keeps_its_own_parameters(vectors, tmp_path, engine):
    other = load_spec(canceller="linear-lms", taps=7, settings={"formats.weight": "fxp-s8/4"})
    result = verdict(vectors, write_rtl(other, tmp_path / "other"), engine)
    assert not result.passed and result.mismatches


def test_a_core_without_parameters_borrows_the_sets_and_is_told(vectors, files):
    edit(files[0].with_name("fdsic_top.sv"), "  // A format", '`include "fdsic_params.svh"\n//')
    edit(files[0].with_name("fdsic_top.sv"), f".TAPS({SPEC.taps})", ".TAPS(TAPS)")
    files[0].with_name("fdsic_params.svh").unlink()
    result = simulate(vectors, rtl=files)
    assert result.passed and "lack fdsic_params.svh" in result.warnings[0]


@on_every_engine
@pytest.mark.parametrize(
    "code",
    [
        'always @(posedge clk) if (start) $error("too loud");',
        'always @(posedge clk) if (start) assert (rst) else $error("too loud");',
    ],
    ids=["error", "assertion"],
)
def test_an_error_of_the_design_fails(vectors, files, engine, code):
    add(files, code)
    result = verdict(vectors, files, engine)
    assert not result.passed and "too loud" in result.messages[0]


@pytest.mark.parametrize("engine", ENGINES)
def test_a_missing_include_is_refused(vectors, files, engine):
    """After the last module, where what it held would be lost without a trace."""
    files[-1].write_text(files[-1].read_text() + '`include "checks.svh"\n')
    with pytest.raises(InputError, match=r"checks\.svh"):
        verdict(vectors, files, engine)


def test_an_error_in_the_middle_of_a_long_log_fails_and_the_log_is_kept(vectors, files):
    chatter = 'repeat (30000) $display("%050d", 0);'
    add(files, f'initial begin {chatter} $error("too loud"); {chatter} end')
    result = fdsic_json("sim", vectors, "--rtl", *files, status=1)
    assert result["mismatches"] == 0 and "too loud" in Path(result["log"]).read_text()
    Path(result["log"]).unlink()


@on_icarus
def test_a_warning_of_the_design_is_passed_on(vectors, files, engine):
    add(files, 'initial $warning("rather loud");')
    result = verdict(vectors, files, engine)
    assert result.passed and "rather loud" in result.warnings[0]


@on_icarus
def test_a_core_that_prints_pass_and_stops_fails(vectors, files, engine):
    line = "PASS: 40 samples compared, 0 mismatches, 8 clocks a sample, latency 5"
    add(files, f'initial begin $display("{line}"); $finish; end')
    assert not verdict(vectors, files, engine).passed


@on_icarus
def test_a_core_that_writes_to_the_sets_files_changes_nothing(vectors, files, engine):
    before = {path.name: path.read_bytes() for path in vectors.iterdir()}
    add(files, 'integer f; initial begin f = $fopen("residual_re.hex", "w"); $fclose(f); end')
    assert verdict(vectors, files, engine).passed
    assert {path.name: path.read_bytes() for path in vectors.iterdir()} == before


@on_icarus
def test_delays_fit_the_clock_until_the_map_shortens_it(vectors, files, engine):
    edit(files[0].with_name("fdsic_shell.sv"), " <= ", " <= #2 ")
    assert verdict(vectors, files, engine).passed
    assert not verdict(vectors, files, engine, {"clock_period_ns": 1.5}).passed


@on_icarus
def test_valid_during_reset_is_named(vectors, files, engine):
    assert not verdict(vectors, files, engine).warnings
    edit(files[0].with_name("fdsic_shell.sv"), "= offer_reg && !rst", "= offer_reg")
    assert "m_axis_tvalid is high during reset" in verdict(vectors, files, engine).warnings[0]
