"""A user's core, and the wrapper that sets its parameters and checks its ports."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from fdsic_hw.errors import InputError, suggest
from fdsic_hw.hdl.portmap import IDENTIFIER, MapSource, PortMap, read_map
from fdsic_hw.hdl.sources import TOP, declaration
from fdsic_hw.reading import read_bytes
from fdsic_hw.spec import Spec
from fdsic_hw.vectors.parameters import core_parameters

WRAPPER = "fdsic_wrapper"
INSTANCE = "fdsic_core"
WRONG_WIDTH = "fdsic: wrong width: "
MAX_SOURCE_BYTES = 1 << 28
_HEADERS, _VHDL = (".svh", ".vh"), (".vhd", ".vhdl")
_MODULE = re.compile(rb"\bmodule\s+(?:automatic\s+)?([A-Za-z_]\w*)")
_COMMENT = re.compile(rb"//[^\n]*|/\*.*?\*/", re.DOTALL)


@dataclass(frozen=True)
class Core:
    sources: list[Path]
    includes: list[Path]
    top: str
    map: PortMap

    @classmethod
    def of(
        cls, spec: Spec, files: Sequence[Path], top: str | None = None, port_map: MapSource = None
    ) -> Self:
        """Without `top`: `fdsic_top`, or else the only module in `files`."""
        modules = []
        for path in files:
            if path.suffix.lower() in _VHDL:
                raise InputError(
                    f"{path}: neither simulator reads VHDL; run fdsic_tb.sv in a mixed-language "
                    "one, or compare a dump of the outputs with fdsic check"
                )
            text = _COMMENT.sub(b"", read_bytes(path, MAX_SOURCE_BYTES))
            modules += [name.decode() for name in _MODULE.findall(text)]
        if not modules:
            raise InputError("rtl: no file holds a Verilog module; give your core's source files")
        top = top or (modules[0] if len(modules) == 1 else TOP if TOP in modules else None)
        if top is None:
            raise InputError(f"top: name the module to test; {suggest('', modules)}")
        if top not in modules or not IDENTIFIER.fullmatch(top):
            raise InputError(f'top: no file holds a module "{top}"; {suggest(top, modules)}')
        paths = list(dict.fromkeys(path.resolve() for path in files))
        sources = [path for path in paths if path.suffix.lower() not in _HEADERS]
        includes = list(dict.fromkeys(path.parent for path in paths))
        return cls(sources, includes, top, read_map(port_map, spec))

    def wrapper(self, spec: Spec) -> str:
        """Simulators pad or cut a port of the wrong width, which could hide a fault."""
        ports = self.map.interface.ports
        usual = core_parameters(spec) if self.top == spec.block.rtl_module else {}
        values = ", ".join(f".{k}({v})" for k, v in {**usual, **self.map.parameters}.items())
        wires = {name: name for name in ports} | dict(self.map.constants)
        checks = [
            f"    if ($bits({INSTANCE}.{name}) != {port.width}) $fatal(1, "
            f'"{WRONG_WIDTH}{name} has %0d bits, where {port.width} are expected", '
            f"$bits({INSTANCE}.{name}));\n"
            for name, port in ports.items()
        ]
        return (
            f"`timescale 1ns / 1ns\nmodule {WRAPPER} (\n    "
            + ",\n    ".join(declaration(name, port) for name, port in ports.items())
            + f"\n);\n  {self.top} {f'#({values}) ' if values else ''}{INSTANCE} (\n      "
            + ",\n      ".join(f".{name}({wire})" for name, wire in wires.items())
            + f"\n  );\n  initial begin\n{''.join(checks)}  end\nendmodule\n"
        )
