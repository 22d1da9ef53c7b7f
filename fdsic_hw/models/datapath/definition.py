"""What a datapath's file provides, and how a spec finds it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from typing import Any, cast

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.base.compiling.jit import kernel
from fdsic_hw.base.compiling.reference import by_reference
from fdsic_hw.spec import Spec

Loop = Callable[[Any, Codes, Codes, tuple[Codes, ...], Codes, Codes], None]


@dataclass(frozen=True)
class Definition:
    signals: type[Any]
    """The block's named tuple in `signals`."""

    step: Callable[[Any], None]
    """One sample: reads the inputs and the state in `signals`, and writes all the rest."""

    load: Callable[..., Mapping[str, Codes]] | None = None
    """For cancellers: the state that continues a golden model, given it and a `Loader`."""

    @cached_property
    def loop(self) -> Loop:
        """`step` over many samples, compiled."""
        step = self.step

        def loop(
            signals: Any,
            cells: Codes,
            fed: Codes,
            inputs: tuple[Codes, ...],
            watched: Codes,
            outputs: Codes,
        ) -> None:
            shared = by_reference(signals)
            for n in range(len(outputs)):
                column = 0
                for codes in inputs:
                    for part in range(codes.shape[1]):
                        cells[np.uintp(fed[column])] = codes[n, part]
                        column += 1
                step(shared)
                for column in range(len(watched)):
                    outputs[n, column] = cells[np.uintp(watched[column])]

        loop.__qualname__ = f"{step.__module__}.{step.__name__}"  # names its file in the cache
        return kernel(loop, allocates=False)


def definition_of(spec: Spec) -> Definition:
    if spec.unit:
        return cast(Definition, import_module(f"{__package__}.units").DEFINITIONS[spec.unit])
    return cast(Definition, import_module(f"{__package__}.{spec.block.module}").DEFINITION)
