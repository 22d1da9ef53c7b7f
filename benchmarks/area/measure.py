"""Yosys on one spec, in a folder of its own."""

import tempfile
from pathlib import Path

from fdsic_hw.hardware.cost.area import Estimate
from fdsic_hw.hardware.rtl.sources import TOP
from fdsic_hw.hardware.synth import yosys
from fdsic_hw.hardware.synth.devices import ECP5, XC7
from fdsic_hw.spec import Spec

_AFTER_DSPS = {ECP5: "map_ram", XC7: "coarse"}  # the first stage that need not run


def area(spec: Spec, family: str) -> Estimate:
    with tempfile.TemporaryDirectory() as folder:
        found = yosys.map_to_cells(Path(folder), spec, family=family)
    return Estimate(found.luts, found.ffs, found.dsps)


def dsps(spec: Spec, family: str) -> int:
    """The same flow, stopped once it has mapped the multipliers."""
    script = f"{yosys.SYNTH[family]} -run :{_AFTER_DSPS[family]}\nopt_clean\n"
    with tempfile.TemporaryDirectory() as folder:
        report = f"tee -q -o cells.json stat -json {TOP}"
        yosys.elaborate(Path(folder), spec, then=script + report)
        return yosys.counted(Path(folder), family).dsps
