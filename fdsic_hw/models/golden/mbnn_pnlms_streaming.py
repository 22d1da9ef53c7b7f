"""`mbnn-pnlms --streaming` in floating point.

    w' = w + mu q conj(u) e / 2^floor(log2(delta + sum q |u|^2))

e and u are those of an earlier sample.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from fdsic_hw.base.arrays import Floats, Samples
from fdsic_hw.base.compiling.jit import kernel
from fdsic_hw.inputs.fit.training import Training
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.models.golden.mbnn_stream import Network, advance, empty_network, recall
from fdsic_hw.models.golden.pnlms import Proportionate
from fdsic_hw.spec import Spec
from fdsic_hw.spec.blocks.mbnn_pnlms_streaming import HIGHEST_OCTAVE, LOWEST_OCTAVE

_LEAST_POWER, _MOST_POWER = 2.0**LOWEST_OCTAVE, 2.0**HIGHEST_OCTAVE


class Model(Proportionate):
    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self.network = empty_network(spec)

    @classmethod
    def defaults(cls, spec: Spec, tx: Samples) -> Mapping[str, Any]:
        return {"delta": 4.0}

    @classmethod
    def candidates(cls, spec: Spec, tx: Samples) -> Mapping[str, Sequence[Any]]:
        return {"delta": (1.0, 2.0, 4.0, 8.0, 32.0, 128.0)}

    def start(self, weight: Samples, training: Training) -> None:
        self.network.weight[:] = weight
        self.network.mixer[:] = weight[-1]
        self.process(training.part(-self.spec.taps - len(self.network.error), None), adapt=False)

    def process(self, pair: Pair, adapt: bool) -> Samples:
        settings = dict(self.spec.learning)
        return _run(*pair, self.network, self.q, settings["delta"], settings["step"], adapt)


@kernel
def _run(
    tx: Samples, rx: Samples, network: Network, q: Floats, delta: float, step: float, adapt: bool
) -> Samples:
    estimate = np.zeros(len(rx), dtype=np.complex128)
    u = np.zeros_like(network.weight)
    for n in range(len(rx)):
        error = recall(network, u)
        estimate[n] = advance(network, tx[n], rx[n])
        if not adapt:
            continue
        power = delta
        for i in range(len(u)):
            power += q[i] * (u[i].real ** 2 + u[i].imag ** 2)
        octave = math.frexp(min(max(power, _LEAST_POWER), _MOST_POWER))[1] - 1
        correction = math.ldexp(step, -octave) * error
        for i in range(len(u)):
            network.weight[i] += q[i] * correction * u[i].conjugate()
    return estimate
