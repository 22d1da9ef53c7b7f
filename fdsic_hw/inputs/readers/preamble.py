"""What the lines above a table declare: R&S and Keysight headers, and those of people's scripts."""

import re
from dataclasses import dataclass, field
from math import isfinite

from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.readers.cells import number
from fdsic_hw.inputs.readers.naming import part_pairs
from fdsic_hw.inputs.readers.rates import is_rate, rate_of
from fdsic_hw.inputs.readers.rows import Line

_LONGEST = 200
_AROUND = ' \t,;|"'
_SETTING = re.compile(
    r"(?P<key>[a-z][\w ()\[\]/-]*?)[\s,;|:=\"]+"
    r"(?P<value>[+-]?[0-9]*[.,]?[0-9]+(?:e[+-]?[0-9]+)?)[\s,;|\"]*(?P<unit>[a-zµμ/]*)"
)
_CHOICE = re.compile(r"(?P<key>(?:data ?)?format|radix|xdomain)[\s,;|:=\"]+(?P<value>[\w/ -]+)")
_CHANNEL = re.compile(r"ch([0-9]+)_")
_FORM_WORDS = {"format", "dataformat", "form", "coordinates", "encoding", "representation"}
_FACTORS = ("scalingfactor", "scalefactor", "scale")
_WIDTHS = ("bits", "bitwidth", "wordlength", "wordwidth", "datawidth", "bitspersample")
_UNREAD = {
    "format": re.compile(r"(?:db|log|mag|ma\b|hex|oct|bin).*"),
    "radix": re.compile(r"(?!dec|signed|unsigned|10$).*"),
    "xdomain": re.compile(r"(?!2$|2\.0*$|time).*"),
}
_RS_END = "dataimportexport_endheadersection"
_KEYSIGHT_END = re.compile(r"y1?")


@dataclass
class Preamble:
    lines: set[int] = field(default_factory=set)
    """Those that are neither names of columns nor samples."""
    rates: dict[int, float | None] = field(default_factory=dict)
    """By channel, from 1; 0 stands for all."""
    lengths: dict[int, int] = field(default_factory=dict)
    form: str = ""
    from_rohde_schwarz: bool = False
    factor: float = 1.0
    width: int | None = None


def read_preamble(head: list[Line]) -> Preamble:
    preamble, keys = Preamble(), set()
    texts = [(line, text[:_LONGEST].lower().lstrip("#%/!").strip(_AROUND)) for line, text in head]
    for line, text in texts:
        if text == _RS_END or ("xdelta" in keys and _KEYSIGHT_END.fullmatch(text)):
            preamble.from_rohde_schwarz = text == _RS_END
            preamble.lines |= set(range(line + 1))
            return preamble
        if len(text) < _LONGEST and (key := _note(preamble, line, text)):
            keys.add(key)
            preamble.lines.add(line)
    if "xdelta" in keys:  # Keysight's settings, without the Y that ends them
        for line, text in texts:
            if not text[:1].isalpha() or part_pairs(re.split(f"[{_AROUND}]+", text)):
                break
            preamble.lines.add(line)
    return preamble


def _note(preamble: Preamble, line: int, text: str) -> str:
    """Takes in a line, and returns its key if it declares something."""
    words = set(re.findall("[a-z]+", text))
    if "polar" in words and words & _FORM_WORDS:
        preamble.form = "polar"
        return "format"
    if choice := _CHOICE.fullmatch(text):
        key, word = choice["key"].removeprefix("data").strip(), choice["value"]
        if _UNREAD[key].fullmatch(word):
            raise InputError(
                f"line {line}: declares the {key} {word!r:.40}, which is not read; export I and Q "
                "against time, as decimal numbers"
            )
        preamble.form = word if key == "format" and word == "real" else preamble.form
        return key
    setting = _SETTING.fullmatch(text)
    value = number(setting["value"]) if setting else None
    if not setting or not isinstance(value, float):
        return ""
    key, numbered = re.sub(r"[ _-]", "", setting["key"]), _CHANNEL.match(text)
    channel = int(numbered[1]) if numbered else 0
    if is_rate(key):
        preamble.rates[channel] = rate_of(key, value, setting["unit"])
    elif key in _FACTORS and isfinite(value) and value:
        preamble.factor = value
    elif key in _WIDTHS and value in range(2, 54):
        preamble.width = int(value)
    elif key == f"ch{channel}samples" and isfinite(value):
        preamble.lengths[channel] = int(value)
    else:
        return ""
    return key
