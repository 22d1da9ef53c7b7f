"""`mbnn-pnlms --streaming`, bit for bit."""

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.octave import octave
from fdsic_hw.fixed.value import Complex, Real
from fdsic_hw.fixed.word import like
from fdsic_hw.models.datapath.definition import Definition
from fdsic_hw.models.datapath.loader import Loader
from fdsic_hw.models.datapath.mbnn_stream import late_basis, load_network, predict
from fdsic_hw.models.datapath.pnlms import barrel_shift, descend, load_update, weigh
from fdsic_hw.models.datapath.signals import MbnnPnlmsStreamingSignals as Signals
from fdsic_hw.models.datapath.streaming import oldest, push
from fdsic_hw.models.golden.mbnn_pnlms_streaming import Model
from fdsic_hw.spec.blocks.mbnn_pnlms_streaming import HIGHEST_OCTAVE, LOWEST_OCTAVE


@inline
def step(s: Signals) -> None:
    adapting = s.adapt.read(0).code == 1
    if adapting:
        normalise(s, oldest(s.error))
    estimate = s.estimate.write(0, predict(s, s.tx.read(0)))
    push(s.error, s.residual.write(0, s.rx.read(0) - s.dc.read(0) - estimate))
    if adapting:
        descend(s.weight, s.correction.read(0), s.direction)


@inline
def normalise(s: Signals, error: Complex) -> None:
    """The directions and the correction of the sample that `error` belongs to."""
    of_mixer = weigh(oldest(s.sensitivity), s.shift, s.direction, s.weight.size - 1)
    of_taps = s.power.zero()
    for k in range(s.orders):
        for m in s.basis.spans(0, s.taps):
            share = weigh(late_basis(s, k, m), s.shift, s.direction, k * s.taps + m)
            of_taps = of_taps.accumulate(share)
    power = s.power.write(0, s.delta.read(0) + of_mixer + of_taps)
    headroom = HIGHEST_OCTAVE - octave(power, LOWEST_OCTAVE, HIGHEST_OCTAVE)
    s.headroom.write(0, Real(like(power.code, headroom), 0))
    s.correction.write(0, barrel_shift(error * s.step.read(0), s.headroom.read(0), HIGHEST_OCTAVE))


def load(golden: Model, loader: Loader) -> dict[str, Codes]:
    return {
        **load_network(golden.network, loader),
        **load_update(golden, loader),
        "step": loader.setting("step", np.array([dict(golden.spec.learning)["step"]]), "step"),
    }


DEFINITION = Definition(Signals, step, load)
