"""A copy of the reference core that a vendor project can take as it is."""

from os import PathLike
from pathlib import Path

from fdsic_hw.datapath.machine import exact_bits
from fdsic_hw.errors import InputError
from fdsic_hw.hdl.library import design_files
from fdsic_hw.hdl.sources import TOP, top_module
from fdsic_hw.spec import Spec, spec_toml
from fdsic_hw.vectors.exports import write_exports
from fdsic_hw.vectors.layout import MANIFEST, PARAMETER_FILE
from fdsic_hw.vectors.naming import DEFAULT_NAME, LICENCE, checked_name, named
from fdsic_hw.vectors.parameters import parameter_file
from fdsic_hw.writing import output_folder, write_text

FILE_LIST = "files.f"
SPEC_FILE = "fdsic_spec.toml"


def write_rtl(spec: Spec, out: str | PathLike[str], *, name: str = DEFAULT_NAME) -> list[Path]:
    """Write the modules that `spec` needs to the folder `out`, with the top level `NAME_top`, the
    parameters and a file list. Exports with different names can share a design. Returns the files
    to compile, which need no include folder and no order."""
    checked_name(name)
    exact_bits(spec)  # no core for a spec that the model cannot check
    if (Path(out) / MANIFEST).exists():
        raise InputError(
            f"{out}: holds a vector set, with parameters of its own; use another folder"
        )
    sources = design_files({TOP: top_module(spec, name)}, name)
    with output_folder(Path(out), "rtl") as staged:
        for file, text in sources.items():
            write_text(staged / file, text)
        write_text(staged / FILE_LIST, "".join(f"{file}\n" for file in sources))
        write_text(staged / named(PARAMETER_FILE, name), parameter_file(spec, name))
        write_text(staged / named(SPEC_FILE, name), f"# {LICENCE}\n{spec_toml(spec)}")
        write_exports(staged, spec, {}, name)
    return [Path(out) / file for file in sources]
