"""Runs a datapath's loop: as Numba compiled it, and specialised once a run is long enough."""

import time
from collections.abc import Hashable
from functools import lru_cache

from fdsic_hw.datapath.definition import Loop
from fdsic_hw.datapath.specialised import Arguments, Specialised

# The processor time that the general kernel gets on one set of formats. A process that meets many
# sets is searching and will drop most of them, so each must first show that it repays the work.
PATIENCE_SECONDS, SEARCH_PATIENCE_SECONDS = 0.1, 1.5
_KEPT = 32
_STRETCH = 8192  # samples between two looks at the clock


class Runner:
    def __init__(self, loop: Loop, patience: float) -> None:
        self._loop = loop
        self.patience = patience
        """What is left of it, in seconds."""
        self._loaded = False
        self.specialised: Specialised | None = None

    def run(self, arguments: Arguments) -> None:
        if not self._loaded:  # this call may compile the kernel, which does not count
            self._loop(*_part(arguments, slice(0)))
            self._loaded = True
        while len(arguments.outputs) and self.patience > 0:
            start = time.thread_time()
            self._loop(*_part(arguments, slice(_STRETCH)))
            self.patience -= time.thread_time() - start
            arguments = _part(arguments, slice(_STRETCH, None))
        if len(arguments.outputs):
            arguments = _part(arguments, slice(None))
            self.specialised = self.specialised or Specialised(self._loop, arguments)
            self.specialised(arguments)


@lru_cache(maxsize=_KEPT)
def runner_for(loop: Loop, constants: Hashable) -> Runner:
    """Machines share a runner if all but the `arrays` of their arguments is the same."""
    searching = runner_for.cache_info().currsize == _KEPT
    return Runner(loop, SEARCH_PATIENCE_SECONDS if searching else PATIENCE_SECONDS)


def _part(arguments: Arguments, samples: slice) -> Arguments:
    """Each array is a view of its own, even where two inputs are one array."""
    inputs = tuple(codes[samples] for codes in arguments.inputs)
    return arguments._replace(inputs=inputs, outputs=arguments.outputs[samples])
