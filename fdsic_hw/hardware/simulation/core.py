"""A user's core, and the wrapper that sets its parameters and checks its ports."""

import hashlib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from os.path import commonpath
from pathlib import Path
from typing import Self

from fdsic_hw.base.errors import InputError, suggest
from fdsic_hw.base.reading import read_bytes
from fdsic_hw.hardware.rtl.ports import Interface, reference_interface
from fdsic_hw.hardware.rtl.sources import TOP, declaration
from fdsic_hw.hardware.simulation.job import TIMESCALE
from fdsic_hw.hardware.simulation.portmap import IDENTIFIER, MapSource, PortMap, read_map
from fdsic_hw.hardware.simulation.transcript import REFUSAL, WRONG_WIDTH
from fdsic_hw.spec import Spec
from fdsic_hw.verification.vectors.contents import PARAMETER_FILE
from fdsic_hw.verification.vectors.exports import VHDL_PACKAGE
from fdsic_hw.verification.vectors.parameters import core_parameters

WRAPPER = "fdsic_wrapper"
INSTANCE = "fdsic_core"
MAX_SOURCE_BYTES = 1 << 28
_HEADERS, _VHDL = (".svh", ".vh"), (".vhd", ".vhdl")
_MODULE = re.compile(r"\bmodule\s+(?:automatic\s+)?([A-Za-z_]\w*)")
_COMMENT = re.compile(r"//[^\n]*|/\*.*?\*/", re.DOTALL)
_ENTITY = re.compile(r"\bentity\s+([a-z]\w*)\s+is\b")
_VHDL_COMMENT = re.compile(r"--[^\n]*|/\*.*?\*/", re.DOTALL)

Sources = str | PathLike[str] | Sequence[str | PathLike[str]]


@dataclass(frozen=True)
class Core:
    sources: list[Path]
    includes: list[Path]
    top: str
    map: PortMap
    vhdl: bool
    borrowed: str | None
    """The parameter file that it names and does not have, and so takes from the vector set."""
    modules: tuple[str, ...] = ()
    """Every Verilog module in its files."""

    @classmethod
    def of(
        cls, spec: Spec, files: Sequence[Path], top: str | None = None, port_map: MapSource = None
    ) -> Self:
        """Without `top`: `fdsic_top`, or else the only NAME_top, or the only module or entity."""
        paths = list(dict.fromkeys(path.resolve() for path in files))
        includes = list(dict.fromkeys(path.parent for path in paths))
        vhdl = _is_vhdl(files)
        code = "\n".join(read_bytes(path, MAX_SOURCE_BYTES).decode("latin-1") for path in files)
        if vhdl:
            code = _VHDL_COMMENT.sub("", code.lower())
            top = _top(_ENTITY.findall(code), top and top.lower(), "entity")
            lacks = "fdsic_params" in code and not re.search(r"\bpackage\s+fdsic_params\b", code)
            borrowed = VHDL_PACKAGE if lacks else None
        else:
            code = _COMMENT.sub("", code)
            top = _top(_MODULE.findall(code), top, "module")
            has = any((folder / PARAMETER_FILE).exists() for folder in includes)
            borrowed = PARAMETER_FILE if PARAMETER_FILE in code and not has else None
        sources = [path for path in paths if path.suffix.lower() not in _HEADERS]
        modules = () if vhdl else tuple(_MODULE.findall(code))
        return cls(sources, includes, top, read_map(port_map, spec), vhdl, borrowed, modules)

    @property
    def digests(self) -> dict[str, str]:
        """The SHA-256 of each source, and of the headers beside them, by name."""
        beside = [path for folder in self.includes for path in sorted(folder.iterdir())]
        headers = [path for path in beside if path.suffix.lower() in _HEADERS and path.is_file()]
        home = Path(commonpath(self.includes))
        return {
            path.relative_to(home).as_posix(): hashlib.sha256(data).hexdigest()
            for path in (*self.sources, *headers)
            for data in [read_bytes(path, MAX_SOURCE_BYTES)]
        }

    def parameters(self, spec: Spec) -> Mapping[str, int]:
        usual = core_parameters(spec) if self.top == spec.block.rtl_module and not self.vhdl else {}
        return {**usual, **self.map.parameters}

    def warnings(self, spec: Spec) -> list[str]:
        """Where what is simulated is not the core as its own files would build it."""
        found = []
        if self.borrowed:
            found.append(f"your files lack {self.borrowed}, so the core took the vector set's")
        if self.parameters(spec).keys() - self.map.parameters.keys():
            found.append(f"{self.top} was given the spec's parameters; {TOP} would keep its own")
        return found

    def wrapper(self, spec: Spec) -> str:
        """Simulators pad or cut a port of the wrong width, which could hide a fault."""
        ports = self.map.interface.ports
        values = ", ".join(f".{name}({value})" for name, value in self.parameters(spec).items())
        wires = {name: name for name in ports} | dict(self.map.constants)
        checks = [
            f"    if ($bits({INSTANCE}.{name}) != {port.width}) $fatal(1, "
            f'"{REFUSAL}{WRONG_WIDTH.format(name, "%0d", port.width)}", '
            f"$bits({INSTANCE}.{name}));\n"
            for name, port in ports.items()
        ]
        return (
            f"`timescale {' / '.join(TIMESCALE)}\nmodule {WRAPPER} (\n    "
            + ",\n    ".join(declaration(name, port) for name, port in ports.items())
            + f"\n);\n  {self.top} {f'#({values}) ' if values else ''}{INSTANCE} (\n      "
            + ",\n      ".join(f".{name}({wire})" for name, wire in wires.items())
            + f"\n  );\n  initial begin\n{''.join(checks)}  end\nendmodule\n"
        )


def users_core(
    spec: Spec, rtl: Sources | None, top: str | None, port_map: MapSource
) -> Core | None:
    """None stands for the reference RTL."""
    if rtl is None:
        if top is not None or port_map is not None:
            raise InputError(
                "rtl: a top module or a port map needs your source files; give them too"
            )
        return None
    files = [rtl] if isinstance(rtl, str | PathLike) else rtl
    return Core.of(spec, [Path(file) for file in files], top, port_map)


def interface_of(spec: Spec, core: Core | None) -> Interface:
    return core.map.interface if core else reference_interface(spec)


def _is_vhdl(files: Sequence[Path]) -> bool:
    vhdl = [path for path in files if path.suffix.lower() in _VHDL]
    if 0 < len(vhdl) < len(files):
        raise InputError(
            f"{vhdl[0]}: is VHDL among Verilog, and no simulator here reads both; run fdsic_tb.sv "
            "in a mixed-language one, or compare a dump of the outputs with fdsic check"
        )
    return bool(vhdl)


def _top(names: list[str], top: str | None, kind: str) -> str:
    if not names:
        raise InputError(
            "rtl: no file holds a Verilog module or a VHDL entity; give your core's source files"
        )
    if not top:
        tops = [name for name in names if name.endswith("_top")]
        likely = [TOP] if TOP in names else tops or names
        if len(likely) > 1:
            raise InputError(f"top: name the {kind} to test; {suggest('', likely)}")
        top = likely[0]
    if top not in names or not IDENTIFIER.fullmatch(top):
        raise InputError(f'top: no file holds the {kind} "{top}"; {suggest(top, names)}')
    return top
