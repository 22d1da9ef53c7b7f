"""The wrapper as a design to synthesise."""

from fdsic_hw.hdl.library import design_files
from fdsic_hw.hdl.sources import TOP
from fdsic_hw.radio.initial import Initial
from fdsic_hw.radio.top import RADIO, radio_module, radio_ports
from fdsic_hw.synth.yosys import Subject


def wrapped_subject(initial: Initial) -> Subject:
    """With every port in use, and its table of the initial state."""
    top = radio_module(initial).replace(f"module {RADIO} ", f"module {TOP} ")
    return Subject(design_files({TOP: top}), radio_ports(initial.spec))
