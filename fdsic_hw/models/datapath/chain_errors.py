"""What waits for an update of `mbnn-chain`, bit for bit: three errors, and the directions."""

from typing import NamedTuple

from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.clamp import at_least, at_limit, at_most
from fdsic_hw.fixed.cmul3 import cmul3
from fdsic_hw.fixed.signal import ComplexSignal, Signal
from fdsic_hw.fixed.value import Complex, conj
from fdsic_hw.fixed.word import select, single
from fdsic_hw.models.datapath.live_octaves import digit, limited, shared_octave, whole, within
from fdsic_hw.models.datapath.pnlms import barrel_shift
from fdsic_hw.models.datapath.rings import enter, slot
from fdsic_hw.models.datapath.signals import MbnnChainSignals as Signals
from fdsic_hw.models.datapath.streaming import push
from fdsic_hw.spec.blocks.mbnn_chain import (
    CLEARING_SIZE,
    DIRECTION_LIMIT,
    HOLD,
    LEAST_SIZE,
    OTHERS_GROUP,
    TAIL_OCTAVES,
    TAPS_GROUP,
)
from fdsic_hw.spec.blocks.mbnn_live import LOWEST_OCTAVE, RESTART, SILENT_OCTAVE, TRUST_FRAC


class RoundedError(NamedTuple):
    """digits 2^(exponent + LOWEST_OCTAVE)."""

    digits: Complex  # each part is -1, 0 or 1
    exponent: int


class Sizes(NamedTuple):
    """The exponents of the three errors, once they are slowed."""

    tap: int
    tx: int
    rx: int


@inline
def heed(s: Signals) -> int:
    """1 unless tx is silent, or a saturated rx can still be in the whitened error."""
    word = s.hold.zero().code
    hold = select(at_limit(s.rx, 0), HOLD, at_least(single(s.hold.read(0).code) - 1, 0))
    s.hold.write(0, whole(word, hold))
    heeded = select(shared_octave(s.tx.read(0)) < SILENT_OCTAVE, 0, select(hold == 0, 1, 0))
    return single(s.heeded.write(0, whole(word, heeded)).code)


@inline
def rounded(error: Complex, heeded: int) -> RoundedError:
    octave, word = shared_octave(error), error.re.code
    re, im = digit(error.re, octave) * heeded, digit(error.im, octave) * heeded
    return RoundedError(Complex(whole(word, re), whole(word, im)), octave - LOWEST_OCTAVE)


@inline
def whitened(s: Signals, line: ComplexSignal, half_line: ComplexSignal, newest: Complex) -> Complex:
    """Moves both filters' lines on."""
    half = _filtered(s.whitening, 0, line, newest)
    line.delay(0, 2)
    line.write(0, newest)
    tail = _filtered(s.whitening, 2, half_line, half_line.zero())
    half_line.delay(0, 2)
    return barrel_shift(half_line.write(0, half) + tail, s.boost.read(0), 0)


@inline
def _filtered(taps: Signal, first: int, line: ComplexSignal, newest: Complex) -> Complex:
    return newest - line.read(0) * taps.read(first) + line.read(1) * taps.read(first + 1)


@inline
def sent_backwards(s: Signals, residual: RoundedError) -> Complex:
    """The residual as the transmitter's output sees it. The newest meets the latest tap."""
    (first, stop), word = s.sensed, residual.digits.re.code
    push(s.trail, residual.digits)
    s.trail_exponent.delay(0, s.trail.size)
    s.trail_exponent.write(0, whole(word, residual.exponent))
    total = s.backward.zero()
    for i in range(s.trail.size):
        weight = s.backward.write(stop - first - 1 - i, s.weight.read(stop - 1 - i))
        turned = cmul3(s.trail.read(i), conj(weight))
        total = total.accumulate(barrel_shift(turned, s.trail_exponent.read(i), -LOWEST_OCTAVE))
    return total


@inline
def slowed(s: Signals, tap: int, tx: int, rx: int) -> Sizes:
    """The others keep up with the taps: a change of the channel may be theirs too."""
    pace = single(s.pace.read(TAPS_GROUP).code) >> TRUST_FRAC
    tap -= _slowing(single(s.level.read(TAPS_GROUP).code), pace)
    level = single(s.level.read(OTHERS_GROUP).code)
    slowing = _slowing(level, at_least(single(s.pace.read(OTHERS_GROUP).code) >> TRUST_FRAC, pace))
    tx, rx = (
        at_most(tx - slowing, level + TAIL_OCTAVES),
        at_most(rx - slowing, level + TAIL_OCTAVES),
    )
    clearing = s.harm.read(0).code >= RESTART
    return Sizes(_queued(tap, clearing), _queued(tx, clearing), _queued(rx, clearing))


@inline
def _slowing(level: int, pace: int) -> int:
    return at_least(level + LOWEST_OCTAVE - pace, 0)


@inline
def _queued(size: int, clearing: bool) -> int:
    return select(clearing, CLEARING_SIZE, at_least(size, LEAST_SIZE))


@inline
def queue_error(ring: ComplexSignal, sizes: Signal, head: int, digits: Complex, size: int) -> None:
    enter(ring, head, digits)
    sizes.write(slot(head, 0, ring.size), whole(digits.re.code, size))


@inline
def queue_directions(s: Signals, head: int, sent: Complex) -> None:
    """Each is a slope of the estimate, or a factor of one. All but the taps' are halved."""
    enter(s.pending, head, limited(whitened(s, s.recent, s.recent_half, sent), DIRECTION_LIMIT))
    enter(s.fed_pending, head, limited(conj(s.tx.read(0)).shifted(-1), DIRECTION_LIMIT))
    length = s.fed_pending.size
    for k in range(s.curves):
        basis = within(s.basis.read(k).shifted(-1), DIRECTION_LIMIT)
        s.basis_pending.write(k * length + slot(head, 0, length), basis)
    length = s.rx_digits.size
    for i in range(s.distortion.size):
        term = limited(s.term.read(i).shifted(-1), DIRECTION_LIMIT)
        s.term_pending.write(i * length + slot(head, 0, length), term)
