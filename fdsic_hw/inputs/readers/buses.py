"""The buses of a logic analyser's export, from its titles: a column each, or several."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from fdsic_hw.base.analyser_titles import Title
from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.readers.sheet import COUNTER

_CORE = re.compile(r"^u_ila_[0-9]+_")  # Vivado's prefix on the nets that it makes for a probe
_COPY = re.compile(r"_[0-9]+$")  # and its suffix on a name that is taken


class Bus(NamedTuple):
    title: Title
    place: int | None
    """Its column of words."""
    bits: tuple[int, ...] = ()
    """Its columns of bits, the most significant first."""
    pieces: "tuple[Bus, ...]" = ()
    """The columns that it is split over, from the lowest index up."""

    @property
    def width(self) -> int:
        return self.title.width or int(self.title.bit is not None)

    @property
    def indices(self) -> range:
        return range(self.title.low, self.title.low + self.width)


def buses_in(texts: Sequence[str]) -> dict[str, Bus]:
    """Each by its title. One that is split over columns comes before its pieces."""
    titles = [Title.parse(text) for text in texts]
    bits: dict[str, dict[int, int]] = {}
    for place, title in enumerate(titles):
        if title.bit is not None:
            bits.setdefault(title.path, {})[title.bit] = place
    loose = {path: dict(places) for path, places in bits.items()}
    buses: dict[str, Bus] = {}
    for place, (text, title) in enumerate(zip(texts, titles, strict=True)):
        if title.bit is None and not COUNTER.fullmatch(text) and text.upper() != "TRIGGER":
            if text in buses:
                raise InputError(f"two columns are titled {text!r:.80}; keep one")
            bus, places = Bus(title, place), bits.get(title.path, {})
            own = sorted((bit for bit in places if bit in bus.indices), reverse=True)
            is_whole = len(own) == bus.width > 1
            buses[text] = bus._replace(bits=tuple(places[bit] for bit in own if is_whole))
            for bit in own if bus.width else places:
                loose[title.path].pop(bit, None)
    strays = []
    for path, places in loose.items():
        if len(places) > 1 and len(places) == max(places) - min(places) + 1:
            text = f"{path}[{max(places)}:{min(places)}]"
            order = tuple(places[bit] for bit in sorted(places, reverse=True))
            buses[text] = Bus(Title.parse(text), None, order)
        else:
            strays += [Bus(titles[place], None, (place,)) for place in places.values()]
    split = _split([bus for bus in (*buses.values(), *strays) if bus.width])
    return {bus.title.text: bus for bus in split} | buses


def check_whole(bus: Bus) -> None:
    """Refuse a split bus whose pieces do not make one word."""
    lacks = sum(piece.width for piece in bus.pieces) < bus.width
    if lacks or any(piece.title.ascends for piece in bus.pieces):
        cause = "lack some of its bits" if lacks else "count their bits upwards"
        raise InputError(
            f"is split over {titles_of(bus)}, which {cause}; probe it whole, or name one of them "
            "with its range"
        )


def titles_of(bus: Bus) -> str:
    return ", ".join(piece.title.text for piece in bus.pieces)


def _split(columns: list[Bus]) -> Iterator[Bus]:
    """Columns of one name are one bus if no bit is in two. Else those of each scope may be."""
    names = {_CORE.sub("", column.title.name) for column in columns}
    by_name: dict[str, list[Bus]] = {}
    for column in sorted(columns, key=lambda column: column.title.low):
        by_name.setdefault(_CORE.sub("", column.title.name), []).append(column)
    for name in sorted(names, key=len, reverse=True):
        stem = _COPY.sub("", name)
        if stem != name and stem in by_name:
            both = sorted(by_name[stem] + by_name[name], key=lambda column: column.title.low)
            if _are_apart(both):
                by_name[stem], by_name[name] = both, []
    for name, alike in by_name.items():
        by_path: dict[str, list[Bus]] = {}
        for column in alike:
            by_path.setdefault(column.title.path, []).append(column)
        if _are_apart(alike):
            by_path = {next((c.title.path for c in alike if c.title.name == name), name): alike}
        for path, pieces in by_path.items():
            if len(pieces) > 1 and _are_apart(pieces):
                title = Title.parse(f"{path}[{pieces[-1].indices[-1]}:{pieces[0].title.low}]")
                yield Bus(title, None, pieces=tuple(pieces))


def _are_apart(rising: Sequence[Bus]) -> bool:
    return all(lower.indices.stop <= upper.title.low for lower, upper in pairwise(rising))
