"""The streaming MBNN without its update rule, bit for bit.

Order 2k + 1 of tap m is at k M + m in `weight`, and K is last. `basis` has a line for each order.
"""

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.cmul3 import cmul3
from fdsic_hw.fixed.value import Complex, abs2, conj
from fdsic_hw.models.datapath.loader import Loader
from fdsic_hw.models.datapath.signals import MbnnFtrlStreamingSignals, MbnnPnlmsStreamingSignals
from fdsic_hw.models.datapath.streaming import oldest, push
from fdsic_hw.models.golden import mbnn_stream

Network = MbnnFtrlStreamingSignals | MbnnPnlmsStreamingSignals


@inline
def late_basis(s: Network, k: int, m: int) -> Complex:
    """Before `predict`: the regressor of weight k M + m that belongs to the oldest `error`."""
    return s.basis.read((k + 1) * _length(s) - s.taps + m)


@inline
def predict(s: Network, x: Complex) -> Complex:
    """Move every line but `error` on, and return the estimate before it is rounded."""
    mixed = s.mixed.write(0, x + cmul3(oldest(s.mixer), conj(x)))
    envelope = s.envelope.write(0, abs2(mixed).shifted(-s.order_shift))
    s.basis.delay(0, s.basis.size)  # as one line: the head of each order's is written below
    term = s.basis.write(0, mixed)
    for k in range(1, s.orders):
        term = s.basis.write(k * _length(s), term * envelope)
    push(s.history, x)

    for i in s.weight.spans(0, s.weight.size):
        s.coefficient.write(i, s.weight.read(i))
    push(s.mixer, s.coefficient.read(s.weight.size - 1))
    paths = s.sensitivity.zero()
    for m in s.weight.spans(0, s.taps):
        paths = paths.accumulate(cmul3(s.coefficient.read(m), conj(s.history.read(m))))
    push(s.sensitivity, paths)

    total = s.weight.zero()
    for k in range(s.orders):
        for m in s.weight.spans(0, s.taps):
            basis = s.basis.read(k * _length(s) + m)
            total = total.accumulate(cmul3(s.coefficient.read(k * s.taps + m), basis))
    return total


@inline
def _length(s: Network) -> int:
    return s.taps + s.error.size - 1


def load_network(network: mbnn_stream.Network, loader: Loader) -> dict[str, Codes]:
    scale = loader.order_scale(np.arange(loader.spec.shape.orders))
    stored = network._replace(
        basis=network.basis / scale[:, None],
        weight=network.weight * np.r_[np.repeat(scale, loader.spec.taps), 1],
    )
    return {name: loader.complex(name, values) for name, values in stored._asdict().items()}
