"""`mbnn-ftrl` in floating point."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Self

import numpy as np

from fdsic_hw.base.arrays import Samples
from fdsic_hw.base.compiling.jit import kernel
from fdsic_hw.inputs.fit.training import Training, blocks_from
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.models.golden.base import Golden, with_defaults
from fdsic_hw.models.golden.ftrl import Ftrl, ftrl_update, warm_start
from fdsic_hw.models.golden.linear_lms import Model as LinearModel
from fdsic_hw.models.golden.mbnn import backpropagate, predict
from fdsic_hw.spec import AUTO, Spec

_PAPER_EPOCHS = 5
_PAPER_ORDER = 5
# The paper has one rate for all orders. At every peak that throws orders 7 and 9 far off, and
# over many epochs it lets K1 shrink while the high orders' weights grow out of any format.
_GENTLE_DECAY = 0.125
# Training has converged when this many epochs together gain less than this factor (0.01 dB).
_PATIENCE = 10
_LEAST_GAIN = 10**0.001
_MOST_EPOCHS = 300
_MOST_UPDATES = 6_000_000  # a long capture needs few passes
_TUNING_EPOCHS = 60


class Model(Golden):
    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        settings = dict(spec.learning)
        self.orders = np.r_[np.repeat(np.arange(spec.shape.orders), spec.taps), 0, 0]
        """(p-1)/2 for each weight. K1 and K2 count as first order."""
        self.weight: Samples = np.zeros(len(self.orders), dtype=np.complex128)
        self.weight[-2] = 1.0  # an ideal mixer
        self.optimiser = Ftrl(
            np.repeat(settings["rate"] * settings["rate_decay"] ** self.orders, 2),
            settings["l1"],
            settings["l2"],
            settings["beta"],
            np.full(2 * len(self.weight), settings["initial_accumulator"]),
            np.zeros(2 * len(self.weight)),
        )
        warm_start(self.optimiser, self.weight.view(np.float64))

    @classmethod
    def defaults(cls, spec: Spec, tx: Samples) -> Mapping[str, Any]:
        decay = 1.0 if spec.order <= _PAPER_ORDER else _GENTLE_DECAY
        return {"rate": 0.125, "rate_decay": decay, "epochs": _PAPER_EPOCHS}

    @classmethod
    def candidates(cls, spec: Spec, tx: Samples) -> Mapping[str, Sequence[Any]]:
        rates = [2.0**exponent for exponent in (-3, -4, -5, -6, -8)]
        return {"rate": rates, "rate_decay": (_GENTLE_DECAY,)}

    @classmethod
    def study_candidates(cls, spec: Spec, tx: Samples) -> Mapping[str, Sequence[Any]]:
        fixed = {key: (value,) for key, value in cls.defaults(spec, tx).items()}
        return {**fixed, "rate": (0.03125, 0.0625, 0.09375, 0.125, 0.1875, 0.25)}

    @classmethod
    def fit_each(cls, specs: Sequence[Spec], training: Training) -> Iterator[Self]:
        """Candidates part ways long before they converge."""
        epochs = min(_TUNING_EPOCHS, _MOST_UPDATES // (len(specs) * len(training.tx)))
        short = [with_defaults(spec, {"epochs": epochs}) for spec in specs]
        return super().fit_each(short, training)

    def fit(self, training: Training) -> None:
        # From zero weights the first large gradients would fill n, and slow all later steps.
        linear = LinearModel(self.spec)
        linear.fit(training)
        self.weight[: self.spec.taps] = linear.weight[0]
        warm_start(self.optimiser, self.weight.view(np.float64))

        epochs = dict(self.spec.learning)["epochs"]
        filling = self.spec.taps - 1
        samples = len(training.tx) - filling
        errors: list[float] = []
        while not (_converged(errors, samples) if epochs == AUTO else len(errors) == epochs):
            self._extend(training.tx[:filling])
            misses = (b.rx - self.process(b, adapt=True) for b in blocks_from(training, filling))
            errors.append(sum(float(np.vdot(miss, miss).real) for miss in misses))
        self._extend(training.tx[-len(self.history) :])
        self.spec = self.spec.with_learning(epochs=len(errors))

    def process(self, pair: Pair, adapt: bool) -> Samples:
        return _run(self._extend(pair.tx), pair.rx, self.weight, self.optimiser, adapt)


def _converged(errors: list[float], samples: int) -> bool:
    if len(errors) == _MOST_EPOCHS or len(errors) * samples >= _MOST_UPDATES:
        return True
    return len(errors) > _PATIENCE and not errors[-1 - _PATIENCE] > errors[-1] * _LEAST_GAIN


@kernel
def _run(tx: Samples, rx: Samples, weight: Samples, optimiser: Ftrl, adapt: bool) -> Samples:
    taps = len(tx) - len(rx) + 1
    estimate = np.zeros(len(rx), dtype=np.complex128)
    gradient = np.zeros_like(weight)
    real_weight, real_gradient = weight.view(np.float64), gradient.view(np.float64)
    for n in range(len(rx)):
        window = tx[n : n + taps]
        estimate[n] = predict(weight, window)
        if adapt:
            backpropagate(weight, window, rx[n] - estimate[n], gradient)
            ftrl_update(optimiser, real_weight, real_gradient)
    return estimate
