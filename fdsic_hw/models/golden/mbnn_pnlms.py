"""`mbnn-pnlms` in floating point.

    z = x + K conj(x)    y = sum of h_p[m] u_p[m]    w' = w + q conj(u) e / (delta + sum q |u|^2)

u_p[m] is z |z|^(p-1) as it was m samples ago, and K's u is the sum of h_1[m] conj(x[n-m]).
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from fdsic_hw.base.arrays import Floats, Samples
from fdsic_hw.base.compiling.jit import kernel
from fdsic_hw.inputs.fit.training import Training
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.models.golden.pnlms import Proportionate
from fdsic_hw.spec import Spec


class Model(Proportionate):
    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self.weight: Samples = np.zeros(len(self.orders), dtype=np.complex128)
        self.regressor: Samples = np.zeros_like(self.weight)

    @classmethod
    def defaults(cls, spec: Spec, tx: Samples) -> Mapping[str, Any]:
        return {"delta": 8.0}

    @classmethod
    def candidates(cls, spec: Spec, tx: Samples) -> Mapping[str, Sequence[Any]]:
        return {"delta": (0.25, 1.0, 4.0, 16.0, 64.0, 256.0, 1024.0)}

    def start(self, weight: Samples, training: Training) -> None:
        self.weight[:] = weight
        self.process(training.part(-self.spec.taps, None), adapt=False)

    def process(self, pair: Pair, adapt: bool) -> Samples:
        delta = dict(self.spec.learning)["delta"]
        tx = self._extend(pair.tx)
        return _run(tx, pair.rx, self.weight, self.regressor, self.q, delta, adapt)


@kernel
def _run(
    tx: Samples, rx: Samples, w: Samples, u: Samples, q: Floats, delta: float, adapt: bool
) -> Samples:
    taps, terms = len(tx) - len(rx) + 1, len(w) - 1
    estimate = np.zeros(len(rx), dtype=np.complex128)
    for n in range(len(rx)):
        x = tx[n + taps - 1]
        z = term = x + w[-1] * x.conjugate()
        for head in range(0, terms, taps):
            for i in range(head + taps - 1, head, -1):
                u[i] = u[i - 1]
            u[head] = term
            term *= z.real**2 + z.imag**2
        for i in range(terms):
            estimate[n] += w[i] * u[i]
        if not adapt:
            continue
        u[-1] = 0j
        for m in range(taps):
            u[-1] += w[m] * tx[n + taps - 1 - m].conjugate()
        power = delta
        for i in range(len(w)):
            power += q[i] * (u[i].real ** 2 + u[i].imag ** 2)
        correction = (rx[n] - estimate[n]) * (1 / power)
        for i in range(len(w)):
            w[i] += q[i] * correction * u[i].conjugate()
    return estimate
