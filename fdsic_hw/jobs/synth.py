"""A core's area and speed on an FPGA."""

import shutil
import tempfile
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

from fdsic_hw.base.errors import InputError
from fdsic_hw.base.progress import SILENT, Progress
from fdsic_hw.base.writing import output_folder, write_json
from fdsic_hw.hardware.rtl.library import RTL
from fdsic_hw.hardware.simulation.simulators import require_simulator
from fdsic_hw.hardware.synth import yosys, yowasp
from fdsic_hw.hardware.synth.devices import DEFAULT_DEVICE, DEVICES, Area, Device, device_named
from fdsic_hw.hardware.synth.routing import NEXTPNR_LOG, routed_clock
from fdsic_hw.hardware.synth.yosys import NETLIST, YOSYS_LOG
from fdsic_hw.jobs.verdicts import as_synth
from fdsic_hw.spec import Spec, spec_document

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
    device: Device = DEVICES[DEFAULT_DEVICE]

    @property
    def msps(self) -> float | None:
        """Millions of samples a second, sustained at the routed clock."""
        if self.fmax_mhz is None or self.clocks_per_sample is None:
            return None
        return self.fmax_mhz / self.clocks_per_sample

    @property
    def shortages(self) -> list[str]:
        """Why the core does not fit the device."""
        return self.device.shortages(self.area)

    @property
    def fits(self) -> bool | None:
        """None for a family, whose members have many sizes."""
        return not self.shortages if self.device.capacity else None

    @property
    def _crowded(self) -> bool:
        return self.fmax_mhz is None and self.clocks_per_sample is not None

    @property
    def messages(self) -> list[str]:
        if self.device.die is None:
            return [f"{self.device.name} is area only: nothing was routed, or held against a part"]
        if self._crowded:
            return ["its wires are too crowded to route; try another seed, or shorter words"]
        return self.shortages

    @property
    def passed(self) -> bool:
        """Whether the core fits, and was routed if that was asked for."""
        return not self.shortages and not self._crowded

    def to_dict(self) -> dict[str, Any]:
        return {
            "format_version": FORMAT_VERSION,
            "device": self.device.part,
            **self.area._asdict(),
            "fits": self.fits,
            "fmax_mhz": self.fmax_mhz,
            "clocks_per_sample": self.clocks_per_sample,
            "msps": self.msps,
            "messages": self.messages,
            "spec": spec_document(self.spec),
        }


@as_synth
def synthesize(
    spec: Spec,
    out: str | PathLike[str],
    *,
    device: str = DEFAULT_DEVICE,
    route: bool = True,
    seed: int = 1,
    progress: Progress = SILENT,
) -> SynthResult:
    """Synthesise the spec's core or unit for an FPGA and, if it fits, route it.

    `device` is ecp5-25f, ecp5-45f, ecp5-85f or xc7, which gives area alone.
    `out` gets synth.json, the netlist and the tools' logs. `seed` is the placer's.
    """
    if not 0 <= seed <= MAX_SEED:
        raise InputError(f"seed: {seed} should be from 0 to {MAX_SEED}")
    target = device_named(device)
    route = route and target.die is not None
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
        area = yosys.map_to_cells(build, spec, RTL, target.family)
        result = SynthResult(spec, area, device=target)
        advance(1)
        if route and target.die and result.fits:
            clocks = yosys.sustained_clocks(build, spec)
            fmax = routed_clock(build, seed, target.die)
            result = replace(result, fmax_mhz=fmax, clocks_per_sample=clocks)
            advance(1)
        for file in files:
            if (build / file).exists():
                shutil.move(build / file, staged / file)
        write_json(staged / RESULT, result.to_dict())
    return result
