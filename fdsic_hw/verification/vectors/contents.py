"""Which files a vector set holds, and where each word of state lies on the register port."""

from collections.abc import Iterator
from typing import NamedTuple

from fdsic_hw.base.arrays import Codes
from fdsic_hw.fixed.format import Format
from fdsic_hw.spec import Role, SignalInfo, Spec

FORMAT_VERSION = 1
EVENTS_VERSION = 2
"""Only a set with events has this version, so that a reader of version 1 cannot pass over them."""
MANIFEST = "manifest.json"
PARAMETER_FILE = "fdsic_params.svh"
INITIAL, FINAL = "initial_", "final_"
_BANK_SHIFT = 24


class Column(NamedTuple):
    """One file: a real signal, or one part of a complex one. In a stream, that of one antenna."""

    name: str
    signal: SignalInfo
    part: int  # its place among the signal's `columns`
    format: Format
    prefix: str  # INITIAL or FINAL for a snapshot of the state; empty for a word a sample

    @property
    def words(self) -> int:
        """For each sample, or in a snapshot."""
        return 1 if self.signal.words_apart and not self.prefix else self.signal.count

    def count(self, samples: int) -> int:
        return self.words * (1 if self.prefix else samples)

    def of(self, codes: Codes) -> Codes:
        """Its own, from the signal's."""
        if self.signal.words_apart and not self.prefix:
            return codes.reshape(len(codes), len(self.signal.columns))[:, self.part]
        return codes[..., self.part]


def columns(spec: Spec, roles: tuple[Role, ...], prefix: str = "") -> Iterator[Column]:
    for info in spec.signals.values():
        if info.role in roles and info.count:
            for part, name in enumerate(info.columns):
                yield Column(prefix + name, info, part, spec.format_of(info.name), prefix)


def required_columns(spec: Spec) -> list[Column]:
    return [
        *columns(spec, (Role.INPUT, Role.OUTPUT)),
        *columns(spec, (Role.STATE,), INITIAL),
        *columns(spec, (Role.STATE,), FINAL),
    ]


def trace_columns(spec: Spec) -> list[Column]:
    return list(columns(spec, (Role.STATE, Role.INTERNAL)))


def banks_of(spec: Spec) -> list[str]:
    """A signal that this shape leaves out keeps its number."""
    return [name for name, info in spec.signals.items() if info.role is Role.STATE]


def register_bases(spec: Spec) -> dict[str, int]:
    """The first address of each state signal. A complex word takes two: real, then imaginary."""
    banks = enumerate(banks_of(spec))
    return {name: bank << _BANK_SHIFT for bank, name in banks if spec.signals[name].count}
