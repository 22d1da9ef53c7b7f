"""`mbnn-ftrl --streaming` in floating point."""

import math
from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from typing import Any, NamedTuple, Self

import numpy as np

from fdsic_hw.base.arrays import Codes, Floats, Samples
from fdsic_hw.base.compiling.jit import kernel
from fdsic_hw.inputs.fit.training import Training
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.models.golden.base import Golden, Peaks, with_defaults
from fdsic_hw.models.golden.mbnn_stream import Network, advance, empty_network, fit_network, recall
from fdsic_hw.spec import AUTO, Spec

_PAPER_EPOCHS = 5
_TUNING_EPOCHS = 60
_SETTLING_TURNS = 256
_DEFAULT_RATE = 2**-6
_LIMIT_SHARE = 1 / 16  # of a rate below the default


class Gains(NamedTuple):
    """The update's state. `gain` and `accumulator` have an entry for each weight."""

    gain: Floats
    accumulator: Floats
    next_gain: Floats
    turn: Codes


class FtrlRule(NamedTuple):
    rate: Floats
    limit: Floats
    beta: float
    leak: float


class Model(Golden):
    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self.network = empty_network(spec)
        self.orders = np.r_[np.repeat(np.arange(spec.shape.orders), spec.taps), 0]
        """(p-1)/2 for each weight. K counts as first order."""
        count, slots = len(self.orders), spec.signals["next_gain"].count
        self.gains = Gains(np.zeros(count), np.zeros(count), np.zeros(slots), np.zeros(1, np.int64))

    @classmethod
    def defaults(cls, spec: Spec, tx: Samples) -> Mapping[str, Any]:
        return {"rate": _DEFAULT_RATE, "epochs": _PAPER_EPOCHS}

    @classmethod
    def candidates(cls, spec: Spec, tx: Samples) -> Mapping[str, Sequence[Any]]:
        return {"rate": [2.0**exponent for exponent in (-4, -5, -6, -7, -8, -10, -12)]}

    @classmethod
    def steadied(cls, given: Spec, chosen: Spec, peaks: Peaks) -> Spec:
        """A gain is refreshed too late for a peak, so there only the limit holds the late update
        back. It must shrink with the rate."""
        settings = dict(chosen.learning)
        if dict(given.learning)["rate"] != AUTO or settings["rate"] >= _DEFAULT_RATE:
            return chosen
        return chosen.with_learning(limit=min(settings["limit"], _LIMIT_SHARE * settings["rate"]))

    @classmethod
    def fit_each(cls, specs: Sequence[Spec], training: Training) -> Iterator[Self]:
        """The fit of the weights depends on no setting but `epochs`, so candidates share it."""
        fitted: dict[int, Network] = {}
        for spec in specs:
            golden = cls(with_defaults(spec, {"epochs": _TUNING_EPOCHS}))
            epochs = dict(golden.spec.learning)["epochs"]
            if epochs not in fitted:
                fit_network(golden.network, golden.spec, training)
                fitted[epochs] = golden.network
            golden.network = deepcopy(fitted[epochs])
            golden._settle(training)
            yield golden

    @property
    def rule(self) -> FtrlRule:
        settings = dict(self.spec.learning)
        decay = settings["rate_decay"] ** self.orders
        return FtrlRule(
            settings["rate"] * decay, settings["limit"] * decay, settings["beta"], settings["leak"]
        )

    def fit(self, training: Training) -> None:
        self.spec = self.spec.with_learning(epochs=fit_network(self.network, self.spec, training))
        self._settle(training)

    def process(self, pair: Pair, adapt: bool) -> Samples:
        return _run(pair.tx, pair.rx, self.network, self.gains, self.rule, adapt)

    def _settle(self, training: Training) -> None:
        """Fill the delay lines and the gains. A limit of zero keeps the fitted weights."""
        tx, rx = training.part(-_SETTLING_TURNS * len(self.orders), None)
        still = self.rule._replace(limit=np.zeros(len(self.orders)))
        filling = self.spec.taps + len(self.network.error)  # their residuals mean nothing
        _run(tx[:filling], rx[:filling], self.network, self.gains, still, False)
        _run(tx[filling:], rx[filling:], self.network, self.gains, still, True)


@kernel
def _run(
    tx: Samples, rx: Samples, network: Network, gains: Gains, rule: FtrlRule, adapt: bool
) -> Samples:
    gain, accumulator, next_gain, turn = gains
    estimate = np.zeros(len(rx), dtype=np.complex128)
    regressor = np.zeros_like(network.weight)
    for n in range(len(rx)):
        error = recall(network, regressor)
        estimate[n] = advance(network, tx[n], rx[n])
        if not adapt:
            continue
        for i, limit in enumerate(rule.limit):
            step = gain[i] * error * regressor[i].conjugate()
            network.weight[i] += complex(
                min(max(step.real, -limit), limit), min(max(step.imag, -limit), limit)
            )
        slot = turn[0]
        i = slot % len(gain)
        gain[i] = next_gain[slot]
        accumulator[i] += abs(error * regressor[i]) ** 2 - rule.leak * accumulator[i]
        next_gain[slot] = rule.rate[i] / (math.sqrt(accumulator[i]) + rule.beta)
        turn[0] = (slot + 1) % len(next_gain)
    return estimate
