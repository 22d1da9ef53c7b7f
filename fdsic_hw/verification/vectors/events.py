"""Register accesses in mid-stream, as a vector set holds them."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.fixed.format import Format
from fdsic_hw.spec import Role, SignalInfo, Spec
from fdsic_hw.spec.block import REAL
from fdsic_hw.verification.vectors.contents import INITIAL, Column, columns, register_bases

EVENT = "event_"
ADDRESS_BITS = 32


class Events(NamedTuple):
    """Accesses in the order in which they happen. Each field has a word for each access."""

    sample: Codes  # how many samples the core has taken before it
    write: Codes  # 1 writes `data`; 0 reads, and expects it
    address: Codes
    data: Codes

    @property
    def size(self) -> int:
        return len(self.sample)

    def part(self, which: slice | Codes) -> "Events":
        return Events(*(field[which] for field in self))


NO_EVENTS = Events(*np.zeros((len(Events._fields), 0), dtype=np.int64))
_FORMATS = {
    "sample": Format(False, 32, 0),
    "write": Format(False, 1, 0),
    "address": Format(False, ADDRESS_BITS, 0),
    "data": Format(True, 52, 0),  # whole hex digits that hold any code, signed or not
}


def event_columns(count: int) -> list[Column]:
    return [
        Column(EVENT + name, SignalInfo(name, Role.INPUT, REAL, count, fmt, name), 0, fmt, EVENT)
        for name, fmt in _FORMATS.items()
        if count
    ]


class Registers:
    """A spec's state as one row of words, in the order of their addresses."""

    def __init__(self, spec: Spec) -> None:
        self._spec = spec
        self.spans: dict[str, slice] = {}
        addresses: list[int] = []
        for name, base in register_bases(spec).items():
            size = spec.signals[name].count * spec.signals[name].kind.parts
            self.spans[name] = slice(len(addresses), len(addresses) + size)
            addresses += range(base, base + size)
        self.addresses = np.array(addresses, dtype=np.int64)

    def __len__(self) -> int:
        return len(self.addresses)

    def row(self, state: Mapping[str, Codes]) -> Codes:
        return np.concatenate([self.addresses[:0], *(state[name].ravel() for name in self.spans)])

    def state(self, row: Codes) -> dict[str, Codes]:
        return {name: row[span] for name, span in self.spans.items()}

    def places(self, addresses: Codes) -> Codes:
        """The place of each address in the row, or -1 where it holds nothing."""
        places = np.searchsorted(self.addresses, addresses).clip(max=len(self) - 1)
        return np.where(self.addresses[places] == addresses, places, -1)

    def names(self) -> Iterator[str]:
        """Of each word, as in `weight_re[2]`."""
        for info in self._spec.with_role(Role.STATE):
            yield from (f"{part}[{i}]" for i in range(info.count) for part in info.columns)

    def limits(self) -> tuple[Codes, Codes]:
        """The lowest and the highest code of each word."""
        low, high = np.zeros((2, len(self)), dtype=np.int64)
        for column in columns(self._spec, (Role.STATE,), INITIAL):
            span = self.spans[column.signal.name]
            low[span], high[span] = column.format.low, column.format.high
        return low, high
