"""Runs a datapath's loop: as Numba compiled it, and specialised once a run is long enough."""

import math
import time
import warnings
from collections.abc import Callable, Hashable
from functools import lru_cache

import numpy as np

from fdsic_hw.base.compiling import jit
from fdsic_hw.base.compiling.kernel_cache import blame_numba
from fdsic_hw.models.datapath.definition import Loop
from fdsic_hw.models.runtime.arguments import Arguments

# The processor time that the general kernel gets on one set of formats. A process that meets many
# sets is searching and will drop most of them, so each must first show that it repays the work.
PATIENCE_SECONDS, SEARCH_PATIENCE_SECONDS = 0.1, 1.5
_KEPT = 32
_STRETCH = 8192  # samples between two looks at the clock
_REHEARSED = 256  # samples on which a specialised kernel must first agree with the general one


class Runner:
    can_specialise = not jit.DISABLED
    """Until it has failed once in this process."""

    def __init__(self, loop: Loop, patience: float) -> None:
        self._loop = loop
        self.patience = patience
        """What is left of it, in seconds."""
        self._loaded = False
        self.specialised: Callable[[Arguments], None] | None = None

    def run(self, arguments: Arguments) -> None:
        if not self._loaded:  # this call may compile the kernel, which does not count
            self._loop(*arguments.part(slice(0)))
            self._loaded = True
        while len(arguments.outputs):
            if self.patience <= 0 and not self.specialised:
                self._specialise(arguments.part(slice(_REHEARSED)))
            if self.specialised:
                self.specialised(arguments)
                return
            start = time.thread_time()
            self._loop(*arguments.part(slice(_STRETCH)))
            self.patience -= time.thread_time() - start
            arguments = arguments.part(slice(_STRETCH, None))

    def _specialise(self, example: Arguments) -> None:
        """Or else the general kernel carries on, with the same bits."""
        try:
            if Runner.can_specialise:
                from fdsic_hw.models.runtime.specialised import Specialised

                self.specialised = _rehearsed(Specialised(self._loop, example), self._loop, example)
        except Exception as error:
            Runner.can_specialise = False
            warnings.warn(
                "long runs give the same bits but take longer, as no kernel can be specialised "
                + blame_numba(error),
                stacklevel=1,
            )
        self.patience = math.inf


def _rehearsed(
    specialised: Callable[[Arguments], None], loop: Loop, example: Arguments
) -> Callable[[Arguments], None]:
    """If Numba came to pass arguments in another way, it might compile and yet be wrong."""
    before = example.cells.copy()
    copy = example._replace(cells=before.copy(), outputs=np.zeros_like(example.outputs))
    try:
        specialised(copy)
        loop(*example)
        if not all(map(np.array_equal, copy.arrays, example.arrays)):
            raise ArithmeticError("it differs from the general kernel")
    finally:
        example.cells[:] = before
    return specialised


@lru_cache(maxsize=_KEPT)
def runner_for(loop: Loop, constants: Hashable) -> Runner:
    """Machines share a runner if all but the `arrays` of their arguments is the same."""
    searching = runner_for.cache_info().currsize == _KEPT
    return Runner(loop, SEARCH_PATIENCE_SECONDS if searching else PATIENCE_SECONDS)
