"""The estimate of `mbnn-chain`, bit for bit: the transmitters, the echo, and the receivers.

t is the number of a transmitter, and r that of a receiver. A signal of a part that is left out has
no words, and is never reached.
"""

from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.clamp import at_most
from fdsic_hw.fixed.cmul3 import cmul3
from fdsic_hw.fixed.value import Complex, Real, abs2, conj
from fdsic_hw.models.datapath.pnlms import barrel_shift
from fdsic_hw.models.datapath.rings import slot
from fdsic_hw.models.datapath.signals import MbnnChainSignals as Signals
from fdsic_hw.spec.blocks.mbnn_chain import SCALE_BIAS


@inline
def transmit(s: Signals, t: int) -> Complex:
    first = t * s.image_taps
    s.fed.delay(first, s.image_taps)
    s.fed.write(first, s.tx.read(t))
    image = s.mixed.zero()
    for j in range(first, first + s.image_taps):
        weight = s.mixer.write(j, s.image.read(j))
        image = image.accumulate(cmul3(weight, conj(s.fed.read(j))))
    sent = s.mixed.write(t, s.fed.read(first + s.lead) + s.leak.read(t) + image)
    if s.curves > 0:
        sent = cmul3(amplify(s, t, sent), sent)
    return s.amplified.write(t, sent)


@inline
def amplify(s: Signals, t: int, mixed: Complex) -> Complex:
    """The amplifier's gain at this envelope."""
    envelope = s.envelope.write(t, _lesser(abs2(mixed), s.crest.read(t)))
    bent, before, last = s.amplifier.zero(), s.basis.one(), s.basis.one()
    first = t * s.curves
    for k in range(first, first + s.curves):
        above = (envelope - s.centre.read(k)) * last
        if k > first:
            above = above - s.coupling.read(k - t - 1) * before  # order 3 has none
        scaled = Real(above.code << s.scale.read(k).code, above.frac).shifted(-SCALE_BIAS)
        before, last = last, s.basis.write(k, scaled)
        bent = bent.accumulate(s.bend.write(k, s.curve.read(k)) * last)
    mean = Complex(s.backoff.one() - s.backoff.read(t), s.backoff.zero())
    return s.amplifier.write(t, mean + bent)


@inline
def _lesser(a: Real, b: Real) -> Real:
    frac = max(a.frac, b.frac)
    return Real(at_most(a.code << (frac - a.frac), b.code << (frac - b.frac)), frac)


@inline
def spread(s: Signals, t: int, head: int, sent: Complex) -> None:
    """What a transmitter has sent moves on along its taps."""
    line = t * s.pair_taps
    s.sent.delay(line, s.pair_taps)  # as one line: each cluster's head is written below
    s.sent.write(line, sent)
    for c in range(1, s.distant + 1):
        first, delay = s.starts[c]
        s.sent.write(line + first, s.past.read(slot(t, s.rings.past, head - delay)))
    if s.distant > 0:
        s.past.write(slot(t, s.rings.past, head), sent)


@inline
def reflect(s: Signals, r: int) -> Complex:
    """The echo of all the transmitters, exact."""
    total, first = s.weight.zero(), r * s.sent.size
    for i in s.weight.spans(0, s.sent.size):
        weight = s.coefficient.write(first + i, s.weight.read(first + i))
        total = total.accumulate(cmul3(weight, s.sent.read(i)))
    return barrel_shift(total, s.headroom.read(0), 0)


@inline
def receive(s: Signals, r: int, echo: Complex) -> Complex:
    """The estimate, before it is rounded."""
    estimate, first = echo + s.offset.read(r), r * s.terms
    if s.terms > 0:
        heard = s.heard.write(r, echo)
        excess = s.excess.write(r, abs2(heard) - s.middle.read(r))
        s.term.write(first, heard * excess)
        s.term.write(first + 1, conj(heard))
        for i in range(first, first + s.terms):
            estimate = estimate + cmul3(s.flaw.write(i, s.distortion.read(i)), s.term.read(i))
    return estimate
