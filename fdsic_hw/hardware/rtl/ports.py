"""How a block's signals lie on its ports."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from fdsic_hw.spec import Role, Spec
from fdsic_hw.verification.vectors.contents import columns

PERIOD_NS = 100.0  # long enough for the delays that people write into RTL, such as #2


class Port(NamedTuple):
    width: int
    output: bool


class Field(NamedTuple):
    """The bits of a port that carry one real signal, extended to `width`."""

    port: str
    lsb: int
    width: int


class Stream(NamedTuple):
    valid: str
    ready: str | None  # None if the receiver takes every word
    fields: dict[str, Field]  # by the signal's name in a vector set

    @property
    def widths(self) -> dict[str, int]:
        """Of each data port."""
        ordered = sorted(self.fields.values(), key=lambda field: field.lsb)
        return {field.port: field.lsb + field.width for field in ordered}


REGISTER_PORTS = {
    "reg_valid": Port(1, False),
    "reg_ready": Port(1, True),
    "reg_write": Port(1, False),
    "reg_addr": Port(32, False),
    "reg_wdata": Port(64, False),
    "reg_rdata": Port(64, True),
}


@dataclass(frozen=True)
class Interface:
    inputs: Stream
    outputs: Stream
    register_ports: Mapping[str, str]  # the design's name for each of REGISTER_PORTS, or empty
    clock: str = "clk"
    reset: str = "rst"
    reset_low: bool = False
    reset_clocks: int = 1
    spacing: int = 1  # the fewest clocks from one input to the next
    period_ns: float = PERIOD_NS

    @property
    def half_period_ps(self) -> int:
        return round(500 * self.period_ns)

    @property
    def is_axi(self) -> bool:
        """Whether its output claims, by its names, to be AXI4-Stream."""
        return self.outputs.valid.lower().endswith("tvalid") and self.outputs.ready is not None

    @property
    def registers(self) -> bool:
        return bool(self.register_ports)

    @property
    def ports(self) -> dict[str, Port]:
        ports = {self.clock: Port(1, False), self.reset: Port(1, False)}
        for stream, output in ((self.inputs, False), (self.outputs, True)):
            ports[stream.valid] = Port(1, output)
            if stream.ready:
                ports[stream.ready] = Port(1, not output)
            ports |= {name: Port(width, output) for name, width in stream.widths.items()}
        return ports | {port: REGISTER_PORTS[name] for name, port in self.register_ports.items()}


def reference_interface(spec: Spec) -> Interface:
    if spec.unit:
        return Interface(_named(spec, Role.INPUT, "in"), _named(spec, Role.OUTPUT, "out"), {})
    streams = _axis(spec, Role.INPUT, "s_axis"), _axis(spec, Role.OUTPUT, "m_axis")
    return Interface(*streams, {name: name for name in REGISTER_PORTS})


def _named(spec: Spec, role: Role, side: str) -> Stream:
    """A unit has a port for each signal; a complex one is {imaginary, real}."""
    fields = {
        c.name: Field(c.signal.name, c.part * c.format.width, c.format.width)
        for c in columns(spec, (role,))
    }
    return Stream(f"{side}_valid", f"{side}_ready", fields)


def _axis(spec: Spec, role: Role, side: str) -> Stream:
    """A core packs its signals into tdata, each part extended to whole bytes."""
    fields, lsb = {}, 0
    for column in columns(spec, (role,)):
        fields[column.name] = Field(f"{side}_tdata", lsb, -(-column.format.width // 8) * 8)
        lsb += fields[column.name].width
    return Stream(f"{side}_tvalid", f"{side}_tready", fields)
