"""Which simulator runs a core, and whether it is installed."""

import shutil

from fdsic_hw.base.errors import InputError, suggest
from fdsic_hw.hardware.simulation import verilator
from fdsic_hw.spec import Spec
from fdsic_hw.spec.antennas import ONE_PAIR

ICARUS, VERILATOR, GHDL = SIMULATORS = ("icarus", "verilator", "ghdl")
_TOOLS = {
    ICARUS: ("Icarus Verilog", ("iverilog", "vvp"), "icarus-verilog"),
    GHDL: ("GHDL", ("ghdl",), "ghdl"),
}


def for_suite(spec: Spec, asked: str | None, waves: bool = False, vhdl: bool = False) -> str:
    """As `require_simulator`, if one was asked for.

    The time of a suite on Icarus grows with the square of the state, which each word of it loads
    and reads in turn. With several antennas that is an hour or more, so Verilator is the default.
    """
    if asked is None:
        quicker = spec.shape.antennas != ONE_PAIR and not waves and not vhdl and verilator.usable()
        asked = VERILATOR if quicker else ICARUS
    return require_simulator(asked, waves, vhdl)


def require_simulator(simulator: str = ICARUS, waves: bool = False, vhdl: bool = False) -> str:
    """The simulator to use. For VHDL, GHDL takes the place of the default."""
    if simulator not in SIMULATORS:
        raise InputError(f'simulator: "{simulator}" is unknown; {suggest(simulator, SIMULATORS)}')
    simulator = GHDL if vhdl and simulator == ICARUS else simulator
    if vhdl != (simulator == GHDL):
        language, other = ("VHDL", GHDL) if vhdl else ("Verilog", ICARUS)
        raise InputError(f"simulator: {simulator} does not read {language}; use {other}")
    if simulator == VERILATOR:
        if waves:
            raise InputError(
                "waves: only Icarus Verilog and GHDL write them; use --simulator icarus"
            )
        verilator.find_root()
        verilator.find_compiler()
        return simulator
    name, tools, formula = _TOOLS[simulator]
    for tool in (tool for tool in tools if shutil.which(tool) is None):
        raise InputError(
            f"{name} is missing: {tool} is not on the PATH; install it with "
            f'"apt install {tools[0]}" or "brew install {formula}"'
        )
    return simulator
