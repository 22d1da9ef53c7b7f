"""The registry: every canceller and every unit, by name.

A file here registers a canceller by naming it `BLOCK`.
"""

from collections.abc import Iterator
from importlib import import_module
from pkgutil import iter_modules

from fdsic_hw.spec.block import Block
from fdsic_hw.spec.blocks import units
from fdsic_hw.spec.canceller import CancellerBlock

DEFAULT_CANCELLER = "mbnn-ftrl"
# The paper's cancellers lead every list and table. The others follow by name.
_LEADING = (DEFAULT_CANCELLER, "wlmp-lms", "wlmp-rls", "linear-lms")


def _declared() -> Iterator[CancellerBlock]:
    for module in iter_modules(__path__):
        if block := getattr(import_module(f"{__name__}.{module.name}"), "BLOCK", None):
            yield block


_BY_NAME = {block.name: block for block in _declared()}
CANCELLERS: dict[str, CancellerBlock] = {name: _BY_NAME[name] for name in (*_LEADING, *_BY_NAME)}
UNITS: dict[str, Block] = {block.name: block for block in units.BLOCKS}
