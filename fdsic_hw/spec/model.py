"""The spec as a value."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple, Self

from fdsic_hw.fixed.format import Format
from fdsic_hw.spec.antennas import Antennas
from fdsic_hw.spec.block import Block, Role, Shape, SignalInfo
from fdsic_hw.spec.blocks import CANCELLERS, UNITS
from fdsic_hw.spec.canceller import CancellerBlock, Learning


class Form(NamedTuple):
    """A canceller, exact or streaming. `load_spec(**form._asdict())` gives its preset."""

    canceller: str
    streaming: bool = False

    @property
    def block(self) -> CancellerBlock:
        named = CANCELLERS[self.canceller]
        block = named.streaming if self.streaming and not named.always_streaming else named
        assert block, "load_spec refuses a form that does not exist"
        return block

    def __str__(self) -> str:
        return self.block.name


FORMS = (
    *(Form(name) for name, block in CANCELLERS.items() if not block.always_streaming),
    *(Form(name, True) for name, block in CANCELLERS.items() if block.streaming),
    *(Form(name, True) for name, block in CANCELLERS.items() if block.always_streaming),
)


@dataclass(frozen=True)
class Spec:
    """All that decides a canceller's bits. Make one with `load_spec`, which validates it."""

    canceller: str
    taps: int
    order: int
    order_shift: int
    learning: Learning
    formats: Mapping[str, Format]
    unit: str | None = None
    """Set in the spec of a unit's vector set. `formats` then holds the unit's signals too."""
    streaming: bool = False
    layout: Any = None
    """The keys that the canceller adds, as its block declares them. By default, its preset's."""
    _unsized: frozenset[str] = frozenset()
    """Which of "taps" and "order" are "auto". Until a capture decides, they are the preset's."""

    def __post_init__(self) -> None:
        if self.layout is None:
            object.__setattr__(self, "layout", self.form.layout())

    @cached_property
    def shape(self) -> Shape:
        return self.form.shape(self.taps, self.order, self.order_shift, self.layout)

    @property
    def form(self) -> CancellerBlock:
        """The canceller's exact or streaming block, in a unit's spec too."""
        return Form(self.canceller, self.streaming).block

    @property
    def block(self) -> Block:
        return UNITS[self.unit] if self.unit else self.form

    @cached_property
    def signals(self) -> Mapping[str, SignalInfo]:
        return {info.name: info for info in _signals(self.block.signals, self.shape)}

    def with_role(self, role: Role) -> list[SignalInfo]:
        return [info for info in self.signals.values() if info.role is role and info.count]

    def format_of(self, name: str) -> Format:
        """The format of any signal, those that the spec does not list included."""
        info = self.signals[name]
        if isinstance(info.format, Format):
            return info.format
        if not isinstance(info.format, str):
            return self.formats[name]
        shared = self.formats[info.format]
        if shared.signed and info.kind.signed is False:
            return replace(shared, signed=False, width=shared.width - 1)
        return shared

    def with_learning(self, **settings: Any) -> Self:
        learning = type(self.learning)(**{**dict(self.learning), **settings})
        return replace(self, learning=learning)


@lru_cache(maxsize=64)
def _signals(
    declare: Callable[[Any], tuple[SignalInfo, ...]], shape: Shape
) -> tuple[SignalInfo, ...]:
    """A search prices thousands of specs that differ only in their formats."""
    return declare(shape)


class FrozenFormats(Mapping[str, Format]):
    """A read-only, hashable table of formats."""

    def __init__(self, formats: Mapping[str, Format]) -> None:
        self._formats = dict(formats)

    def __getitem__(self, name: str) -> Format:
        return self._formats[name]

    def __iter__(self) -> Any:
        return iter(self._formats)

    def __len__(self) -> int:
        return len(self._formats)

    def __hash__(self) -> int:
        return hash(frozenset(self._formats.items()))

    def __repr__(self) -> str:
        return repr(self._formats)


def present(spec: Spec) -> dict[str, SignalInfo]:
    """The signals but those of a part that is left out."""
    return {name: info for name, info in spec.signals.items() if info.count}


def placed(spec: Spec) -> Spec:
    """With nothing of its structure left for an input to decide."""
    return replace(spec, layout=spec.shape.placed(), _unsized=frozenset())


def with_antennas(spec: Spec, antennas: Antennas) -> Spec:
    """Of a form that `has_antennas`. A key that does not go with them is refused."""
    spec = replace(spec, layout=spec.layout.changed(antennas=antennas))
    spec.shape.checked({key: key for key, _ in spec.layout})
    return spec


def with_formats(spec: Spec, changes: Mapping[str, Format]) -> Spec:
    return replace(spec, formats=FrozenFormats({**spec.formats, **changes}))
