"""Yosys and nextpnr, as the YoWASP packages of the `synth` extra bring them."""

import sys
from collections.abc import Sequence
from importlib.metadata import version
from importlib.util import find_spec

from fdsic_hw.base.errors import InputError, install_extra

YOSYS, NEXTPNR = "yosys", "nextpnr-ecp5"


def require_tools(route: bool) -> None:
    for tool in (YOSYS, NEXTPNR)[: 1 + route]:
        if find_spec(f"yowasp_{_identifier(tool)}") is None:
            raise InputError(f"yowasp-{tool} is missing; {install_extra('synth')}")


def versions() -> dict[str, str]:
    return {tool: version(f"yowasp-{tool}") for tool in (YOSYS, NEXTPNR)}


def command(tool: str, arguments: Sequence[str]) -> list[str]:
    """By its package, since its script need not be on the PATH. It sees only relative paths."""
    name = _identifier(tool)
    code = f"import sys, yowasp_{name}; sys.exit(yowasp_{name}.run_{name}(sys.argv[1:]))"
    return [sys.executable, "-c", code, *arguments]


def _identifier(tool: str) -> str:
    return tool.replace("-", "_")
