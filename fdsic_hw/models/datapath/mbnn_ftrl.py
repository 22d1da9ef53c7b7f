"""`mbnn-ftrl`, bit for bit: prediction, backpropagation and update.

Order 2k + 1 of tap m is at k M + m in `basis` and in `weight`; K1 and K2 follow the last weight.
"""

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.cmul3 import cmul3
from fdsic_hw.fixed.ftrl import FtrlSettings, FtrlState, ftrl
from fdsic_hw.fixed.value import Complex, abs2, conj, dot
from fdsic_hw.models.datapath.definition import Definition
from fdsic_hw.models.datapath.loader import Loader
from fdsic_hw.models.datapath.signals import MbnnFtrlSignals as Signals
from fdsic_hw.models.golden.mbnn_ftrl import Model


@inline
def step(s: Signals) -> None:
    s.history.delay(0, s.taps)
    s.history.write(0, s.tx.read(0))
    estimate = s.estimate.write(0, predict(s))
    residual = s.residual.write(0, s.rx.read(0) - s.dc.read(0) - estimate)
    if s.adapt.read(0).code == 1:
        backpropagate(s, residual)
        update(s)


@inline
def predict(s: Signals) -> Complex:
    k1, k2 = s.weight.read(s.basis.size), s.weight.read(s.basis.size + 1)
    total = s.estimate.zero()
    for m in s.history.spans(0, s.taps):
        x = s.history.read(m)
        mixed = s.mixed.write(m, cmul3(k1, x) + cmul3(k2, conj(x)))
        envelope = s.envelope.write(m, abs2(mixed).shifted(-s.order_shift))
        basis = s.basis.write(m, mixed)
        total = total.accumulate(cmul3(s.weight.read(m), basis))
        for k in range(1, s.orders):
            basis = s.basis.write(k * s.taps + m, basis * envelope)
            total = total.accumulate(cmul3(s.weight.read(k * s.taps + m), basis))
    return total


@inline
def backpropagate(s: Signals, residual: Complex) -> None:
    """Carry e back along the forward path. The error at a node is -1/2 of the gradient there."""
    at_k1 = at_k2 = s.gradient.zero()
    for m in range(s.taps):
        i = (s.orders - 1) * s.taps + m
        error = s.basis_error.write(i, cmul3(residual, conj(s.weight.read(i))))
        at_envelope = s.envelope_error.zero()
        for k in range(s.orders - 2, -1, -1):
            i = k * s.taps + m
            at_envelope = at_envelope.accumulate(dot(error, s.basis.read(i)))
            direct = cmul3(residual, conj(s.weight.read(i)))
            error = s.basis_error.write(i, direct + error * s.envelope.read(m))
        envelope_error = s.envelope_error.write(m, at_envelope)
        through_envelope = (s.mixed.read(m) * envelope_error).shifted(1 - s.order_shift)
        mixed_error = s.mixed_error.write(m, error + through_envelope)
        x = s.history.read(m)
        at_k1 = at_k1.accumulate(cmul3(mixed_error, conj(x)))
        at_k2 = at_k2.accumulate(cmul3(mixed_error, x))

    for i in s.basis.spans(0, s.basis.size):
        s.gradient.write(i, -cmul3(residual, conj(s.basis.read(i))).shifted(1))
    s.gradient.write(s.basis.size, -at_k1.shifted(1))
    s.gradient.write(s.basis.size + 1, -at_k2.shifted(1))


@inline
def update(s: Signals) -> None:
    """FTRL on each part of each weight. K1 and K2 learn with the first order's settings."""
    state = FtrlState(s.accumulator.parts, s.root.parts, s.linear.parts, s.weight.parts)
    for group in range(s.orders + 1):
        k = group if group < s.orders else 0
        settings = FtrlSettings(s.rate.read(k), s.threshold.read(k), s.offset.read(k))
        first, count = group * s.taps, s.taps if group < s.orders else 2
        for part in (first, s.weight.size + first):
            for i in s.weight.spans(part, part + count):
                ftrl(s.gradient.parts.read(i), settings, state, state, i)


def load(golden: Model, loader: Loader) -> dict[str, Codes]:
    """Scaling a weight by c divides its gradient and root by c, and leaves alpha s as it is."""
    spec, (rate, l1, l2, beta, n, s) = loader.spec, golden.optimiser
    heads = 2 * spec.taps * np.arange(spec.shape.orders)  # the first parameter of each order
    scale = loader.order_scale(np.repeat(golden.orders, 2))
    state = {
        "history": loader.complex("history", golden.history),
        "weight": loader.real("weight", golden.weight.view(np.float64) * scale),
        "accumulator": loader.real("accumulator", n / scale**2),
        "rate": loader.setting("rate", (rate * scale)[heads], "rate"),
        "threshold": loader.setting("threshold", (rate * l1)[heads], "l1"),
        "offset": loader.setting("offset", ((beta + 2 * rate * l2) / scale)[heads], "beta or l2"),
    }

    def held(name: str) -> np.ndarray:
        return spec.format_of(name).decode(state[name])

    # The root and alpha s are solved from what the registers hold. A saturated n then still
    # gives back its weight at the first update.
    state["root"] = loader.real("root", np.sqrt(held("accumulator")))
    weight, threshold = held("weight"), held("threshold")[golden.orders]
    solved = -weight * (held("root") + held("offset")[golden.orders]) - np.sign(weight) * threshold
    inside = np.clip((rate * s).reshape(-1, 2), -threshold, threshold)
    state["linear"] = loader.real("linear", np.where(weight == 0, inside, solved))
    return state


DEFINITION = Definition(Signals, step, load)
