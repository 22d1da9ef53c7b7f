"""How `mbnn-live` steers its step, bit for bit."""

from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.clamp import at_least, clamp
from fdsic_hw.fixed.octave import octave
from fdsic_hw.fixed.value import Complex, Real
from fdsic_hw.fixed.word import like, select, single
from fdsic_hw.models.datapath.live_octaves import differs, fell, whole
from fdsic_hw.models.datapath.signals import MbnnLiveSignals as Signals
from fdsic_hw.spec.blocks.mbnn_live import (
    BLOCK_SAMPLES,
    HIGHEST_OCTAVE,
    LEAST_SLOWING,
    LEAST_VOTERS,
    LOUD_MEMORY,
    LOWEST_LEVEL,
    LOWEST_OCTAVE,
    MOST_SLOWING,
    NUDGE_BIAS,
    NUDGE_RANGE,
    RESTART,
    TRUST_FRAC,
)


@inline
def guard(s: Signals, learning: bool) -> None:
    """`harm` counts up while the canceller adds more than it takes away, and down otherwise. Once
    it reaches RESTART it runs on, and holds the weights at zero until it wraps."""
    harm = s.harm.read(0).code
    restarting, worse = harm >= RESTART, s.worse.read(s.lag - 1).code == 1
    change = select(restarting, 1, select(learning, select(worse, 1, -1), 0))
    s.harm.write(0, whole(harm, at_least(single(harm) + change, 0) % (2 * RESTART)))
    if restarting:
        for i in range(s.weight.size):
            s.weight.write(i, s.weight.zero())
        s.image.write(0, s.image.zero())


@inline
def slowing(s: Signals) -> int:
    """By how many octaves to slow an update."""
    pace = s.level.read(0) + s.trust.read(0)
    return at_least(pace.code, 0) >> TRUST_FRAC


@inline
def steer(s: Signals, exponent: int, nudge: Real) -> None:
    """The step falls as the error's `exponent` grows, so a far end that starts to send slows it at
    once. Only the votes bring it back."""
    level, trust = s.level.read(0), s.trust.read(0)
    wanted = level + trust + nudge
    nudged = clamp(wanted.code, LEAST_SLOWING << TRUST_FRAC, MOST_SLOWING << TRUST_FRAC)
    steered = Real(nudged, TRUST_FRAC) - level
    s.trust.write(0, Real(select(nudge.code == 0, trust.code, steered.code), TRUST_FRAC))

    loud, size = s.loud.read(0), Real(like(exponent, 1) << exponent, -LOWEST_OCTAVE)
    s.level.write(0, whole(exponent, octave(loud, LOWEST_LEVEL, HIGHEST_OCTAVE)))
    s.loud.write(0, loud - loud.shifted(-LOUD_MEMORY) + size.shifted(-LOUD_MEMORY))


@inline
def vote(s: Signals) -> None:
    """At the end of a block, queue a nudge. Each part of a weight that has turned round since the
    block before speaks for a smaller step."""
    zero = s.nudge.zero().code
    turn = (single(s.turn.read(0).code) + 1) % BLOCK_SAMPLES
    s.turn.write(0, whole(zero, turn))
    if turn == 0:
        voters, turned, worth = s.mark.size, zero, NUDGE_RANGE // LEAST_VOTERS
        for i in range(voters):
            before, went = s.mark.read(i), s.heading.read(i)
            now = s.mark.write(i, s.weight.read(i))
            goes = s.heading.write(i, Complex(fell(before.re, now.re), fell(before.im, now.im)))
            turned = turned + differs(went.re, goes.re) + differs(went.im, goes.im)
        while worth * voters > NUDGE_RANGE:
            worth //= 2
        s.nudge.write(0, Real((turned - voters) * worth + NUDGE_BIAS, TRUST_FRAC))
