"""The estimate of `mbnn-chain`, bit for bit: the transmitter, the echo, and the receiver.

A signal of a part that is left out has no words, and is never reached.
"""

from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.clamp import at_most
from fdsic_hw.fixed.cmul3 import cmul3
from fdsic_hw.fixed.value import Complex, Real, abs2, conj
from fdsic_hw.models.datapath.pnlms import barrel_shift
from fdsic_hw.models.datapath.rings import earlier, enter
from fdsic_hw.models.datapath.signals import MbnnChainSignals as Signals
from fdsic_hw.models.datapath.streaming import push
from fdsic_hw.spec.blocks.mbnn_chain import SCALE_BIAS


@inline
def transmit(s: Signals) -> Complex:
    push(s.fed, s.tx.read(0))
    image = s.mixed.zero()
    for j in range(s.image.size):
        weight = s.mixer.write(j, s.image.read(j))
        image = image.accumulate(cmul3(weight, conj(s.fed.read(j))))
    sent = s.mixed.write(0, s.fed.read(s.lead) + s.leak.read(0) + image)
    if s.curves > 0:
        sent = cmul3(amplify(s, sent), sent)
    return s.amplified.write(0, sent)


@inline
def amplify(s: Signals, mixed: Complex) -> Complex:
    """The amplifier's gain at this envelope."""
    envelope = s.envelope.write(0, _lesser(abs2(mixed), s.crest.read(0)))
    bent, before, last = s.amplifier.zero(), s.basis.one(), s.basis.one()
    for k in range(s.curves):
        above = (envelope - s.centre.read(k)) * last
        if k > 0:
            above = above - s.coupling.read(k - 1) * before
        scaled = Real(above.code << s.scale.read(k).code, above.frac).shifted(-SCALE_BIAS)
        before, last = last, s.basis.write(k, scaled)
        bent = bent.accumulate(s.bend.write(k, s.curve.read(k)) * last)
    mean = Complex(s.backoff.one() - s.backoff.read(0), s.backoff.zero())
    return s.amplifier.write(0, mean + bent)


@inline
def _lesser(a: Real, b: Real) -> Real:
    frac = max(a.frac, b.frac)
    return Real(at_most(a.code << (frac - a.frac), b.code << (frac - b.frac)), frac)


@inline
def reflect(s: Signals, head: int, sent: Complex) -> Complex:
    """The echo, exact."""
    push(s.sent, sent)  # as one line: the head of each further cluster is written below
    for c in range(1, s.distant + 1):
        first, delay = s.starts[c]
        s.sent.write(first, earlier(s.past, head, delay))
    if s.distant > 0:
        enter(s.past, head, sent)

    total = s.weight.zero()
    for i in s.weight.spans(0, s.weight.size):
        weight = s.coefficient.write(i, s.weight.read(i))
        total = total.accumulate(cmul3(weight, s.sent.read(i)))
    return barrel_shift(total, s.headroom.read(0), 0)


@inline
def receive(s: Signals, echo: Complex) -> Complex:
    """The estimate, before it is rounded."""
    estimate = echo + s.offset.read(0)
    if s.distortion.size > 0:
        heard = s.heard.write(0, echo)
        excess = s.excess.write(0, abs2(heard) - s.middle.read(0))
        s.term.write(0, heard * excess)
        s.term.write(1, conj(heard))
        for i in range(s.distortion.size):
            estimate = estimate + cmul3(s.flaw.write(i, s.distortion.read(i)), s.term.read(i))
    return estimate
