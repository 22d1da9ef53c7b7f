import pytest

from fdsic_hw import load_spec
from fdsic_hw.hdl.library import modules
from fdsic_hw.hdl.process import CompileError
from fdsic_hw.hdl.sources import TOP, needed_files, write_design
from fdsic_hw.hdl.verilator import verilate
from support.designs import every_design

DESIGNS = every_design()


def lint(folder, spec, *options):
    files = [path.name for path in write_design(folder, spec)]
    verilate(["--lint-only", "-Wall", "--top-module", TOP, *options, *files], folder / "log")


@pytest.mark.parametrize("name", DESIGNS)
def test_every_design_passes_verilators_lint(tmp_path, name):
    lint(tmp_path, DESIGNS[name])


def test_every_module_is_part_of_a_linted_design():
    reached = {path for spec in DESIGNS.values() for path in needed_files(spec)}
    assert reached == set(modules().values())


def test_a_warning_fails_the_lint(tmp_path):
    (tmp_path / "extra.v").write_text("module other; endmodule\n")
    with pytest.raises(CompileError, match="DECLFILENAME"):
        lint(tmp_path, load_spec(settings={"unit": "sqrt"}), "extra.v")
