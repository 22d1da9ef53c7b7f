"""What both forms of `mbnn-pnlms` share in floating point: the static fit, and q from it."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from typing import Self

import numpy as np

from fdsic_hw.base.arrays import Codes, Floats, Samples
from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.fit.mixer import Fit, fit_mbnn
from fdsic_hw.inputs.fit.training import Training
from fdsic_hw.models.golden.base import Golden, with_defaults
from fdsic_hw.spec import AUTO, Spec
from fdsic_hw.spec.blocks.pnlms import MAX_EXPONENT

_MIXER_EXPONENT = 2
_UNFITTED_STEP = 5  # from one order's exponent to the next, while there is no fit to go by


def fitted_exponents(fit: Fit, taps: int, cap: float) -> tuple[int, ...]:
    """q follows a weight's drift over its regressor's RMS, and |h| stands in for the drift.

    The strongest path is mostly leakage that does not move, so its size overstates its drift:
    `cap` limits it.
    """
    size = np.abs(fit.weight[:-1]).reshape(-1, taps)
    drift = np.minimum(size, cap * size.max(axis=1, keepdims=True)).ravel()
    share = np.divide(drift, fit.rms, out=np.zeros_like(drift), where=fit.rms > 0)
    if not share.any():
        return unfitted_exponents(taps, len(size))
    exponents = np.rint(-np.log2(np.maximum(share / share.max(), 2.0**-MAX_EXPONENT)))
    return (*map(int, exponents), _MIXER_EXPONENT)


def unfitted_exponents(taps: int, orders: int) -> tuple[int, ...]:
    return (*(_UNFITTED_STEP * k for k in range(orders) for _ in range(taps)), _MIXER_EXPONENT)


class Proportionate(Golden):
    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self.orders = np.r_[np.repeat(np.arange(spec.shape.orders), spec.taps), 0]
        """(p-1)/2 for each weight. K counts as first order."""
        if len(self.exponents) != len(self.orders):
            raise InputError(
                f"learning.exponents: has {len(self.exponents)} values, but {spec.taps} taps of "
                f'order {spec.order} and K need {len(self.orders)}; give that many, or "auto"'
            )

    @property
    def exponents(self) -> Codes:
        given = dict(self.spec.learning)["exponents"]
        unfitted = unfitted_exponents(self.spec.taps, self.spec.shape.orders)
        return np.array(unfitted if given == AUTO else given, dtype=np.int64)

    @property
    def q(self) -> Floats:
        return np.ldexp(1.0, -self.exponents)

    @classmethod
    def fit_each(cls, specs: Sequence[Spec], training: Training) -> Iterator[Self]:
        """The least-squares fit depends on no learning setting, so it is made once."""
        fit = fit_mbnn(training, specs[0].taps, specs[0].shape.orders)
        for spec in specs:
            golden = cls(spec)
            golden._adopt(fit, training)
            yield golden

    def fit(self, training: Training) -> None:
        self._adopt(fit_mbnn(training, self.spec.taps, self.spec.shape.orders), training)

    @abstractmethod
    def start(self, weight: Samples, training: Training) -> None:
        """Take the fitted weights, and fill the delay lines from the end of `training`."""

    def _adopt(self, fit: Fit, training: Training) -> None:
        exponents = fitted_exponents(fit, self.spec.taps, dict(self.spec.learning)["cap"])
        self.spec = with_defaults(self.spec, {"exponents": exponents})
        self.start(fit.weight, training)
