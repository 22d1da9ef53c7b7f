"""A copy of the reference core that a vendor project can take as it is."""

from os import PathLike
from pathlib import Path

from fdsic_hw.datapath.machine import exact_bits
from fdsic_hw.errors import InputError
from fdsic_hw.hdl.sources import TOP, needed_files, top_module
from fdsic_hw.spec import Spec, spec_toml
from fdsic_hw.vectors.exports import write_exports
from fdsic_hw.vectors.layout import MANIFEST, PARAMETER_FILE
from fdsic_hw.vectors.parameters import parameter_file
from fdsic_hw.writing import output_folder, write_text

FILE_LIST = "files.f"
SPEC_FILE = "fdsic_spec.toml"


def write_rtl(spec: Spec, out: str | PathLike[str]) -> list[Path]:
    """Write the modules that `spec` needs to the folder `out`, with its parameters, the top level
    `fdsic_top` and a file list. Returns the files to compile; `out` is their include folder."""
    exact_bits(spec)  # no core for a spec that the model cannot check
    if (Path(out) / MANIFEST).exists():
        raise InputError(
            f"{out}: holds a vector set, with parameters of its own; use another folder"
        )
    needed = needed_files(spec)
    names = [*(path.name for path in needed if path.suffix == ".sv"), f"{TOP}.sv"]
    with output_folder(Path(out), "rtl") as staged:
        for path in needed:
            (staged / path.name).write_bytes(path.read_bytes())
        write_text(staged / f"{TOP}.sv", top_module(spec))
        write_text(staged / PARAMETER_FILE, parameter_file(spec))
        write_text(staged / FILE_LIST, "".join(f"{line}\n" for line in ("+incdir+.", *names)))
        write_text(staged / SPEC_FILE, spec_toml(spec))
        write_exports(staged, spec, {})
    return [Path(out) / name for name in names]
