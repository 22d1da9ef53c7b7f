"""The wrapper as a design to synthesise."""

from fdsic_hw.hdl.library import design_files
from fdsic_hw.hdl.ports import Port
from fdsic_hw.hdl.sources import TOP
from fdsic_hw.radio.beats import data_bits
from fdsic_hw.radio.initial import Initial
from fdsic_hw.radio.layout import WORD_BITS, WORD_BYTES, Layout
from fdsic_hw.radio.top import RADIO, radio_module
from fdsic_hw.spec import Role
from fdsic_hw.synth.yosys import Subject


def wrapped_subject(initial: Initial) -> Subject:
    """With every port in use, and its table of the initial state."""
    spec, address = initial.spec, Layout(initial.spec).address_bits
    # For each channel: whether the wrapper sends on it, and its signals but the handshake.
    channels = {
        "s_axis_t": (False, {"data": data_bits(spec, Role.INPUT), "last": 1, "user": 1}),
        "m_axis_t": (True, {"data": data_bits(spec, Role.OUTPUT), "last": 1, "user": 1}),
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
    top = radio_module(initial).replace(f"module {RADIO} ", f"module {TOP} ")
    return Subject(design_files({TOP: top}), ports)
