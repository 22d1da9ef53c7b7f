"""Yosys on a core, for the Lattice ECP5 LFE5U-85F."""

import json
from pathlib import Path
from typing import NamedTuple

from fdsic_hw.hdl import yowasp
from fdsic_hw.hdl.process import run_tool
from fdsic_hw.hdl.sources import RTL, TOP, write_design
from fdsic_hw.hdl.synthesis_tops import HARNESS, RATE_METER, harness, rate_meter
from fdsic_hw.spec import Spec
from fdsic_hw.writing import write_text

DEVICE = "LFE5U-85F-6BG381"
NETLIST, DESIGN, YOSYS_LOG = "netlist.v", "design.json", "yosys.log"

# The LUT4s that each kind of cell takes up.
_LUTS = {"LUT4": 1, "CCU2C": 2, "TRELLIS_DPR16X4": 6}
# The harness is synthesised beside the core, but not into it, so the core's cells can be counted.
_ELABORATE = f"""
hierarchy -check -top {HARNESS}
setattr -mod -set keep_hierarchy 1 {TOP}
proc -latches error
flatten
"""
_MAP = f"""
synth_ecp5 -top {HARNESS} -nowidelut -cmp2softlogic -latches error -run :check
check -assert
tee -q -o cells.json stat -json {TOP}
design -save mapped
setattr -mod -unset keep_hierarchy {TOP}
blackbox =A:whitebox
flatten
write_json {DESIGN}
design -load mapped
select {TOP}
splitnets
write_verilog -noattr -selected {NETLIST}
"""


class Area(NamedTuple):
    luts: int  # those in carry chains and in distributed RAM included
    ffs: int
    dsps: int  # 18 x 18 multipliers
    lut_rams: int  # 16 x 4 bits each
    block_rams: int  # 18 kbit each


CAPACITY = Area(luts=83_640, ffs=83_640, dsps=156, lut_rams=10_455, block_rams=208)


def elaborate(build: Path, spec: Spec, rtl: Path = RTL, then: str = "check -assert") -> None:
    """Read the core into Yosys. A latch, a loop or a net without one driver is an error."""
    names = " ".join(path.name for path in write_design(build, spec, rtl))
    write_text(build / "harness.v", harness(spec))
    write_text(build / "synth.ys", f"read_verilog -sv -defer {names} harness.v{_ELABORATE}{then}")
    command = yowasp.command(yowasp.YOSYS, ["-q", "-l", YOSYS_LOG, "synth.ys"])
    run_tool(yowasp.YOSYS, command, build)


def map_to_cells(build: Path, spec: Spec, rtl: Path = RTL) -> Area:
    """Synthesise the core in `build`, which then holds its netlist."""
    elaborate(build, spec, rtl, then=_MAP)
    report = json.loads((build / "cells.json").read_bytes())
    cells = report["modules"][f"\\{TOP}"]["num_cells_by_type"]
    return Area(
        luts=sum(size * cells.get(kind, 0) for kind, size in _LUTS.items()),
        ffs=cells.get("TRELLIS_FF", 0),
        dsps=cells.get("MULT18X18D", 0),
        lut_rams=cells.get("TRELLIS_DPR16X4", 0),
        block_rams=cells.get("DP16KD", 0) + cells.get("PDPW16KD", 0),
    )


def sustained_clocks(build: Path, spec: Spec, rtl: Path = RTL) -> float:
    """Clocks a sample, as Icarus counts them while the core adapts on a stream without a pause."""
    names = [path.name for path in write_design(build, spec, rtl)]
    write_text(build / "meter.v", rate_meter(spec))
    command = ["iverilog", "-g2012", "-s", RATE_METER, "-o", "meter", "meter.v", *names]
    run_tool("iverilog", command, build)
    clocks, samples = run_tool("vvp", ["vvp", "-n", "meter"], build)[0].split()
    return int(clocks) / int(samples)
