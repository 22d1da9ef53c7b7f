"""When things happen in a scenario, in samples from the start of the scored period."""

from typing import NamedTuple, Self

import numpy as np

from fdsic_hw.base.arrays import Codes, Floats, Samples
from fdsic_hw.inputs.scenarios.catalogue import Condition

FULL_SCALE = 3.99
"""The presets' tx stays below 4. Raised power is limited to it, as the transmitter would."""
USUAL_SAMPLES = 10_000
"""The times below are for a period of this length or more. They shrink with a shorter one."""
RAMP = 32
"""Power changes over this many samples. A step would splatter outside the band of the fit."""
_ONSET, _SILENCE, _BURST, _FAR_END_ON, _FAR_END_OFF = 1000, 2000, 200, 2000, 3000


def ramp(samples: Codes) -> Floats:
    """0 before sample 0, rising as half a cosine to 1."""
    rising: Floats = (1 - np.cos(np.pi * np.clip((samples + 1) / RAMP, 0, 1))) / 2
    return rising


class Timeline(NamedTuple):
    condition: Condition
    onset: int
    end: int  # of the silence, the burst or the far end's first turn; else the onset
    cycle: int  # from one of the far end's turns to the next

    @classmethod
    def of(cls, condition: Condition, samples: int) -> Self:
        def scaled(time: int) -> int:
            return -(-time * min(samples, USUAL_SAMPLES) // USUAL_SAMPLES)

        lasting = _SILENCE * condition.silence + _FAR_END_ON * condition.far_end_pauses
        lasting += _BURST * (condition.burst_db is not None)
        onset = min(scaled(_ONSET), samples - 1)
        return cls(condition, onset, onset + scaled(lasting), scaled(_FAR_END_ON + _FAR_END_OFF))

    @property
    def changes_tx(self) -> bool:
        return self.condition.silence or self.condition.tx_db != 0

    @property
    def calm(self) -> tuple[int, int | None] | None:
        """From the end of the upset to the next one, if the scenario has any."""
        if self.condition.far_end_pauses:
            return self.end, self.onset + self.cycle
        upset = self.end > self.onset or self.condition.jump_db is not None
        return (self.end, None) if upset else None

    def sent(self, tx: Samples, n: Codes) -> Samples:
        """What the transmitter sends in place of `tx`, at the samples `n`."""
        gain = 1 + (10 ** (self.condition.tx_db / 20) - 1) * ramp(n)
        if self.condition.silence:
            gain *= 1 - ramp(n - self.onset) + ramp(n - self.end)
        with np.errstate(divide="ignore"):
            limited: Samples = tx * np.minimum(gain, np.maximum(FULL_SCALE / np.abs(tx), 1))
        return limited

    def during(self, n: Codes) -> np.ndarray:
        return (n >= self.onset) & (n < self.end)

    def far_end_sends(self, n: Codes) -> np.ndarray:
        if not self.condition.far_end_pauses:
            return np.ones(len(n), dtype=bool)
        return (n >= self.onset) & ((n - self.onset) % self.cycle < self.end - self.onset)
