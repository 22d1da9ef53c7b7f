"""The titles and the radix row of a logic analyser's export, for dumps and for captures."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from fdsic_hw.base.errors import InputError

RADIX_ROW = re.compile(r'"?radix\s+-\s+', re.IGNORECASE)
_INDEX = r"(-?[0-9]{1,4})"
_RANGE = re.compile(rf"[\[(<] ?{_INDEX} ?(?:(?::|\.\.|downto|to) ?{_INDEX} ?)?[\])>]$")
_NOTE = re.compile(r" ?[(\[][a-z ]+[)\]]$")


class Title(NamedTuple):
    """`u_top/core/residual_re[17:0]` is the `name` residual_re, with a `width` of 18."""

    text: str
    path: str
    name: str
    width: int | None = None
    bit: int | None = None
    low: int = 0
    """The lowest index of its range, or its bit."""
    ascends: bool = False
    """Its range is written as [0:17]."""

    @classmethod
    def parse(cls, text: str) -> "Title":
        text = " ".join(text.split())[:1000]
        path, width, bit, ends = _NOTE.sub("", text), None, None, (0, 0)
        if match := _RANGE.search(path):
            path = path[: match.start()].strip()
            ends = int(match[1]), int(match[2] or match[1])
            if match[2] is None:
                bit = ends[0]
            else:
                width = max(ends) - min(ends) + 1
        leaf = re.split(r"[/.|:\\]", path.rstrip(":\\ "))[-1]
        name = re.sub(r"[ -]", "_", leaf.strip(" '"))
        return cls(text, path, name, width, bit, min(ends), ends[0] < ends[1])


def radixes_of(line: int, text: str, titles: Sequence[str]) -> list[str]:
    """The radix of each column, in lower case, from the second line of Vivado's export."""
    radixes = re.findall(r'[^\s,;|"]+', RADIX_ROW.sub("", text).lower())
    if len(titles) > 3 and titles[3].lower() == "gap" and len(radixes) == len(titles) - 1:
        radixes.insert(3, "unsigned")  # ChipScoPy gives this column no radix
    if len(radixes) != len(titles):
        raise InputError(
            f"line {line} gives {len(radixes)} radixes for {len(titles)} columns; "
            "export the capture again"
        )
    return radixes
