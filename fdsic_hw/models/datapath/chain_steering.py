"""How `mbnn-chain` steers its two paces, and when it starts anew, bit for bit."""

from fdsic_hw.base.compiling.jit import called, inline
from fdsic_hw.fixed.clamp import at_least, at_most
from fdsic_hw.fixed.octave import octave
from fdsic_hw.fixed.signal import ComplexSignal
from fdsic_hw.fixed.value import Complex, Real
from fdsic_hw.fixed.word import like, select, single
from fdsic_hw.models.datapath.live_octaves import differs, fell, shared_octave, whole
from fdsic_hw.models.datapath.signals import MbnnChainSignals as Signals
from fdsic_hw.spec.blocks.mbnn_chain import (
    FEWEST_VOTERS,
    FLOOR_BIAS,
    OTHERS_BIAS,
    OTHERS_GROUP,
    OTHERS_RANGE,
    PACE_ABOVE,
    TAPS_BIAS,
    TAPS_GROUP,
    TAPS_RANGE,
    WILD_OCTAVE,
)
from fdsic_hw.spec.blocks.mbnn_live import (
    BLOCK_SAMPLES,
    HIGHEST_OCTAVE,
    LOUD_MEMORY,
    LOWEST_OCTAVE,
    RESTART,
    TRUST_FRAC,
)


@inline
def listen(s: Signals, group: int, exponent: int) -> None:
    """As the level rises an error is slowed further, so a far end that starts does little harm."""
    loud = s.loud.read(group)
    size = Real(like(loud.code, 1) << exponent, -LOWEST_OCTAVE)
    level = octave(loud, LOWEST_OCTAVE, HIGHEST_OCTAVE) - LOWEST_OCTAVE
    s.level.write(group, whole(loud.code, level))
    s.loud.write(group, loud - loud.shifted(-LOUD_MEMORY) + size.shifted(-LOUD_MEMORY))


@inline
def vote(s: Signals) -> None:
    """At the end of a block. Each part of a weight that has turned round since the block before
    speaks for a slower pace."""
    turn = (single(s.turn.read(0).code) + 1) % BLOCK_SAMPLES
    s.turn.write(0, whole(s.turn.zero().code, turn))
    if turn == 0:
        taps, mark, heading = s.weight.size, s.mark, s.heading
        _nudge(s, TAPS_GROUP, _surplus(s.weight, mark, heading, 0), taps, TAPS_RANGE, TAPS_BIAS)
        curve, offset = taps + s.image.size, taps + s.image.size + s.curves
        surplus = _surplus(s.image, mark, heading, taps) + _surplus(s.curve, mark, heading, curve)
        surplus += _surplus(s.offset, mark, heading, offset)
        surplus += _surplus(s.distortion, mark, heading, offset + 1)
        _nudge(s, OTHERS_GROUP, surplus, mark.size - taps, OTHERS_RANGE, OTHERS_BIAS)


@called
def _surplus(
    weights: ComplexSignal, mark: ComplexSignal, heading: ComplexSignal, first: int
) -> int:
    """The parts that have turned, less half of all."""
    turned = 0
    for i in range(weights.size):
        before, went = mark.read(first + i), heading.read(first + i)
        now = mark.write(first + i, weights.read(i))
        goes = heading.write(first + i, Complex(fell(before.re, now.re), fell(before.im, now.im)))
        turned = turned + differs(went.re, goes.re) + differs(went.im, goes.im)
    return turned - weights.size


@inline
def _nudge(s: Signals, group: int, surplus: int, voters: int, most: int, bias: int) -> None:
    pace = s.pace.read(group)
    wanted = single(pace.code) - bias - surplus * (most // max(voters, FEWEST_VOTERS))
    fastest = single(s.level.read(group).code) + LOWEST_OCTAVE + PACE_ABOVE
    slowest = single(s.floor.read(group).code) - FLOOR_BIAS
    held = at_least(at_most(wanted, fastest << TRUST_FRAC), slowest << TRUST_FRAC)
    s.pace.write(group, Real(like(pace.code, held), TRUST_FRAC))


@inline
def guard(s: Signals, estimate: Complex, residual: Complex) -> None:
    """`harm` counts up while the estimate is large and wrong, and down otherwise. No far end makes
    the estimate large. Once `harm` reaches RESTART it runs on until it wraps."""
    harm = s.harm.read(0).code
    wild = select(shared_octave(estimate) < WILD_OCTAVE, -1, 1)
    wild = select(shared_octave(residual) < WILD_OCTAVE, -1, wild)
    moved = single(harm) + select(harm >= RESTART, 1, wild)
    s.harm.write(0, whole(harm, at_least(moved, 0) % (2 * RESTART)))
