"""What the logic analysers inside FPGAs export: Vivado's ILA and Quartus's SignalTap."""

import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fdsic_hw.base.analyser_titles import RADIX_ROW, Title
from fdsic_hw.base.errors import InputError, located
from fdsic_hw.inputs.readers.naming import part_pairs, role_of
from fdsic_hw.inputs.readers.rows import Line, is_comment, is_empty
from fdsic_hw.inputs.readers.sheet import COUNTER, Sheet
from fdsic_hw.inputs.readers.stored import Arrays, Block, Stored
from fdsic_hw.inputs.readers.strobes import carrying
from fdsic_hw.inputs.readers.words import codes, radix_of, with_sign

_HEADER = re.compile(r'(?:^|[,;\t|])\s*"?(?:sample in buffer\b|time unit: *\S?s\b)', re.I)
_RADIXES = re.compile(RADIX_ROW.pattern + r"[a-z]+\W*[,;\t|]\W*[a-z]", re.I)
_WIDEST = 52
_NARROWEST_PACKED = 16
_MOST_IN_FLIGHT = 64  # samples by which the counts of tx and rx may differ


class _Bus(NamedTuple):
    title: Title
    place: int | None
    """Its column of words."""
    bits: tuple[int, ...]
    """Its columns of bits, the most significant first."""


def find_titles(head: list[Line]) -> Line | None:
    """The header, if this is such an export."""
    lines = [line for line in head if not is_empty(line[1]) and not is_comment(line[1])]
    for line, following in zip(lines, [*lines[1:], (0, "")], strict=False):
        named = _HEADER.search(line[1]) and "[" in line[1]
        if named or _RADIXES.search(following[1]):
            return line
    return None


def read_analyser(path: Path, header: Line) -> Arrays:
    """Each bus by its title. One that is no I or Q may hold both, and is also listed by halves."""
    sheet = Sheet(path, header)
    buses = _buses(sheet)
    paired = {name for pair in part_pairs(list(buses)).values() for name in pair}
    arrays: Arrays = {}
    for name, bus in buses.items():
        width = bus.title.width or 0
        fields = {name: (0, width)}
        partners = [buses[n] for n in sorted(paired) if {role_of(n), role_of(name)} == {"tx", "rx"}]
        if name not in paired and width >= _NARROWEST_PACKED and width % 2 == 0:
            half = width // 2
            fields |= {
                f"{bus.title.path}[{low + half - 1}:{low}]": (low, half) for low in (0, half)
            }
        for title, field in fields.items():
            blocks = partial(_samples, sheet, bus, *field, partners)
            signal = Stored((len(sheet.lines),), False, blocks)
            arrays[title] = signal if title == name else arrays.get(title, signal)
    return arrays


def _buses(sheet: Sheet) -> dict[str, _Bus]:
    titles = [Title.parse(text) for text in sheet.titles]
    bits: dict[str, dict[int, int]] = {}
    for place, title in enumerate(titles):
        if title.bit is not None:
            bits.setdefault(title.path, {})[title.bit] = place
    whole = {
        path: tuple(places[bit] for bit in sorted(places, reverse=True))
        for path, places in bits.items()
        if len(places) == max(places) - min(places) + 1 > 1
    }
    buses: dict[str, _Bus] = {}
    for place, (text, title) in enumerate(zip(sheet.titles, titles, strict=True)):
        if title.bit is None and not COUNTER.fullmatch(text) and text.upper() != "TRIGGER":
            if text in buses:
                raise InputError(f"two columns are titled {text!r:.80}; keep one")
            parts = whole.pop(title.path, ())
            buses[text] = _Bus(title, place, parts if len(parts) == title.width else ())
    for path, parts in whole.items():
        text = f"{path}[{max(bits[path])}:{min(bits[path])}]"
        buses[text] = _Bus(Title.parse(text), None, parts)
    return buses


def _samples(
    sheet: Sheet, bus: _Bus, low: int, width: int, partners: list[_Bus]
) -> Iterator[Block]:
    """`width` bits of a bus, from bit `low` up, on the clocks that carry a sample."""
    with located(bus.title.text):
        if width > _WIDEST:
            raise InputError(f"has {width} bits; probe I and Q, of at most {_WIDEST} bits each")
        words, radix = _words(sheet, bus)
        is_part = width != (bus.title.width or 0)
        if is_part:
            words = [word >> low & (1 << width) - 1 for word in words]
        if max(map(abs, words)) >> _WIDEST or not (width or radix.endswith("signed")):
            raise InputError("has no width, so its sign is unknown; end its title as in [15:0]")
        values = np.array(words, dtype=np.float64)
        rows = carrying(sheet, bus.title, values)
        if partners and not rows.all():
            _check_pace(sheet, int(rows.sum()), partners)
        signal = Stored.of(values[rows])
        as_written = not width or (radix == "signed" and not is_part)
        yield from (signal if as_written else with_sign(signal, width)).blocks()


def _check_pace(sheet: Sheet, count: int, partners: list[_Bus]) -> None:
    """A tx that is valid in bursts, beside an rx that runs on, must keep its idle clocks."""
    for bus in partners:
        other = carrying(sheet, bus.title, np.array(_words(sheet, bus)[0], np.float64)).sum()
        if abs(other - count) <= _MOST_IN_FLIGHT:
            return
    raise InputError(
        f"is valid on {count:,} clocks, and {bus.title.text} on {other:,}; capture both at one "
        "sample rate, or delete the column of valid if the idle clocks are samples too"
    )


def _words(sheet: Sheet, bus: _Bus) -> tuple[list[int], str]:
    width = bus.title.width
    if bus.place is not None:
        cells = sheet.column(bus.place)
        radix = sheet.radixes[bus.place] if sheet.radixes else radix_of(cells, width or 0)
        if radix:
            return codes(sheet.lines, cells, radix, width), radix
        if not bus.bits:
            raise InputError("may be hexadecimal or decimal; export it as signed, or with its bits")
    columns = [codes(sheet.lines, sheet.column(place), "binary", 1) for place in bus.bits]
    words = [0] * len(sheet.lines)
    for column in columns:
        words = [2 * word + bit for word, bit in zip(words, column, strict=True)]
    return words, "binary"
