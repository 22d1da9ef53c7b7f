"""LMS with a late update: w' = w + mu e[n-L] conj(u[n-L])."""

import numpy as np

from fdsic_hw.base.arrays import Samples
from fdsic_hw.base.compiling.jit import kernel
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.models.golden.lms import Lms
from fdsic_hw.spec import Spec


class DelayedLms(Lms):
    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self.error: Samples = np.zeros(self.lag(spec), dtype=np.complex128)
        """The last L residuals, newest first."""
        self.history = np.zeros(spec.taps + len(self.error), dtype=np.complex128)

    @classmethod
    def lag(cls, spec: Spec) -> int:
        return spec.signals["error"].count

    def process(self, pair: Pair, adapt: bool) -> Samples:
        step = dict(self.spec.learning)["step"] if adapt else 0.0
        errors = np.concatenate([self.error[::-1], np.zeros_like(pair.rx)])
        terms = self.terms(self.spec, self._extend(pair.tx))
        estimate = _delayed_lms(terms, pair.rx, errors, self.weight, step)
        self.error = errors[len(pair.rx) :][::-1].copy()
        return estimate


@kernel
def _delayed_lms(
    terms: Samples, rx: Samples, errors: Samples, weight: Samples, step: float
) -> Samples:
    """`errors` starts with the L residuals before `rx`, and is filled in."""
    (count, taps), lag = weight.shape, len(errors) - len(rx)
    estimate = np.zeros(len(rx), dtype=np.complex128)
    for n in range(len(rx)):
        then, correction = n + taps - 1, step * errors[n]
        for term in range(count):
            for m in range(taps):
                estimate[n] += weight[term, m] * terms[term, then + lag - m]
                weight[term, m] += correction * terms[term, then - m].conjugate()
        errors[n + lag] = rx[n] - estimate[n]
    return estimate
