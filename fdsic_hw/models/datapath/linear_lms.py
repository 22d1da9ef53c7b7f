"""`linear-lms`, bit for bit."""

from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.cmul3 import cmul3
from fdsic_hw.fixed.value import conj
from fdsic_hw.models.datapath.definition import Definition
from fdsic_hw.models.datapath.lms import load_lms
from fdsic_hw.models.datapath.signals import LinearLmsSignals as Signals


@inline
def step(s: Signals) -> None:
    s.basis.delay(0, s.taps)
    s.basis.write(0, s.tx.read(0))
    total = s.estimate.zero()
    for m in range(s.taps):
        total = total.accumulate(cmul3(s.weight.read(m), s.basis.read(m)))
    estimate = s.estimate.write(0, total)
    residual = s.residual.write(0, s.rx.read(0) - s.dc.read(0) - estimate)

    if s.adapt.read(0).code == 1:
        correction = s.correction.write(0, residual * s.step.read(0))
        for m in range(s.taps):
            s.weight.write(m, s.weight.read(m) + cmul3(correction, conj(s.basis.read(m))))


DEFINITION = Definition(Signals, step, load_lms)
