"""The parameters with which the cores' presets instantiate a module, as Yosys elaborates them."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

from fdsic_hw import load_spec
from fdsic_hw.hdl import yowasp
from fdsic_hw.hdl.process import run_tool
from fdsic_hw.hdl.sources import TOP, write_design
from fdsic_hw.spec import Spec


def instances(spec: Spec) -> Iterator[tuple[str, dict[str, int]]]:
    """Each module in the core, once for each set of parameters that it has there."""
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
        values = module.get("parameter_default_values", {})
        yield module["attributes"]["hdlname"], {key: int(bits, 2) for key, bits in values.items()}
