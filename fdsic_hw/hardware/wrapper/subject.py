"""The wrapper as a design to synthesise."""

from fdsic_hw.hardware.rtl.library import design_files
from fdsic_hw.hardware.rtl.sources import TOP
from fdsic_hw.hardware.synth.yosys import Subject
from fdsic_hw.hardware.wrapper.initial import Initial
from fdsic_hw.hardware.wrapper.top import RADIO, radio_module, radio_ports


def wrapped_subject(initial: Initial) -> Subject:
    """With every port in use, and its table of the initial state."""
    top = radio_module(initial).replace(f"module {RADIO} ", f"module {TOP} ")
    return Subject(design_files({TOP: top}), radio_ports(initial.spec))
