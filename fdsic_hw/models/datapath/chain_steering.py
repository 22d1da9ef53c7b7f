"""How `mbnn-chain` steers the two paces of each receiver, and when it starts anew, bit for bit."""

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
def take_turn(s: Signals) -> None:
    s.turn.write(0, whole(s.turn.zero().code, (single(s.turn.read(0).code) + 1) % BLOCK_SAMPLES))


@inline
def transmitter_surplus(s: Signals, t: int) -> int:
    marks = s.mark, s.heading
    image = _surplus(s.image, t * s.image_taps, s.image_taps, marks, s.gains.image)
    return image + _surplus(s.curve, t * s.curves, s.curves, marks, s.gains.curve)


@inline
def vote(s: Signals, r: int, of_transmitters: int) -> None:
    """At the end of a block. Each part of a weight that has turned round since the block before
    speaks for a slower pace. The transmitters vote at every receiver."""
    taps, marks = s.sent.size, (s.mark, s.heading)
    surplus = _surplus(s.weight, r * taps, taps, marks, 0)
    _nudge(s, 2 * r + TAPS_GROUP, surplus, taps, TAPS_RANGE, TAPS_BIAS)
    surplus = of_transmitters + _surplus(s.offset, r, 1, marks, s.gains.offset)
    surplus += _surplus(s.distortion, r * s.terms, s.terms, marks, s.gains.distortion)
    voters = s.image.size + s.curve.size + 1 + s.terms
    _nudge(s, 2 * r + OTHERS_GROUP, surplus, voters, OTHERS_RANGE, OTHERS_BIAS)


@called
def _surplus(
    weights: ComplexSignal,
    first: int,
    count: int,
    marks: tuple[ComplexSignal, ComplexSignal],
    place: int,
) -> int:
    """Of some weights, the parts that have turned, less half of all. The marks and the headings of
    their signal begin at `place`."""
    (mark, heading), turned = marks, 0
    for i in range(first, first + count):
        before, went = mark.read(place + i), heading.read(place + i)
        now = mark.write(place + i, weights.read(i))
        goes = heading.write(place + i, Complex(fell(before.re, now.re), fell(before.im, now.im)))
        turned = turned + differs(went.re, goes.re) + differs(went.im, goes.im)
    return turned - count


@inline
def _nudge(s: Signals, group: int, surplus: int, voters: int, most: int, bias: int) -> None:
    pace = s.pace.read(group)
    wanted = single(pace.code) - bias - surplus * (most // max(voters, FEWEST_VOTERS))
    fastest = single(s.level.read(group).code) + LOWEST_OCTAVE + PACE_ABOVE
    slowest = single(s.floor.read(group).code) - FLOOR_BIAS
    held = at_least(at_most(wanted, fastest << TRUST_FRAC), slowest << TRUST_FRAC)
    s.pace.write(group, Real(like(pace.code, held), TRUST_FRAC))


@inline
def guard(s: Signals) -> None:
    """`harm` counts up while an estimate is large and wrong, and down otherwise. No far end makes
    an estimate large. Once `harm` reaches RESTART it runs on until it wraps."""
    harm, wild = s.harm.read(0).code, -1
    for r in range(s.rx.size):
        large = select(shared_octave(s.estimate.read(r)) < WILD_OCTAVE, wild, 1)
        wild = select(shared_octave(s.residual.read(r)) < WILD_OCTAVE, wild, large)
    moved = single(harm) + select(harm >= RESTART, 1, wild)
    s.harm.write(0, whole(harm, at_least(moved, 0) % (2 * RESTART)))
