"""Reading signals inside a core while it rests between samples."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from cocotb.handle import ArrayObject, HierarchyArrayObject, HierarchyObject

from fdsic_hw.hardware.simulation.drivers import ProtocolError
from fdsic_hw.verification.vectors.contents import Column

_KEPT = "_memory"
"""An array called NAME_memory, anywhere in a core, exposes the signal NAME without a map."""


class Peek:
    def __init__(self, core: Any, paths: Mapping[str, str], columns: list[Column]) -> None:
        kept = dict(_kept_arrays(core))
        self._found: dict[str, tuple[Any, int]] = {}  # the handle, and the parts in its words
        for column in columns:
            name, parts = column.signal.name, column.signal.kind.parts
            if column.name in paths:
                self._found[column.name] = _follow(core, paths[column.name]), 1
            elif name in paths:
                self._found[column.name] = _follow(core, paths[name]), parts
            elif name in kept and len(kept[name]) == column.signal.count:
                self._found[column.name] = kept[name], parts

    def __contains__(self, column: Column) -> bool:
        return column.name in self._found

    def read(self, column: Column) -> list[str]:
        """The bits of each word. A vector holds the first word lowest; an array, at its lowest
        index. A complex word is {imaginary, real}."""
        handle, parts = self._found[column.name]
        is_array = isinstance(handle, ArrayObject)
        items = [handle[i] for i in sorted(handle.range)] if is_array else [handle]
        bits = "".join(str(item.value)[::-1] for item in items)
        width, spare = divmod(len(bits), column.signal.count * parts)
        if spare or width < column.format.width:
            raise ProtocolError(
                f"{handle._name} has {len(bits)} bits, which do not make "
                f"{column.signal.count * parts} words of {column.format}"
            )
        words = [bits[start : start + width][::-1] for start in range(0, len(bits), width)]
        return words[column.part % parts :: parts]


def _follow(core: Any, path: str) -> Any:
    handle = core
    try:
        for step in re.findall(r"\w+", path):
            handle = handle[int(step) if step.isdigit() else step]
    except (AttributeError, LookupError, TypeError):
        raise ProtocolError(f"the core has no signal {path}") from None
    if isinstance(handle, HierarchyObject | HierarchyArrayObject):
        raise ProtocolError(f"{path} is a module, and not a signal")
    return handle


def _kept_arrays(scope: Any) -> Iterator[tuple[str, Any]]:
    for child in scope:
        if isinstance(child, HierarchyObject):
            yield from _kept_arrays(child)
        elif isinstance(child, ArrayObject) and child._name.endswith(_KEPT):
            yield child._name.removesuffix(_KEPT), child
