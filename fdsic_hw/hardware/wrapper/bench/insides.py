"""What is inside a wrapper, read from the program that Icarus Verilog makes of it."""

import re
from pathlib import Path
from typing import NamedTuple

_LINE = re.compile(
    r'(?m)^(?:(?P<label>S_\w+) \.scope (?P<kind>[\w.]+), "(?P<scope>[^"]*)" "(?P<module>[^"]*)"'
    r".*?(?P<parent>S_\w+)?;"
    r'|v\w+ \.(?:var|array)\S* "(?P<register>[^"]*)",(?: -?\d+ -?\d+,)?'
    r" (?P<high>-?\d+) (?P<low>-?\d+);)"
)


class Insides(NamedTuple):
    """Places are dotted paths below the wrapper."""

    core: str
    registers: dict[str, int]  # the bits of each, or of a memory's word; not the core's

    def beyond(self, other: "Insides") -> dict[str, int]:
        """The registers that `other` has not, or has narrower."""
        known = other.registers
        return {place: bits for place, bits in self.registers.items() if bits > known.get(place, 0)}


def read_insides(program: Path, core_module: str) -> Insides | None:
    """None unless it has exactly one `core_module`."""
    places: dict[str, list[str] | None] = {}  # None for what is not the wrapper's own circuit
    place: list[str] | None = None
    cores, registers = [], {}
    for line in _LINE.finditer(program.read_text("latin-1")):
        if line["label"]:
            above = places.get(line["parent"])
            place = [*above, line["scope"]] if above is not None else None if line["parent"] else []
            if place and line["module"] == core_module:
                cores.append(".".join(place))
            if line["module"] == core_module or line["kind"] not in ("module", "generate", "begin"):
                place = None
            places[line["label"]] = place
        elif place is not None and not any(name.startswith("$") for name in place):
            bits = abs(int(line["high"]) - int(line["low"])) + 1
            registers[".".join([*place, line["register"]])] = bits
    return Insides(cores[0], registers) if len(cores) == 1 else None
