"""The wrapper's generated top level: the core, its map, and the table of its initial state."""

from typing import NamedTuple

from fdsic_hw.hardware.rtl.ports import Port
from fdsic_hw.hardware.rtl.sources import core_instance
from fdsic_hw.hardware.wrapper.address_map import WORD_BITS, WORD_BYTES, AddressMap, spec_hash
from fdsic_hw.hardware.wrapper.beats import data_bits
from fdsic_hw.hardware.wrapper.initial import Initial
from fdsic_hw.hardware.wrapper.rendering import render
from fdsic_hw.spec import Role, Spec
from fdsic_hw.verification.vectors.events import Registers
from fdsic_hw.verification.vectors.parameters import packed

WRAPPER = "fdsic_radio"
# A simulator tries the items of a case one by one, so a long table is split into pages.
PAGE_BITS = 10
_CONNECTIONS = {
    **{name: name for name in ("clk", "rst")},
    **{f"s_axis_t{name}": f"core_in_{name}" for name in ("valid", "ready", "data")},
    **{f"m_axis_t{name}": f"core_out_{name}" for name in ("valid", "ready", "data")},
    **{f"reg_{n}": f"reg_{n}" for n in ("valid", "ready", "write", "addr", "wdata", "rdata")},
    "overflow": "overflow",
}


class MapRow(NamedTuple):
    address: int
    code: int
    name: str


def wrapper_ports(spec: Spec, user_bits: int = 1) -> dict[str, Port]:
    address = AddressMap(spec).address_bits
    # For each channel: whether the wrapper sends on it, and its signals but the handshake.
    channels = {
        "s_axis_t": (False, {"data": data_bits(spec, Role.INPUT), "last": 1, "user": user_bits}),
        "m_axis_t": (True, {"data": data_bits(spec, Role.OUTPUT), "last": 1, "user": user_bits}),
        "s_axil_aw": (False, {"addr": address, "prot": 3}),
        "s_axil_w": (False, {"data": WORD_BITS, "strb": WORD_BYTES}),
        "s_axil_b": (True, {"resp": 2}),
        "s_axil_ar": (False, {"addr": address, "prot": 3}),
        "s_axil_r": (True, {"data": WORD_BITS, "resp": 2}),
    }
    ports = {"clk": Port(1, False), "rst": Port(1, False)}
    for prefix, (sends, widths) in channels.items():
        ports |= {prefix + name: Port(bits, sends) for name, bits in {"valid": 1, **widths}.items()}
        ports[f"{prefix}ready"] = Port(1, not sends)
    return ports


def initial_rows(initial: Initial) -> list[MapRow]:
    """The core zeroes its own state, so only the other words are listed; but one at least."""
    registers = Registers(initial.spec)
    codes = registers.row(initial.state).tolist()
    rows = list(map(MapRow, registers.addresses.tolist(), codes, registers.names()))
    return [row for row in rows if row.code] or rows[:1]


def wrapper_module(initial: Initial) -> str:
    spec, rows, page = initial.spec, initial_rows(initial), 1 << PAGE_BITS
    return render(
        "radio.sv",
        AddressMap(spec),
        initial=initial,
        spec_hash=spec_hash(spec),
        packed=packed,
        core=core_instance(spec, _CONNECTIONS).strip(),
        rows=rows,
        pages=[rows[start : start + page] for start in range(0, len(rows), page)],
        page_bits=PAGE_BITS,
        row_bits=max((len(rows) - 1).bit_length(), 1),
        code_bits=max(row.code.bit_length() for row in rows) + 1,
    )
