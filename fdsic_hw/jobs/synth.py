"""A core's area and speed on an FPGA."""

import shutil
import tempfile
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from fdsic_hw.errors import InputError
from fdsic_hw.hdl import synthesis, yowasp
from fdsic_hw.hdl.routing import NEXTPNR_LOG, routed_clock
from fdsic_hw.hdl.simulators import require_simulator
from fdsic_hw.hdl.synthesis import CAPACITY, DEVICE, NETLIST, YOSYS_LOG, Area
from fdsic_hw.progress import SILENT, Progress
from fdsic_hw.spec import Spec, spec_document
from fdsic_hw.writing import output_folder, write_json

FORMAT_VERSION = 1
RESULT = "synth.json"
MAX_SEED = 2**31 - 1


@dataclass(frozen=True)
class SynthResult:
    """The clock and the rate are None for a core that was not routed, or could not be."""

    spec: Spec
    area: Area
    fmax_mhz: float | None = None
    clocks_per_sample: float | None = None

    @property
    def msps(self) -> float | None:
        """Millions of samples a second, sustained at the routed clock."""
        if self.fmax_mhz is None or self.clocks_per_sample is None:
            return None
        return self.fmax_mhz / self.clocks_per_sample

    @property
    def shortages(self) -> list[str]:
        """Why the core does not fit the device."""
        return [
            f"it needs {used:,} {name}; the {DEVICE} has {there:,}"
            for name, used, there in zip(Area._fields, self.area, CAPACITY, strict=True)
            if used > there
        ]

    @property
    def messages(self) -> list[str]:
        if self.fmax_mhz is None and self.clocks_per_sample is not None:
            return ["its wires are too crowded to route; try another seed, or shorter words"]
        return self.shortages

    @property
    def passed(self) -> bool:
        """Whether the core fits, and was routed if that was asked for."""
        return not self.messages

    def to_dict(self) -> dict[str, Any]:
        return {
            "format_version": FORMAT_VERSION,
            "device": DEVICE,
            **self.area._asdict(),
            "fits": not self.shortages,
            "fmax_mhz": self.fmax_mhz,
            "clocks_per_sample": self.clocks_per_sample,
            "msps": self.msps,
            "messages": self.messages,
            "spec": spec_document(self.spec),
        }


def synthesize(
    spec: Spec,
    out: str | PathLike[str],
    *,
    route: bool = True,
    seed: int = 1,
    progress: Progress = SILENT,
) -> SynthResult:
    """Synthesise the spec's core or unit for the Lattice ECP5 LFE5U-85F and, if it fits, route it.

    `out` gets synth.json, the netlist and the tools' logs. `seed` is the placer's.
    """
    if not 0 <= seed <= MAX_SEED:
        raise InputError(f"seed: {seed} should be from 0 to {MAX_SEED}")
    yowasp.require_tools(route)
    if route:
        require_simulator()
    files = [NETLIST, YOSYS_LOG, *[NEXTPNR_LOG] * route]
    with (
        output_folder(Path(out), "synth", [RESULT, *files]) as staged,
        tempfile.TemporaryDirectory(prefix="fdsic-synth-") as name,
        progress(f"synthesising {spec.block.name}", 1 + route) as advance,
    ):
        build = Path(name)
        result = SynthResult(spec, synthesis.map_to_cells(build, spec))
        advance(1)
        if route and not result.shortages:
            clocks = synthesis.sustained_clocks(build, spec)
            result = SynthResult(spec, result.area, routed_clock(build, seed), clocks)
            advance(1)
        for file in files:
            if (build / file).exists():
                shutil.move(build / file, staged / file)
        write_json(staged / RESULT, result.to_dict())
    return result
