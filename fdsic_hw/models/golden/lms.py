"""LMS: w' = w + mu e conj(u)."""

from collections.abc import Mapping, Sequence
from math import factorial, pi, sin, sqrt
from typing import Any

import numpy as np

from fdsic_hw.base.arrays import Samples
from fdsic_hw.base.compiling.jit import kernel
from fdsic_hw.inputs.fit.structure import ROWS_AT_ONCE
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.models.golden.base import Peaks
from fdsic_hw.models.golden.regression import Regression
from fdsic_hw.spec import AUTO, Spec

# Steps as multiples of 1 / E|u|^2, so that they suit any M and P.
_DEFAULT_STEP = 0.005
_CANDIDATE_STEPS = (0.064, 0.032, 0.016, 0.008, 0.004, 0.002, 0.001, 0.0005)
_STABLE_SHARE = 0.9  # of the step at which the loop would oscillate


class Lms(Regression):
    @classmethod
    def defaults(cls, spec: Spec, tx: Samples) -> Mapping[str, Any]:
        return {"step": cls._steps(spec, tx, [_DEFAULT_STEP])[0]}

    @classmethod
    def candidates(cls, spec: Spec, tx: Samples) -> Mapping[str, Sequence[Any]]:
        return {"step": cls._steps(spec, tx, _CANDIDATE_STEPS)}

    @classmethod
    def steadied(cls, given: Spec, chosen: Spec, peaks: Peaks) -> Spec:
        """With an update that is L samples late, mu |u|^2 must stay below 2 sin(pi / (4 L + 2))."""
        if dict(given.learning)["step"] != AUTO:
            return chosen
        tx, basis = (sqrt(2) * 2.0**-f.frac * -f.low for f in map(given.format_of, ("tx", "basis")))
        orders = [a + b for a, b in cls.powers(given)]
        admitted = [min(tx**p, basis * 2.0 ** (given.order_shift * (p // 2))) for p in orders]
        largest = np.maximum(admitted, np.float64(max(peaks)) ** np.array(orders))
        limit = 2 * sin(pi / (4 * cls.lag(given) + 2)) / (given.taps * np.sum(largest**2))
        stable = float(f"{_STABLE_SHARE * limit:.2g}")
        return chosen.with_learning(step=min(dict(chosen.learning)["step"], stable))

    @classmethod
    def lag(cls, spec: Spec) -> int:
        return 0

    @classmethod
    def _steps(cls, spec: Spec, tx: Samples, multiples: Sequence[float]) -> list[float]:
        envelope = np.abs(tx) ** 2
        # Unit-power OFDM has E|x|^2p = p!. A floor not far below keeps the step of a weak
        # signal inside the presets' register.
        orders = [a + b for a, b in cls.powers(spec)]
        power = spec.taps * sum(max(np.mean(envelope**p), factorial(p) / 16) for p in orders)
        return [float(f"{multiple / power:.2g}") for multiple in multiples]

    def process(self, pair: Pair, adapt: bool) -> Samples:
        step = dict(self.spec.learning)["step"] if adapt else 0.0
        estimate = np.empty(len(pair.rx), dtype=np.complex128)
        for start in range(0, len(estimate), ROWS_AT_ONCE):  # so that the terms stay in the cache
            tx, rx = pair.part(start, start + ROWS_AT_ONCE)
            terms = self.terms(self.spec, self._extend(tx))
            estimate[start : start + ROWS_AT_ONCE] = _lms(terms, rx, self.weight, step)
        return estimate


@kernel
def _lms(terms: Samples, rx: Samples, weight: Samples, step: float) -> Samples:
    count, taps = weight.shape
    estimate = np.zeros(len(rx), dtype=np.complex128)
    for n in range(len(rx)):
        now = n + taps - 1
        total = 0j
        for term in range(count):
            for m in range(taps):
                total += weight[term, m] * terms[term, now - m]
        estimate[n] = total
        correction = step * (rx[n] - total)
        for term in range(count):
            for m in range(taps):
                weight[term, m] += correction * terms[term, now - m].conjugate()
    return estimate
