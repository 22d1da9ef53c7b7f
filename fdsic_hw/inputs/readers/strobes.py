"""Which clocks of a logic analyser's capture carry a sample."""

import re

import numpy as np

from fdsic_hw.base.analyser_titles import Title
from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.readers.sheet import Sheet
from fdsic_hw.inputs.readers.stored import Block

_VALID, _READY, _CLOCK = {"valid", "tvalid", "vld"}, {"ready", "tready", "rdy"}, {"clk", "clock"}
_FEWEST_IDLE = 16  # clocks, from which a bus that keeps still is not doing so by chance


def carrying(sheet: Sheet, bus: Title, values: Block) -> Block:
    """The rows that are samples: by a valid that is named for the bus, or that the bus obeys."""
    flags = {
        frozenset(_words_in(title.path)): np.array(sheet.column(place)) == "1"
        for place, title in enumerate(map(Title.parse, sheet.titles))
        if (title.width or 1) == 1 and _words_in(title.name) & (_VALID | _READY | _CLOCK)
    }
    valids = {words - _VALID: high for words, high in flags.items() if words & _VALID}
    readies = {words - _READY: high for words, high in flags.items() if words & _READY}
    clocks = [high for words, high in flags.items() if words & _CLOCK and not words & _VALID]
    owners = [words for words in valids if words <= _words_in(bus.path)]
    changes = np.diff(values, prepend=values[0]) != 0

    def obeys(high: Block) -> bool:
        moves = changes & ~high & (values != 0)  # an idle bus holds its word, or is zero
        return bool(high.any() and (~high).sum() >= _FEWEST_IDLE and not moves.any())

    rows = np.ones(len(values), bool)
    if owners:
        owner = max(owners, key=len)
        rows = valids[owner] & readies.get(owner, rows)
    elif changes.any():
        rows = min(filter(obeys, valids.values()), key=np.count_nonzero, default=rows)
    # An export that shows the clock has a row for each of its halves.
    phases = [phase for high in clocks if np.diff(high).all() for phase in (high, ~high)]
    rows = rows & next(filter(obeys, phases), rows)
    if not rows.any():
        raise InputError("is valid in no row; capture it while samples flow")
    return rows


def _words_in(name: str) -> set[str]:
    return set(re.findall(r"[a-z]+|[0-9]+", name.lower()))
