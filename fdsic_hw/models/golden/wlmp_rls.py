"""`wlmp-rls` in floating point.

The matrix is the usual P divided by lambda, which takes lambda out of the denominator:

    pi = R conj(u)    k = pi / (1 + u pi)    w' = w + k e    R' = (R - k pi^H) / lambda
"""

from collections.abc import Mapping, Sequence
from math import factorial
from typing import Any

import numpy as np

from fdsic_hw.base.arrays import Floats, Samples
from fdsic_hw.base.compiling.jit import kernel
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.models.golden.base import Peaks
from fdsic_hw.models.golden.regression import Regression
from fdsic_hw.models.golden.wlmp_lms import wlmp_powers
from fdsic_hw.spec import AUTO, Spec

# The memory 1 / (1 - lambda), in samples for each weight, so that it suits any M and P.
_DEFAULT_MEMORY = 5.6
_CANDIDATE_MEMORIES = (2.8, 5.6, 14, 28, 56, 140)
_LONGEST_MEMORY = 560  # for a capture that hardly drifts
_LONG_MEMORY = 28
_BEYOND_THE_FIT = 1.1
_LOW_CEILING = 2**-11


class Model(Regression):
    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        # p! is the power of a term of order p for unit-power OFDM.
        powers = np.repeat([float(factorial(a + b)) for a, b in self.powers(spec)], spec.taps)
        self.ceiling: Floats = dict(spec.learning)["ceiling"] / powers
        self.matrix: Samples = np.diag(1 / (powers + 1 / self.ceiling)).astype(np.complex128)

    @classmethod
    def powers(cls, spec: Spec) -> list[tuple[int, int]]:
        return wlmp_powers(spec.order)

    @classmethod
    def defaults(cls, spec: Spec, tx: Samples) -> Mapping[str, Any]:
        return {"forgetting": cls._forgetting(spec, _DEFAULT_MEMORY)}

    @classmethod
    def candidates(cls, spec: Spec, tx: Samples) -> Mapping[str, Sequence[Any]]:
        faster = cls.study_candidates(spec, tx)["forgetting"]
        return {"forgetting": [*faster, cls._forgetting(spec, _LONGEST_MEMORY)]}

    @classmethod
    def study_candidates(cls, spec: Spec, tx: Samples) -> Mapping[str, Sequence[Any]]:
        return {"forgetting": sorted({cls._forgetting(spec, m) for m in _CANDIDATE_MEMORIES})}

    @classmethod
    def steadied(cls, given: Spec, chosen: Spec, peaks: Peaks) -> Spec:
        """RLS cannot diverge. But a peak beyond those of the fit excites directions in which the
        gain is still large, and what the polynomial misses there then spoils the weights. A long
        memory has no use for such gains, so its ceiling comes down."""
        settings = dict(chosen.learning)
        slow = settings["forgetting"] >= cls._forgetting(given, _LONG_MEMORY)
        beyond = peaks.capture > _BEYOND_THE_FIT * peaks.training
        if dict(given.learning)["forgetting"] != AUTO or not (slow and beyond):
            return chosen
        return chosen.with_learning(ceiling=min(settings["ceiling"], _LOW_CEILING))

    @classmethod
    def _forgetting(cls, spec: Spec, memory: float) -> float:
        samples = max(memory * spec.taps * len(cls.powers(spec)), 10)
        return round(1 - float(f"{1 / samples:.1g}"), 9)

    def start(self, gram: Samples, rows: int) -> None:
        """From the static period's covariance, weighted as the recursion's memory would."""
        forgetting = dict(self.spec.learning)["forgetting"]
        remembered = gram / max(rows * (1 - forgetting), 1)
        size = np.sqrt(np.outer(self.ceiling, self.ceiling))
        # Twice the inverse ceiling as a prior starts unexcited directions well below it.
        inverse = np.linalg.inv(remembered * size + 2 * np.eye(len(gram))) * size
        self.matrix = (inverse + inverse.conj().T) / 2

    def process(self, pair: Pair, adapt: bool) -> Samples:
        terms = self.terms(self.spec, self._extend(pair.tx))
        forgetting = dict(self.spec.learning)["forgetting"]
        return _rls(terms, pair.rx, self.weight, self.matrix, self.ceiling, forgetting, adapt)


@kernel
def _rls(
    terms: Samples,
    rx: Samples,
    weight: Samples,
    matrix: Samples,
    ceiling: Floats,
    forgetting: float,
    adapt: bool,
) -> Samples:
    taps, size = weight.shape[1], weight.size
    w = weight.reshape(size)
    estimate = np.zeros(len(rx), dtype=np.complex128)
    u, projection = np.zeros_like(w), np.zeros_like(w)
    for n in range(len(rx)):
        for i in range(size):
            u[i] = terms[i // taps, n + taps - 1 - i % taps]
            estimate[n] += w[i] * u[i]
        if not adapt:
            continue
        denominator, factor = 1.0, 1 / forgetting
        for i in range(size):
            row = 0j
            for j in range(size):
                row += matrix[i, j] * u[j].conjugate()
            projection[i] = row
            denominator += (u[i] * row).real
            if matrix[i, i].real > ceiling[i]:
                factor = 1.0
        for i in range(size):
            gain = projection[i] * (1 / denominator)
            w[i] += gain * (rx[n] - estimate[n])
            for j in range(i, size):
                value = (matrix[i, j] - gain * projection[j].conjugate()) * factor
                matrix[i, j], matrix[j, i] = value, value.conjugate()
            matrix[i, i] = matrix[i, i].real
    return estimate
