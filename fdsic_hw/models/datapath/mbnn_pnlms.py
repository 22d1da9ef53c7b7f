"""`mbnn-pnlms`, bit for bit.

Order 2k + 1 of tap m is at k M + m in `basis` and in `weight`; K follows the last weight.
"""

from fdsic_hw.base.arrays import Codes
from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.cmul3 import cmul3
from fdsic_hw.fixed.div import div
from fdsic_hw.fixed.value import Complex, abs2, conj
from fdsic_hw.models.datapath.definition import Definition
from fdsic_hw.models.datapath.loader import Loader
from fdsic_hw.models.datapath.pnlms import descend, load_update, weigh
from fdsic_hw.models.datapath.signals import MbnnPnlmsSignals as Signals
from fdsic_hw.models.golden.mbnn_pnlms import Model


@inline
def step(s: Signals) -> None:
    s.history.delay(0, s.taps)
    estimate = s.estimate.write(0, predict(s, s.history.write(0, s.tx.read(0))))
    residual = s.residual.write(0, s.rx.read(0) - s.dc.read(0) - estimate)
    if s.adapt.read(0).code == 1:
        update(s, residual)


@inline
def predict(s: Signals, x: Complex) -> Complex:
    mixed = s.mixed.write(0, x + cmul3(s.weight.read(s.basis.size), conj(x)))
    envelope = s.envelope.write(0, abs2(mixed).shifted(-s.order_shift))
    s.basis.delay(0, s.basis.size)  # as one line: the head of each order's is written below
    basis = s.basis.write(0, mixed)
    for k in range(1, s.orders):
        basis = s.basis.write(k * s.taps, basis * envelope)
    total = s.estimate.zero()
    for i in s.basis.spans(0, s.basis.size):
        total = total.accumulate(cmul3(s.weight.read(i), s.basis.read(i)))
    return total


@inline
def update(s: Signals, residual: Complex) -> None:
    paths = s.sensitivity.zero()
    for m in range(s.taps):
        paths = paths.accumulate(cmul3(s.weight.read(m), conj(s.history.read(m))))
    of_mixer = weigh(s.sensitivity.write(0, paths), s.shift, s.direction, s.basis.size)
    of_taps = s.power.zero()
    for i in s.basis.spans(0, s.basis.size):
        of_taps = of_taps.accumulate(weigh(s.basis.read(i), s.shift, s.direction, i))
    power = s.power.write(0, s.delta.read(0) + of_mixer + of_taps)

    correction = s.correction.write(0, residual * div(s.power.one(), power, s.gain, 0))
    descend(s.weight, correction, s.direction)


def load(golden: Model, loader: Loader) -> dict[str, Codes]:
    scale = loader.order_scale(golden.orders)
    return {
        "history": loader.complex("history", golden.history),
        "basis": loader.complex("basis", (golden.regressor / scale)[:-1]),
        "weight": loader.complex("weight", golden.weight * scale),
        **load_update(golden, loader),
    }


DEFINITION = Definition(Signals, step, load)
