"""The FPGAs that a core can be sized for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from fdsic_hw.base.errors import InputError, suggest

ECP5, XC7 = FAMILIES = ("ecp5", "xc7")


class Area(NamedTuple):
    luts: int  # those in carry chains and in distributed RAM included
    ffs: int
    dsps: int  # 18 x 18 multipliers on an ECP5, and DSP48E1 slices on xc7
    lut_rams: int  # 16 x 4 bits each on an ECP5
    block_rams: int  # 18 kbit each


class Die(NamedTuple):
    """What nextpnr needs to know of an ECP5."""

    option: str
    dsp_rows: tuple[int, ...]
    dsp_columns: tuple[int, ...]  # where each block of four multipliers starts


@dataclass(frozen=True)
class Device:
    """One FPGA, or a whole family, which has neither a capacity nor a die to route on."""

    name: str
    family: str
    part: str
    luts_per_dsp: float
    luts_per_ff: float
    capacity: Area | None = None
    die: Die | None = None

    def shortages(self, used: Sequence[int]) -> list[str]:
        """Why `used` does not fit: an `Area`, or its first counts, such as (luts, ffs, dsps)."""
        return [
            f"it needs {needed:,} {name}; the {self.part} has {there:,}"
            for name, needed, there in zip(Area._fields, used, self.capacity or (), strict=False)
            if needed > there
        ]


def _ecp5(size: int, luts: int, block_rams: int, rows: tuple[int, ...], *halves: int) -> Device:
    """A row has blocks nine columns wide, and a gap of two columns between its `halves`."""
    columns = tuple(4 + 9 * block + 2 * (block >= halves[0]) for block in range(sum(halves)))
    dsps = 4 * len(rows) * len(columns)
    return Device(
        name=f"ecp5-{size}f",
        family=ECP5,
        part=f"LFE5U-{size}F-6BG381",
        luts_per_dsp=luts / dsps,
        luts_per_ff=1.0,
        capacity=Area(luts, luts, dsps, luts // 8, block_rams),
        die=Die(f"--{size}k", rows, columns),
    )


DEVICES: Mapping[str, Device] = {
    device.name: device
    for device in (
        _ecp5(25, 24_288, 56, (13,), 3, 4),
        _ecp5(45, 43_848, 108, (22, 46), 4, 5),
        _ecp5(85, 83_640, 208, (10, 34, 58), 7, 6),
        # In the proportions of the XC7Z020, which many software radios carry.
        Device("xc7", XC7, "Xilinx 7 series", luts_per_dsp=53_200 / 220, luts_per_ff=0.5),
    )
}
DEFAULT_DEVICE = "ecp5-85f"


def device_named(name: str) -> Device:
    device = DEVICES.get(name.strip().lower())
    if device is None:
        raise InputError(f'device: "{name}" is not a known device; {suggest(name, DEVICES)}')
    return device
