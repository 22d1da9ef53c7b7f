"""The parameters with which the cores' presets instantiate a module, as Yosys elaborates them."""

import json
import tempfile
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from fdsic_hw.fixed.format import Format, Overflow, Rounding
from fdsic_hw.hdl.process import run_tool
from fdsic_hw.hdl.sources import TOP, write_design
from fdsic_hw.spec import Spec
from fdsic_hw.synth import yowasp
from proofs.case import Case
from support.designs import every_core

_NUMBERS = "BANKS", "CLEAR_COUNT", "FOLDED", "IN_FLIGHT", "LAG", "TAG_BITS"
PRESET_BLOCKS = "sqrt", "div", "shell", "stream_shell"


@cache
def preset_cases() -> list[Case]:
    """Every root, divider and shell in a preset."""
    found = {str(case): case for spec in every_core().values() for case in _instances(spec)}
    return list(found.values())


def _instances(spec: Spec) -> Iterator[Case]:
    with tempfile.TemporaryDirectory(prefix="fdsic-proof-") as name:
        folder = Path(name)
        sources = " ".join(path.name for path in write_design(folder, spec))
        (folder / "list.ys").write_text(
            f"read_verilog -sv -defer {sources}\n"
            f"hierarchy -check -top {TOP}\nblackbox *\nwrite_json modules.json\n"
        )
        run_tool(yowasp.YOSYS, yowasp.command(yowasp.YOSYS, ["-q", "list.ys"]), folder)
        modules = json.loads((folder / "modules.json").read_bytes())["modules"]
    for module in modules.values():
        if (block := module["attributes"]["hdlname"].removeprefix("fdsic_")) in PRESET_BLOCKS:
            values = {k: int(bits, 2) for k, bits in module["parameter_default_values"].items()}
            yield Case(block, {k: v if k in _NUMBERS else _unpacked(v) for k, v in values.items()})


def _unpacked(word: int) -> Format:
    """The inverse of `parameters.packed`."""
    modes = Rounding(word >> 25 & 3), Overflow(word >> 27)
    return Format(bool(word >> 24 & 1), word & 4095, (word >> 12 & 4095) - 2048, *modes)
