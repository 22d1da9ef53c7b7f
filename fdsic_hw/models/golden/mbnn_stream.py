"""The streaming MBNN in floating point, without its update rule.

K1 is folded into the taps, so z = x + K conj(x). `weight` holds h_p[m] at (p-1)/2 * M + m, then K.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Samples
from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.inputs.fit.training import Training
from fdsic_hw.models.golden import mbnn_ftrl
from fdsic_hw.spec import Spec
from fdsic_hw.spec.blocks.mbnn_ftrl import FtrlLearning

_FIT_RATE, _FIT_DECAY = 0.0625, 0.125


class Network(NamedTuple):
    """The weights, and the delay lines, each with its newest word first."""

    weight: Samples
    history: Samples
    basis: Samples  # a row for each order
    mixer: Samples
    error: Samples
    sensitivity: Samples


def empty_network(spec: Spec) -> Network:
    lines = {name: np.zeros(spec.signals[name].count, np.complex128) for name in Network._fields}
    return Network(**{**lines, "basis": lines["basis"].reshape(spec.shape.orders, -1)})


def fit_network(network: Network, spec: Spec, training: Training) -> int:
    """Set the weights by the paper's FTRL, run on the host. Returns the epochs that it took."""
    epochs = dict(spec.learning)["epochs"]
    learning = FtrlLearning.model_validate(
        {"rate": _FIT_RATE, "rate_decay": _FIT_DECAY, "epochs": epochs}
    )
    exact = mbnn_ftrl.Model(
        replace(spec, canceller="mbnn-ftrl", streaming=False, learning=learning)
    )
    exact.fit(training)
    k1, k2 = exact.weight[-2:]
    network.weight[:-1] = exact.weight[:-2] * k1 * abs(k1) ** (2 * exact.orders[:-2])
    network.weight[-1] = network.mixer[:] = k2 / k1
    return int(dict(exact.spec.learning)["epochs"])


@inline
def recall(network: Network, regressor: Samples) -> complex:
    """Before sample n: fill `regressor` with dy/dw of sample n - L, and return its residual."""
    taps, newest = len(network.history), len(network.error) - 1
    for k in range(len(network.basis)):
        for m in range(taps):
            regressor[k * taps + m] = network.basis[k, newest + m]
    regressor[-1] = network.sensitivity[-1]
    error: complex = network.error[-1]
    return error


@inline
def advance(network: Network, x: complex, rx: complex) -> complex:
    """Take in a sample, and return its estimate."""
    weight, history, basis, mixer, error, sensitivity = network
    z = x + mixer[-1] * x.conjugate()
    _push(history, x)
    term, estimate, through_taps = z, 0j, 0j
    for k in range(len(basis)):
        for place in range(basis.shape[1] - 1, 0, -1):
            basis[k, place] = basis[k, place - 1]
        basis[k, 0] = term
        term *= z.real**2 + z.imag**2
        for m in range(len(history)):
            estimate += weight[k * len(history) + m] * basis[k, m]
    for m in range(len(history)):
        through_taps += weight[m] * history[m].conjugate()
    _push(mixer, weight[-1])
    _push(sensitivity, through_taps)
    _push(error, rx - estimate)
    return estimate


@inline
def _push(line: Samples, newest: complex) -> None:
    for place in range(len(line) - 1, 0, -1):
        line[place] = line[place - 1]
    line[0] = newest
