"""Verilator, with every warning, and slang accept every export."""

import pytest
from pyslang.driver import Driver

from fdsic_hw import load_spec, write_rtl
from fdsic_hw.base.process import CompileError
from fdsic_hw.hardware.rtl.library import modules
from fdsic_hw.hardware.simulation.verilator import verilate
from fdsic_hw.spec import FORMS, Form
from support.designs import every_design, whole
from support.specs import STYLES, random_spec

DESIGNS = every_design() | {
    f"whole-chain-{fold}": whole(Form("mbnn-chain", True), fold=fold) for fold in (1, 3)
}
DESIGNS["antennas"] = whole(Form("mbnn-chain", True), antennas=[3, 2], fold=2)
UNIT = load_spec(settings={"unit": "sqrt"})


@pytest.fixture(scope="module")
def exports(tmp_path_factory):
    return {name: write_rtl(spec, tmp_path_factory.mktemp(name)) for name, spec in DESIGNS.items()}


def lint(files):
    """With no top named, so the plain top and the wrapper are both elaborated."""
    verilate(["--lint-only", "-Wall", *files], files[0].with_name("log"))


def slang_accepts(files):
    driver = Driver()
    driver.addStandardArgs()
    assert driver.parseCommandLine(" ".join(["slang", *(f'"{path}"' for path in files)]))
    return driver.processOptions() and driver.parseAllSources() and driver.runFullCompilation()


@pytest.mark.parametrize("name", DESIGNS)
def test_every_preset(exports, name):
    lint(exports[name])
    assert slang_accepts(exports[name])


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:the wrapper starts from zeros")
@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("form", FORMS, ids=str)
def test_random_formats_and_sizes(tmp_path, form, style):
    files = write_rtl(random_spec(form, 0, style), tmp_path, name="any")
    lint(files)
    assert slang_accepts(files)


def test_spaced_taps(tmp_path):
    spec = load_spec(canceller="mbnn-live", taps=8, settings={"spacing": 3, "fold": 2})
    files = write_rtl(spec, tmp_path, name="spaced")
    lint(files)
    assert slang_accepts(files)


def test_every_module_is_part_of_a_linted_design(exports):
    assert set(modules()) <= {path.stem for files in exports.values() for path in files}


def test_a_warning_fails_the_lint(tmp_path):
    (tmp_path / "extra.v").write_text("module other; endmodule\n")
    with pytest.raises(CompileError, match="DECLFILENAME"):
        lint([*write_rtl(UNIT, tmp_path / "unit"), tmp_path / "extra.v"])


def test_an_error_fails_slang(tmp_path):
    (tmp_path / "extra.sv").write_text("module extra; assign a = b; wire b; endmodule\n")
    assert not slang_accepts([*write_rtl(UNIT, tmp_path / "unit"), tmp_path / "extra.sv"])
