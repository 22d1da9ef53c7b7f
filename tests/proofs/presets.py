"""The parameters with which the cores' presets instantiate a module, as Yosys elaborates them."""

import json
import tempfile
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from fdsic_hw import load_spec
from fdsic_hw.base.process import run_tool
from fdsic_hw.base.progress import SILENT
from fdsic_hw.fixed.format import Format, Overflow, Rounding
from fdsic_hw.hardware.rtl.library import design_files
from fdsic_hw.hardware.rtl.sources import TOP, top_module
from fdsic_hw.hardware.synth import yowasp
from fdsic_hw.hardware.wrapper.initial import initial_for
from fdsic_hw.hardware.wrapper.top import WRAPPER, wrapper_module
from fdsic_hw.inputs.scenarios.catalogue import Scenario
from fdsic_hw.spec import Spec
from proofs.case import Case
from support.designs import every_core

_NUMBERS = (
    *("BANKS", "CLEAR_BITS", "CLEAR_COUNT", "FOLD", "FOLDED", "IN_FLIGHT", "LAG", "PEEKED"),
    *("QUEUE_BITS", "TAG_BITS"),
)
PRESET_BLOCKS = "sqrt", "div", "shell", "stream_shell", "live_shell", "chain_shell"
# The wrapper's harness takes a width from its format, and no claim is about a hash.
_NOT_IN_HARNESS = "RX_BITS", "RESIDUAL_BITS", "SPEC_HASH", "INITIAL_HASH"
# Both harnesses have one pair of antennas, as the presets do. A shell derives its own widths.
_ANTENNAS, _SHELLS_OWN = ("TRANSMITTERS", "RECEIVERS"), ("IN_BITS", "OUT_BITS")


@cache
def preset_cases() -> list[Case]:
    """Every root, divider and shell in a preset."""
    found = {str(case): case for spec in every_core().values() for case in _instances(spec)}
    return list(found.values())


def exported_wrapper() -> Case:
    """The wrapper of the `mbnn-live` preset, with as many rows as an export's table has."""
    initial = initial_for(load_spec(canceller="mbnn-live"), None, Scenario(), SILENT)
    found = _elaborated(WRAPPER, wrapper_module(initial))
    values = {k: v for k, v in dict(found)["radio_body"].items() if k not in _NOT_IN_HARNESS}
    return Case("radio", {k: _unpacked(v) if "FORMAT" in k else v for k, v in values.items()})


def _instances(spec: Spec) -> Iterator[Case]:
    for block, values in _elaborated(TOP, top_module(spec)):
        if block in PRESET_BLOCKS:
            values = {k: v for k, v in values.items() if k not in _SHELLS_OWN}
            yield Case(block, {k: v if k in _NUMBERS else _unpacked(v) for k, v in values.items()})


def _elaborated(top: str, source: str) -> Iterator[tuple[str, dict[str, int]]]:
    """Each module of the hierarchy, with its parameters."""
    files = design_files({top: source})
    with tempfile.TemporaryDirectory(prefix="fdsic-proof-") as name:
        folder = Path(name)
        for file, text in files.items():
            (folder / file).write_text(text)
        (folder / "list.ys").write_text(
            f"read_verilog -sv -defer {' '.join(files)}\n"
            f"hierarchy -check -top {top}\nblackbox *\nwrite_json modules.json\n"
        )
        run_tool(yowasp.YOSYS, yowasp.command(yowasp.YOSYS, ["-q", "list.ys"]), folder)
        found = json.loads((folder / "modules.json").read_bytes())["modules"]
    for module in found.values():
        values = module.get("parameter_default_values", {})
        block = module["attributes"]["hdlname"].removeprefix("fdsic_")
        yield block, {k: int(bits, 2) for k, bits in values.items() if k not in _ANTENNAS}


def _unpacked(word: int) -> Format:
    """The inverse of `parameters.packed`."""
    modes = Rounding(word >> 25 & 3), Overflow(word >> 27)
    return Format(bool(word >> 24 & 1), word & 4095, (word >> 12 & 4095) - 2048, *modes)
