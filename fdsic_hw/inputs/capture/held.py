"""A signal in memory, scaled without a second copy where that is safe."""

import numpy as np

from fdsic_hw.base.arrays import Samples
from fdsic_hw.inputs.alignment.align import shifted


class Held:
    def __init__(self, samples: Samples, own: bool = False) -> None:
        """Nobody else may have samples that are its `own`."""
        self.samples = samples
        self.shift = 0
        """`samples` are 2^shift times the signal that was given."""
        self._own = own and samples.flags.writeable and samples.flags.c_contiguous
        self._lent = False

    def scaled(self, by: int) -> Samples:
        """`samples` times 2^by. What this returns is never changed again."""
        if not self._own or (self._lent and by):
            return shifted(self.samples, by)
        if by:
            parts = self.samples.view(np.float64)
            np.ldexp(parts, by, out=parts)
        self.shift += by
        self._lent = True
        return self.samples
