"""The area and the clock of a core inside its wrapper: estimated, or from the tools."""

import re
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from fdsic_hw.base.process import log_lines
from fdsic_hw.base.progress import Progress
from fdsic_hw.base.workers.journal import Journal
from fdsic_hw.hardware.cost.area import Estimate, estimate
from fdsic_hw.hardware.cost.area_circuit import Circuit
from fdsic_hw.hardware.cost.speed import Speed
from fdsic_hw.hardware.synth import yosys, yowasp
from fdsic_hw.hardware.synth.devices import Area, Device
from fdsic_hw.hardware.synth.routing import NEXTPNR_LOG, routed_clock
from fdsic_hw.hardware.wrapper.initial import Initial
from fdsic_hw.hardware.wrapper.subject import wrapped_subject
from fdsic_hw.spec import Spec

_WRAPPER_LUTS = _WRAPPER_FFS = 1100  # docs/evidence/area.md has the measurement
_SPLIT_SQUARES = range(19, 23)  # widths of which fdsic_radio_square multiplies only the upper bits
_PLACER_SEEDS = (1, 2, 3, 4)
_WITHIN_CHANCE = 0.85  # of the rate: a placement that reaches so much may just be unlucky


class Built(NamedTuple):
    """Counts from Yosys are an `Area`. `speed` is None if the wires could not be routed."""

    core: Area | Estimate
    wrapped: Area | Estimate
    speed: Speed | None
    routed: bool = False
    critical_net: str | None = None  # the first of the critical path that has a name


def wrapped_estimate(spec: Spec, device: Device) -> Estimate:
    core, meters = estimate(spec, device), Circuit(spec, device.family)
    receivers = spec.shape.antennas.rx  # most of it is their meters
    for bits in map(meters.bits, ("rx", "residual")):
        upper = _SPLIT_SQUARES.start - 1 if bits in _SPLIT_SQUARES else bits
        meters.multiplier(upper, upper, 2 * receivers)
    luts, ffs = _WRAPPER_LUTS * receivers, _WRAPPER_FFS * receivers
    return Estimate(core.luts + luts, core.ffs + ffs, core.dsps + meters.dsps)


def estimated(spec: Spec, device: Device, mhz: float) -> Built:
    """The clocks a sample are counted in a simulation, since they can depend on the formats."""
    with tempfile.TemporaryDirectory(prefix="fdsic-rate-") as name:
        speed = Speed(mhz, yosys.sustained_clocks(Path(name), spec))
    return Built(estimate(spec, device), wrapped_estimate(spec, device), speed)


def routed(
    initial: Initial, device: Device, rate: float, journal: Journal, progress: Progress
) -> Built:
    """The wrapped core is what is routed, since that is what a radio gets. If it just misses the
    `rate`, in MS/s, it is placed again."""
    spec, wrapped = initial.spec, wrapped_subject(initial)
    tools = device.name, yowasp.versions()
    bare = yosys.Subject.core(spec)
    with progress("synthesising and routing", 2) as advance:
        core = journal.recall([tools, "area", bare.files], lambda: _area(bare, device))
        advance(1)
        found = journal.recall(
            [tools, rate, wrapped.files], lambda: _routed(spec, wrapped, device, rate)
        )
        advance(1)
    speed = Speed(found["mhz"], found["clocks"]) if found.get("mhz") else None
    return Built(Area(*core), Area(*found["area"]), speed, speed is not None, found.get("net"))


def _area(subject: yosys.Subject, device: Device) -> Area:
    with tempfile.TemporaryDirectory(prefix="fdsic-synth-") as name:
        return yosys.map_subject(Path(name), subject, device.family)


def _routed(spec: Spec, subject: yosys.Subject, device: Device, rate: float) -> dict[str, Any]:
    with tempfile.TemporaryDirectory(prefix="fdsic-synth-") as name:
        build = Path(name)
        area = yosys.map_subject(build, subject, device.family)
        if device.shortages(area):
            return {"area": area}
        clocks = yosys.sustained_clocks(build, spec)
        mhz, net = _fastest(build, device, rate * clocks)
        return {"area": area, "mhz": mhz, "clocks": clocks, "net": net}


def _fastest(build: Path, device: Device, needed_mhz: float) -> tuple[float, str | None]:
    """The clock, or 0 if it cannot be routed; and the critical net."""
    assert device.die
    best: tuple[float, str | None] = 0.0, None
    for seed in _PLACER_SEEDS:
        if (mhz := routed_clock(build, seed, device.die) or 0.0) > best[0]:
            best = mhz, _critical_net("\n".join(log_lines(build / NEXTPNR_LOG)))
        if not _WITHIN_CHANCE * needed_mhz <= best[0] < needed_mhz:
            break
    return best


def _critical_net(log: str) -> str | None:
    report = log.partition("Critical path report for clock")[2].partition("Critical path")[0]
    found = re.search(r" Net core\.([\w.\[\]]+) ", report)
    return found[1] if found else None
