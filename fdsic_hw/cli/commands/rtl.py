from typing import Annotated

import typer

from fdsic_hw.cli.command import Outcome, Unit
from fdsic_hw.cli.options import Out, SpecOptions
from fdsic_hw.vectors.naming import DEFAULT_NAME, named

Name = Annotated[
    str, typer.Option(help="The top becomes NAME_top, and nothing collides with another export.")
]


def rtl(design: SpecOptions, out: Out, unit: Unit = None, name: Name = DEFAULT_NAME) -> Outcome:
    """Write a self-contained copy of the core, with its parameters and a file list."""
    spec = design.spec(unit=unit) if unit else design.spec_without_input()
    from fdsic_hw.hdl.sources import TOP
    from fdsic_hw.jobs.rtl import FILE_LIST, write_rtl

    files, top = write_rtl(spec, out, name=name), named(TOP, name)
    rows = [("core", f"{spec.block.name}, as the module {top}"), ("files", str(out / FILE_LIST))]
    return Outcome({"top": top, "files": [path.name for path in files], "out": str(out)}, rows)
