"""The wrapper as a design to synthesise."""

from fdsic_hw.hardware.rtl.library import design_files
from fdsic_hw.hardware.rtl.sources import TOP
from fdsic_hw.hardware.synth.yosys import Subject
from fdsic_hw.hardware.wrapper.initial import Initial
from fdsic_hw.hardware.wrapper.top import WRAPPER, wrapper_module, wrapper_ports


def wrapped_subject(initial: Initial) -> Subject:
    """With every port in use, and its table of the initial state."""
    top = wrapper_module(initial).replace(f"module {WRAPPER} ", f"module {TOP} ")
    return Subject(design_files({TOP: top}), wrapper_ports(initial.spec))
