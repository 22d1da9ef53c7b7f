"""`wlmp-lms`, bit for bit."""

from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.cmul3 import cmul3
from fdsic_hw.fixed.value import conj
from fdsic_hw.models.datapath.definition import Definition
from fdsic_hw.models.datapath.lms import load_lms
from fdsic_hw.models.datapath.signals import WlmpLmsSignals as Signals
from fdsic_hw.models.datapath.wlmp import advance_basis, order_start, predict


@inline
def step(s: Signals) -> None:
    advance_basis(s, s.tx.read(0))
    estimate = s.estimate.write(0, predict(s))
    residual = s.residual.write(0, s.rx.read(0) - s.dc.read(0) - estimate)

    if s.adapt.read(0).code == 1:
        for k in range(s.orders):
            correction = s.correction.write(k, residual * s.step.read(k))
            for i in s.basis.spans(order_start(k, s.taps), order_start(k + 1, s.taps)):
                term, image = s.basis.read(i), s.basis.size + i
                s.weight.write(i, s.weight.read(i) + cmul3(correction, conj(term)))
                s.weight.write(image, s.weight.read(image) + cmul3(correction, term))


DEFINITION = Definition(Signals, step, load_lms)
