"""The options that name a user's core."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Self

from typer import Argument, Option

from fdsic_hw.base.errors import InputError

_HDL = (".sv", ".svh", ".v", ".vh", ".vhd", ".vhdl")


@dataclass(frozen=True)
class CoreOptions:
    # The files after the first of --rtl arrive as arguments.
    more_rtl: Annotated[list[Path] | None, Argument(metavar="", hidden=True)] = None
    rtl: Annotated[
        list[Path] | None,
        Option(
            metavar="FILE...",
            help="Your own Verilog, SystemVerilog or VHDL, in order of compiling.",
        ),
    ] = None
    top: Annotated[
        str | None, Option(metavar="NAME", help="The module or entity to test in them.")
    ] = None
    port_map: Annotated[
        Path | None,
        Option("--map", metavar="FILE", help="TOML: its port names, reset and handshake."),
    ] = None

    def sources(self) -> list[Path] | None:
        if self.more_rtl and not self.rtl:
            raise InputError(f"{self.more_rtl[0]}: unexpected; put --rtl before your source files")
        return [*self.rtl, *(self.more_rtl or ())] if self.rtl else None

    def apart_from_spec(self, first: Path | None) -> tuple[Self, Path | None]:
        """The first argument is the spec's place, where a source lands if no spec precedes it."""
        if first is None or first.suffix.lower() not in _HDL:
            return self, first
        paths = [first, *(self.more_rtl or ())]
        spec = next((path for path in paths if path.suffix.lower() == ".toml"), None)
        return replace(self, more_rtl=[path for path in paths if path != spec]), spec
