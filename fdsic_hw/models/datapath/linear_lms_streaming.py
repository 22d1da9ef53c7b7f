"""`linear-lms --streaming`, bit for bit."""

from fdsic_hw.base.arrays import Codes
from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.cmul3 import cmul3
from fdsic_hw.fixed.value import conj
from fdsic_hw.models.datapath.definition import Definition
from fdsic_hw.models.datapath.lms import load_lms
from fdsic_hw.models.datapath.loader import Loader
from fdsic_hw.models.datapath.signals import LinearLmsStreamingSignals as Signals
from fdsic_hw.models.datapath.streaming import oldest, push
from fdsic_hw.models.golden.delayed_lms import DelayedLms


@inline
def step(s: Signals) -> None:
    push(s.basis, s.tx.read(0))
    total = s.estimate.zero()
    for m in range(s.taps):
        total = total.accumulate(cmul3(s.coefficient.write(m, s.weight.read(m)), s.basis.read(m)))
    estimate = s.estimate.write(0, total)

    if s.adapt.read(0).code == 1:
        correction = s.correction.write(0, oldest(s.error) * s.step.read(0))
        for m in range(s.taps):
            late = s.basis.read(s.error.size + m)
            s.weight.write(m, s.weight.read(m) + cmul3(correction, conj(late)))
    push(s.error, s.residual.write(0, s.rx.read(0) - s.dc.read(0) - estimate))


def load(golden: DelayedLms, loader: Loader) -> dict[str, Codes]:
    return {**load_lms(golden, loader), "error": loader.complex("error", golden.error)}


DEFINITION = Definition(Signals, step, load)
