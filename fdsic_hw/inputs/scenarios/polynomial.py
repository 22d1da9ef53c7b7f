"""A capture's radio as a memory polynomial."""

import numpy as np

from fdsic_hw.base.arrays import Samples
from fdsic_hw.inputs.fit.bases import Amplifier
from fdsic_hw.inputs.fit.least_squares import Equations
from fdsic_hw.inputs.fit.structure import Structure
from fdsic_hw.inputs.recording import Pair

_ORDERS, _TERMS = 4, 5  # x, conj(x), and orders 3, 5 and 7
_MOST_MARGIN = 8  # taps on each side of the canceller's
_ROWS_PER_WEIGHT = 20


class PolynomialModel:
    """It has an image term, and taps to spare on both sides of the canceller's window."""

    def __init__(self, training: Pair, taps: int) -> None:
        """rx is without its offset."""
        tx, rx = training
        spare = (len(tx) // (_ROWS_PER_WEIGHT * _TERMS) - taps) // 2
        self.ahead = min(max(spare, 0), _MOST_MARGIN)
        self.behind = taps - 1 + self.ahead
        window = range(-self.ahead, self.behind + 1)
        self._basis = Amplifier(_ORDERS, peak=float(np.abs(tx).max()))
        self._structure = Structure.of(self._basis, [window] * _TERMS)
        equations = Equations.of(self._structure, [Pair(tx, rx)])
        self._weight, gram, lags = equations.solve(), equations.gram, len(window)

        self.strongest = int(np.argmax(np.abs(gram[self.ahead :][:taps, -1])))
        # Each term's taps, projected on the linear ones, give the amplifier without the channel.
        weight = self._weight.reshape(_TERMS, lags)
        self._amplifier = weight @ (weight[0].conj() @ gram[:lags, :lags])
        self._amplifier *= np.linalg.norm(rx) / (
            np.linalg.norm(self._amplifier @ self._basis(tx)) or 1
        )

    def interference(self, tx: Samples) -> Samples:
        """For all of `tx` but its first `behind` samples and its last `ahead`."""
        return self._structure.predict(self._weight, tx)

    def amplified(self, tx: Samples) -> Samples:
        """What the antenna sends at the same samples, at the power of the self-interference."""
        sent: Samples = self._amplifier @ self._basis(tx[self.behind : len(tx) - self.ahead])
        return sent

    def reflected(self, tx: Samples, echo: Samples) -> Samples:
        """What a further `echo` adds to the `interference` of `tx`. This receiver is linear."""
        return echo
