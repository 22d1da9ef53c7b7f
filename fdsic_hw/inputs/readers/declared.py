"""A table's columns, decoded as its preamble and its titles say."""

import re
from collections.abc import Iterator

import numpy as np

from fdsic_hw.base.analyser_titles import Title
from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.readers.combine import unnamed
from fdsic_hw.inputs.readers.naming import part_pairs, polar_pairs
from fdsic_hw.inputs.readers.preamble import Preamble
from fdsic_hw.inputs.readers.rates import rate_of_times
from fdsic_hw.inputs.readers.stored import Arrays, Block, Stored, from_polar, join
from fdsic_hw.inputs.readers.words import with_sign

_FULL_TURN = 6.2832


def decode_named(columns: Arrays, preamble: Preamble) -> Arrays:
    pairs = part_pairs(list(columns))
    polar = {} if pairs else polar_pairs(list(columns))
    timed = next(filter(None, map(rate_of_times, columns, columns.values())), None)
    arrays: Arrays = {}
    for place, (title, column) in enumerate(columns.items()):
        channel = 1 + place // (1 if preamble.form == "real" else 2)
        column = _declared(column, preamble, channel, Title.parse(title).width)
        arrays[title] = column._replace(rate=column.rate or timed)
    if preamble.form == "polar" and not (pairs or polar):
        raise _unpaired()
    for i, q in pairs.values() if preamble.form == "polar" else ():
        arrays[i], arrays[q] = _cartesian(arrays[i], arrays[q], (i, q), preamble)
    for stem, (r, phase) in polar.items():
        parts = _cartesian(arrays.pop(r), arrays.pop(phase), (r, phase), preamble)
        arrays[stem or "iq"] = join(*(part.scaled(preamble.factor) for part in parts))
    return {name: a if a.parts else a.scaled(preamble.factor) for name, a in arrays.items()}


def decode_unnamed(columns: list[Stored], preamble: Preamble) -> Arrays:
    columns = [_declared(c, preamble, 1 + place // 2, None) for place, c in enumerate(columns)]
    if preamble.form == "polar":
        if len(columns) % 2:
            raise _unpaired()
        pairs = zip(columns[::2], columns[1::2], strict=True)
        columns = [part for pair in pairs for part in _cartesian(*pair, ("", ""), preamble)]
    return unnamed([column.scaled(preamble.factor) for column in columns])


def _declared(column: Stored, preamble: Preamble, channel: int, width: int | None) -> Stored:
    length = preamble.lengths.get(channel)

    def blocks() -> Iterator[Block]:
        count = 0
        for block in column.blocks():
            count += len(block)
            yield block
        if length not in (None, count):
            raise InputError(
                f"Ch{channel}_Samples: declares {length:,}, but {count:,} follow; export it again, "
                "or correct that line"
            )

    counted = column._replace(
        blocks=blocks, rate=preamble.rates.get(channel, preamble.rates.get(0))
    )
    width = width or preamble.width
    return with_sign(counted, width) if width and not column.is_complex else counted


def _cartesian(
    magnitude: Stored, phase: Stored, titles: tuple[str, str], preamble: Preamble
) -> tuple[Stored, Stored]:
    """A unit that the titles do not state is assumed only while the values allow it."""
    if magnitude.is_complex or phase.is_complex:
        raise _unpaired()

    def linear(block: Block) -> Block:
        if re.search(r"(?i)(?<![a-z])db", titles[0]):
            return np.asarray(10 ** (block / 20))
        if (block < 0).any():
            raise InputError('a magnitude is negative; if it is in dB, title its column "mag (dB)"')
        return block

    def radians(block: Block) -> Block:
        if re.search(r"(?i)(?<![a-z])deg|°", titles[1]):
            return np.asarray(np.radians(block))
        stated = preamble.from_rohde_schwarz or re.search(r"(?i)(?<![a-z])rad", titles[1])
        if not stated and (np.abs(block) > _FULL_TURN).any():
            raise InputError(
                'a phase is beyond 2 pi; title its column "phase (deg)" or "phase (rad)"'
            )
        return block

    return from_polar(magnitude.mapped(linear), phase.mapped(radians))


def _unpaired() -> InputError:
    return InputError(
        "declares the polar form, but its columns are not pairs of magnitude and phase; "
        'title them "mag" and "phase"'
    )
