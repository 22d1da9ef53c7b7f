"""The values of the blocks' constants, wherever the RTL declares one like this:

    localparam int NAME = 1, OTHER = 2;  // from blocks/FILE.py

The line says which names its module needs, and only the numbers are written.
"""

import re
from importlib import import_module
from pathlib import Path

from fdsic_hw.base.errors import InputError

DECLARATION = re.compile(r"(?m)^( *localparam int )(.*);  // from blocks/(\w+)\.py$")


def with_constants(path: Path, text: str) -> str:
    def declared(line: re.Match[str]) -> str:
        block = import_module(f"fdsic_hw.spec.blocks.{line[3]}")
        values = {name: getattr(block, name, None) for name in re.findall(r"(\w+) =", line[2])}
        if unknown := [name for name, value in values.items() if not isinstance(value, int)]:
            raise InputError(f"{path}: blocks/{line[3]}.py has no integer called {unknown[0]}")
        listed = ", ".join(f"{name} = {value}" for name, value in values.items())
        return f"{line[1]}{listed};  // from blocks/{line[3]}.py"

    return DECLARATION.sub(declared, text)
