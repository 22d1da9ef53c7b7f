from fdsic_hw.cli.command import Outcome, Unit
from fdsic_hw.cli.options import Out, SpecOptions


def rtl(design: SpecOptions, out: Out, unit: Unit = None) -> Outcome:
    """Write a self-contained copy of the core, with its parameters and a file list."""
    spec = design.spec(unit=unit) if unit else design.spec_without_input()
    from fdsic_hw.hdl.sources import TOP
    from fdsic_hw.jobs.rtl import FILE_LIST, write_rtl

    files = write_rtl(spec, out)
    rows = [("core", f"{spec.block.name}, as the module {TOP}"), ("files", str(out / FILE_LIST))]
    return Outcome({"top": TOP, "files": [path.name for path in files], "out": str(out)}, rows)
