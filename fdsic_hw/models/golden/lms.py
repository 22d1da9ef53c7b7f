"""LMS: w' = w + mu e conj(u)."""

from collections.abc import Mapping, Sequence
from functools import partial
from math import factorial, pi, sin, sqrt
from typing import Any

import numpy as np

from fdsic_hw.base.arrays import Codes, Floats, Samples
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
        powers, oldest_first = np.array(self.powers(self.spec)), self.weight.T[::-1]
        weight = np.array([oldest_first.real.ravel(), oldest_first.imag.ravel()])
        estimate = np.empty(len(pair.rx), dtype=np.complex128)
        for start in range(0, len(estimate), ROWS_AT_ONCE):  # so that the terms stay in the cache
            tx, rx = pair.part(start, start + ROWS_AT_ONCE)
            terms = _terms(self._extend(tx), powers)
            _lms(terms, len(powers), rx, weight, step, estimate[start : start + ROWS_AT_ONCE])
        oldest_first.real, oldest_first.imag = weight.reshape(2, *oldest_first.shape)
        return estimate


@kernel
def _terms(tx: Samples, powers: Codes) -> Floats:
    """A row of real parts and one of imaginary parts, with each sample's terms side by side. What
    the weights multiply is then one stretch of each row.

    `Monomials` gives the same terms more slowly. The fit keeps to it, since its last bits reach
    the vector sets."""
    terms = np.empty((2, len(tx), len(powers)))
    rising = np.ones(powers.max() + 1, dtype=np.complex128)
    for n in range(len(tx)):
        for p in range(1, len(rising)):
            rising[p] = rising[p - 1] * tx[n]
        for i in range(len(powers)):
            term = rising[np.uintp(powers[i, 0])] * rising[np.uintp(powers[i, 1])].conjugate()
            terms[0, n, i], terms[1, n, i] = term.real, term.imag
    return terms.reshape(2, -1)


@partial(kernel, allocates=False, reorders=True)
def _lms(
    terms: Floats, count: int, rx: Samples, weight: Floats, step: float, estimate: Samples
) -> None:
    w_re, w_im = weight[0], weight[1]
    for n in range(len(rx)):
        u_re, u_im = terms[0, n * count :], terms[1, n * count :]
        re = im = 0.0
        for i in range(len(w_re)):
            re += w_re[i] * u_re[i] - w_im[i] * u_im[i]
            im += w_re[i] * u_im[i] + w_im[i] * u_re[i]
        estimate[n] = complex(re, im)
        c_re, c_im = step * (rx[n].real - re), step * (rx[n].imag - im)
        for i in range(len(w_re)):
            w_re[i] += c_re * u_re[i] + c_im * u_im[i]
            w_im[i] += c_im * u_re[i] - c_re * u_im[i]
