"""Each unit alone, as a datapath without state.

A span of one runs the vector code that the cancellers run, so a unit's tests cover that code.
"""

from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.cmul3 import cmul3
from fdsic_hw.fixed.div import div
from fdsic_hw.fixed.ftrl import FtrlSettings, FtrlState, ftrl
from fdsic_hw.fixed.sqrt import sqrt
from fdsic_hw.models.datapath.definition import Definition
from fdsic_hw.models.datapath.signals import Cmul3Signals, DivSignals, FtrlSignals, SqrtSignals


@inline
def cmul3_step(s: Cmul3Signals) -> None:
    s.p.write(0, cmul3(s.a.read(0), s.b.read(0)))


@inline
def sqrt_step(s: SqrtSignals) -> None:
    for i in s.root.spans(0, 1):
        sqrt(s.radicand.read(i), s.root, i)


@inline
def div_step(s: DivSignals) -> None:
    for i in s.quotient.spans(0, 1):
        div(s.dividend.read(i), s.divisor.read(i), s.quotient, i)


@inline
def ftrl_step(s: FtrlSignals) -> None:
    settings = FtrlSettings(s.rate.read(0), s.threshold.read(0), s.offset.read(0))
    old = FtrlState(s.accumulator, s.root, s.linear, s.weight)
    new = FtrlState(s.next_accumulator, s.next_root, s.next_linear, s.next_weight)
    for i in s.gradient.spans(0, 1):
        ftrl(s.gradient.read(i), settings, old, new, i)


DEFINITIONS = {
    "cmul3": Definition(Cmul3Signals, cmul3_step),
    "sqrt": Definition(SqrtSignals, sqrt_step),
    "div": Definition(DivSignals, div_step),
    "ftrl": Definition(FtrlSignals, ftrl_step),
}
