"""How a block's signals lie on its ports."""

from dataclasses import dataclass
from typing import NamedTuple

from fdsic_hw.spec import Role, Spec
from fdsic_hw.vectors.layout import columns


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
    ready: str
    fields: dict[str, Field]  # by the signal's name in a vector set


@dataclass(frozen=True)
class Interface:
    inputs: Stream
    outputs: Stream
    registers: bool  # it has the register port

    @property
    def ports(self) -> dict[str, Port]:
        ports = {"clk": Port(1, False), "rst": Port(1, False)}
        for stream, output in ((self.inputs, False), (self.outputs, True)):
            ports |= {stream.valid: Port(1, output), stream.ready: Port(1, not output)}
            ports |= {f.port: Port(f.lsb + f.width, output) for f in stream.fields.values()}
        return ports | (_REGISTER_PORTS if self.registers else {})


_REGISTER_PORTS = {
    "reg_valid": Port(1, False),
    "reg_ready": Port(1, True),
    "reg_write": Port(1, False),
    "reg_addr": Port(32, False),
    "reg_wdata": Port(64, False),
    "reg_rdata": Port(64, True),
}


def reference_interface(spec: Spec) -> Interface:
    if spec.unit:
        return Interface(_named(spec, Role.INPUT, "in"), _named(spec, Role.OUTPUT, "out"), False)
    return Interface(_axis(spec, Role.INPUT, "s_axis"), _axis(spec, Role.OUTPUT, "m_axis"), True)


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
