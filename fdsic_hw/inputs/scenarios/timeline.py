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
_PREAMBLE = 500


def ramp(samples: Codes) -> Floats:
    """0 before sample 0, rising as half a cosine to 1."""
    rising: Floats = (1 - np.cos(np.pi * np.clip((samples + 1) / RAMP, 0, 1))) / 2
    return rising


class Timeline(NamedTuple):
    condition: Condition
    onset: int
    end: int  # of the upset, or of its first turn; the onset, if it has no end
    cycle: int  # from one turn to the next

    @classmethod
    def of(cls, condition: Condition, samples: int) -> Self:
        def scaled(time: int) -> int:
            return -(-time * min(samples, USUAL_SAMPLES) // USUAL_SAMPLES)

        lasting = _SILENCE * condition.silence + _FAR_END_ON * condition.far_end_pauses
        lasting += _BURST * (condition.burst_db is not None) + _PREAMBLE * condition.preamble
        onset = -RAMP if condition.cold and condition.tone else min(scaled(_ONSET), samples - 1)
        # The harm of a tone grows with its length, so it lasts to the middle of any period.
        end = max(samples // 2, onset + 1) if condition.tone else onset + scaled(lasting)
        return cls(condition, onset, end, scaled(_FAR_END_ON + _FAR_END_OFF))

    @property
    def repeats(self) -> bool:
        return self.condition.far_end_pauses or self.condition.preamble

    @property
    def replaces_tx(self) -> bool:
        return self.condition.tone or self.condition.preamble or self.condition.leak_db is not None

    @property
    def changes_tx(self) -> bool:
        return self.condition.silence or self.condition.tx_db != 0 or self.replaces_tx

    @property
    def calm(self) -> tuple[int, int | None] | None:
        """From the end of the upset to the next one, if the scenario has any."""
        if self.repeats:
            return self.end, self.onset + self.cycle
        lasts = self.condition.jump_db is not None or self.condition.rx_gain != 1
        return (self.end, None) if self.end > self.onset or lasts else None

    def scaled(self, tx: Samples, n: Codes) -> Samples:
        """`tx` at the power that it has at the samples `n`."""
        gain = 1 + (10 ** (self.condition.tx_db / 20) - 1) * ramp(n)
        if self.condition.silence:
            gain *= 1 - ramp(n - self.onset) + ramp(n - self.end)
        with np.errstate(divide="ignore"):
            limited: Samples = tx * np.minimum(gain, np.maximum(FULL_SCALE / np.abs(tx), 1))
        return limited

    def turns(self, n: Codes) -> tuple[Codes, Codes]:
        """Which turn each sample is in, and its place there. That is negative before the first."""
        turn = np.maximum(n - self.onset, 0) // self.cycle * self.repeats
        return turn, n - self.onset - turn * self.cycle

    def blended(self, usual: Samples, other: Samples | complex, n: Codes) -> Samples:
        """`other` takes the place of `usual` in each turn of the upset."""
        _, place = self.turns(n)
        share = ramp(place) - ramp(place - (self.end - self.onset))
        samples: Samples = (1 - share) * usual + share * other
        return samples

    def rx_gain(self, n: Codes) -> Samples:
        return np.where(n >= self.onset, complex(self.condition.rx_gain), 1)

    def during(self, n: Codes) -> np.ndarray:
        return (n >= self.onset) & (n < self.end)

    def far_end_sends(self, n: Codes) -> np.ndarray:
        if not self.condition.far_end_pauses:
            return np.ones(len(n), dtype=bool)
        _, place = self.turns(n)
        waits = RAMP * (self.condition.leak_db is not None)  # until tx has faded
        return (place >= waits) & (place < self.end - self.onset)
