"""Runs a datapath's loop: as Numba compiled it, and specialised once a run is long enough."""

import time
from collections.abc import Hashable
from functools import lru_cache

from fdsic_hw.datapath.definition import Loop
from fdsic_hw.datapath.specialised import Arguments, Specialised

PATIENCE_SECONDS = 0.1
"""The general kernel gets this much time on one set of formats. Specialising takes longer."""
_STRETCH = 2048  # samples between two looks at the clock


class Runner:
    def __init__(self, loop: Loop) -> None:
        self._loop = loop
        self._spent = 0.0
        self.specialised: Specialised | None = None

    def run(self, arguments: Arguments) -> None:
        if not self._spent:  # this call may compile or load the kernel, which does not count
            self._loop(*_part(arguments, slice(0)))
        while len(arguments.outputs):
            if not self.specialised and self._spent >= PATIENCE_SECONDS:
                self.specialised = Specialised(self._loop, _part(arguments, slice(_STRETCH)))
            if self.specialised:
                self.specialised(arguments)
                return
            self._general(_part(arguments, slice(_STRETCH)))
            arguments = _part(arguments, slice(_STRETCH, None))

    def _general(self, arguments: Arguments) -> None:
        start = time.thread_time()
        self._loop(*arguments)
        self._spent += time.thread_time() - start


@lru_cache(maxsize=16)
def runner_for(loop: Loop, constants: Hashable) -> Runner:
    """Machines share a runner if all but the `arrays` of their arguments is the same."""
    return Runner(loop)


def _part(arguments: Arguments, samples: slice) -> Arguments:
    """Each array is a view of its own, even where two inputs are one array."""
    inputs = tuple(codes[samples] for codes in arguments.inputs)
    return arguments._replace(inputs=inputs, outputs=arguments.outputs[samples])
