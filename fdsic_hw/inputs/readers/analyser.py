"""What the logic analysers inside FPGAs export: Vivado's ILA and Quartus's SignalTap."""

import re
from collections.abc import Iterator
from functools import partial

import numpy as np

from fdsic_hw.base.analyser_titles import RADIX_ROW
from fdsic_hw.base.errors import InputError, located
from fdsic_hw.base.reading import TextFile
from fdsic_hw.inputs.readers.buses import Bus, buses_in, check_whole, titles_of
from fdsic_hw.inputs.readers.naming import inner_pairs, part_pairs, role_of
from fdsic_hw.inputs.readers.rows import Line, is_comment, is_empty
from fdsic_hw.inputs.readers.sheet import Sheet
from fdsic_hw.inputs.readers.stored import Arrays, Block, Stored
from fdsic_hw.inputs.readers.strobes import carrying
from fdsic_hw.inputs.readers.words import codes, radix_of, with_sign

_HEADER = re.compile(r'(?:^|[,;\t|])\s*"?(?:sample in buffer\b|time unit: *\S?s\b)', re.I)
_RADIXES = re.compile(RADIX_ROW.pattern + r"[a-z]+\W*[,;\t|]\W*[a-z]", re.I)
_WIDEST = 52
_NARROWEST_PACKED = 16
_MOST_IN_FLIGHT = 64  # samples by which the counts of tx and rx may differ


def find_titles(head: list[Line]) -> Line | None:
    """The header, if this is such an export."""
    lines = [line for line in head if not is_empty(line[1]) and not is_comment(line[1])]
    for line, following in zip(lines, [*lines[1:], (0, "")], strict=False):
        named = _HEADER.search(line[1]) and "[" in line[1]
        if named or _RADIXES.search(following[1]):
            return line
    return None


def read_analyser(path: TextFile, header: Line) -> Arrays:
    """Each bus by its title. One that is no I or Q may hold both, and is also listed by halves."""
    sheet = Sheet(path, header)
    buses = buses_in(sheet.titles)
    wholes = {piece: name for name, bus in buses.items() for piece in bus.pieces}
    names = [name for name, bus in buses.items() if bus not in wholes]
    plain = {name for pair in part_pairs(names).values() for name in pair}
    paired = plain | {name for pair in inner_pairs(names).values() for name in pair}
    arrays: Arrays = {}
    for name, bus in buses.items():
        partners = [buses[n] for n in sorted(paired) if {role_of(n), role_of(name)} == {"tx", "rx"}]
        arrays[name] = Stored(
            (len(sheet.lines),),
            False,
            partial(_samples, sheet, bus, 0, bus.width, partners),
            notes=(f"{name} was joined from the columns {titles_of(bus)}",) if bus.pieces else (),
            piece_of=wholes.get(bus),
        )
        if name not in plain and bus.width >= _NARROWEST_PACKED and bus.width % 2 == 0:
            half = bus.width // 2
            for low in (0, half):
                title = f"{bus.title.path}[{bus.indices[low + half - 1]}:{bus.indices[low]}]"
                blocks = partial(_samples, sheet, bus, low, half, partners)
                signal = arrays[name]._replace(blocks=blocks, piece_of=wholes.get(bus, name))
                arrays.setdefault(title, signal)
    return arrays


def _samples(sheet: Sheet, bus: Bus, low: int, width: int, partners: list[Bus]) -> Iterator[Block]:
    """`width` bits of a bus, from bit `low` up, on the clocks that carry a sample."""
    with located(bus.title.text):
        if width > _WIDEST:
            raise InputError(f"has {width} bits; probe I and Q, of at most {_WIDEST} bits each")
        words, radix = _words(sheet, bus)
        is_part = width != bus.width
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


def _check_pace(sheet: Sheet, count: int, partners: list[Bus]) -> None:
    """A tx that is valid in bursts, beside an rx that runs on, must keep its idle clocks."""
    for bus in partners:
        other = carrying(sheet, bus.title, np.array(_words(sheet, bus)[0], np.float64)).sum()
        if abs(other - count) <= _MOST_IN_FLIGHT:
            return
    raise InputError(
        f"is valid on {count:,} clocks, and {bus.title.text} on {other:,}; capture both at one "
        "sample rate, or delete the column of valid if the idle clocks are samples too"
    )


def _words(sheet: Sheet, bus: Bus) -> tuple[list[int], str]:
    width = bus.title.width
    if bus.pieces:
        return _joined(sheet, bus), "binary"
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


def _joined(sheet: Sheet, bus: Bus) -> list[int]:
    """Each piece has a radix of its own, and one that is signed is so only in how it is written."""
    check_whole(bus)
    words = [0] * len(sheet.lines)
    for piece in reversed(bus.pieces):
        with located(piece.title.text):
            column, size = _words(sheet, piece)[0], 1 << piece.width
        words = [word * size + part % size for word, part in zip(words, column, strict=True)]
    return words
