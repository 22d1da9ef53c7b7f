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
from fdsic_hw.models.datapath.rings import slot
from fdsic_hw.models.datapath.signals import MbnnChainSignals as Signals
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


class SlowedError(NamedTuple):
    """As it is queued."""

    digits: Complex
    size: int  # its exponent, once it is slowed


@inline
def heed(s: Signals) -> int:
    """1 unless every tx is silent, or a saturated rx can still be in the whitened error."""
    word, hold, sends = s.hold.zero().code, at_least(single(s.hold.read(0).code) - 1, 0), 0
    for r in range(s.rx.size):
        hold = select(at_limit(s.rx, r), HOLD, hold)
    for t in range(s.tx.size):
        sends = select(shared_octave(s.tx.read(t)) < SILENT_OCTAVE, sends, 1)
    s.hold.write(0, whole(word, hold))
    return single(s.heeded.write(0, whole(word, select(hold == 0, sends, 0))).code)


@inline
def rounded(error: Complex, heeded: int) -> RoundedError:
    octave, word = shared_octave(error), error.re.code
    re, im = digit(error.re, octave) * heeded, digit(error.im, octave) * heeded
    return RoundedError(Complex(whole(word, re), whole(word, im)), octave - LOWEST_OCTAVE)


@inline
def whitened(
    s: Signals, line: ComplexSignal, half_line: ComplexSignal, antenna: int, newest: Complex
) -> Complex:
    """Moves both filters' lines on."""
    at = 2 * antenna
    half = _filtered(s.whitening, 0, line, at, newest)
    line.delay(at, 2)
    line.write(at, newest)
    tail = _filtered(s.whitening, 2, half_line, at, half_line.zero())
    half_line.delay(at, 2)
    return barrel_shift(half_line.write(at, half) + tail, s.boost.read(0), 0)


@inline
def _filtered(taps: Signal, first: int, line: ComplexSignal, at: int, newest: Complex) -> Complex:
    return newest - line.read(at) * taps.read(first) + line.read(at + 1) * taps.read(first + 1)


@inline
def leave_trail(s: Signals, r: int, residual: RoundedError) -> None:
    length = s.sensed[1] - s.sensed[0]
    s.trail.delay(r * length, length)
    s.trail.write(r * length, residual.digits)
    s.trail_exponent.delay(r * length, length)
    s.trail_exponent.write(r * length, whole(residual.digits.re.code, residual.exponent))


@inline
def newest_of_trail(s: Signals, r: int) -> RoundedError:
    at = r * (s.sensed[1] - s.sensed[0])
    return RoundedError(s.trail.read(at), single(s.trail_exponent.read(at).code))


@inline
def loudest(s: Signals, t: int) -> SlowedError:
    """Of the errors that the receivers send back to a transmitter; the first, if some are equal.
    Among powers of two, the largest is about the sum."""
    word, re, im, size = s.trail.zero().re.code, 0, 0, CLEARING_SIZE - 1
    for r in range(s.rx.size):
        error = slowed_for_others(s, r, rounded(_sent_backwards(s, r, t), 1))
        louder = error.size > size
        re = select(louder, single(error.digits.re.code), re)
        im = select(louder, single(error.digits.im.code), im)
        size = select(louder, error.size, size)
    return SlowedError(Complex(whole(word, re), whole(word, im)), size)


@inline
def _sent_backwards(s: Signals, r: int, t: int) -> Complex:
    """A residual as a transmitter's output sees it. The newest meets the latest tap."""
    (first, stop), pair = s.sensed, r * s.tx.size + t
    length, total = stop - first, s.backward.zero()
    for i in range(length):
        tap, age = s.weight.read(pair * s.pair_taps + stop - 1 - i), r * length + i
        turned = cmul3(s.trail.read(age), conj(s.backward.write((pair + 1) * length - 1 - i, tap)))
        total = total.accumulate(barrel_shift(turned, s.trail_exponent.read(age), -LOWEST_OCTAVE))
    return total


@inline
def slowed_for_taps(s: Signals, r: int, error: RoundedError) -> SlowedError:
    level = single(s.level.read(2 * r + TAPS_GROUP).code)
    return _queued(s, error, error.exponent - _slowing(level, _pace(s, 2 * r + TAPS_GROUP)))


@inline
def slowed_for_others(s: Signals, r: int, error: RoundedError) -> SlowedError:
    """They keep up with the taps: a change of the channel may be theirs too."""
    level = single(s.level.read(2 * r + OTHERS_GROUP).code)
    pace = at_least(_pace(s, 2 * r + OTHERS_GROUP), _pace(s, 2 * r + TAPS_GROUP))
    return _queued(s, error, at_most(error.exponent - _slowing(level, pace), level + TAIL_OCTAVES))


@inline
def _pace(s: Signals, group: int) -> int:
    return single(s.pace.read(group).code) >> TRUST_FRAC


@inline
def _slowing(level: int, pace: int) -> int:
    return at_least(level + LOWEST_OCTAVE - pace, 0)


@inline
def _queued(s: Signals, error: RoundedError, size: int) -> SlowedError:
    clearing = s.harm.read(0).code >= RESTART
    return SlowedError(error.digits, select(clearing, CLEARING_SIZE, at_least(size, LEAST_SIZE)))


@inline
def queue_error(ring: ComplexSignal, sizes: Signal, at: int, error: SlowedError) -> None:
    ring.write(at, error.digits)
    sizes.write(at, whole(error.digits.re.code, error.size))


@inline
def queue_directions(s: Signals, t: int, head: int) -> None:
    """Each is a slope of the estimate, or a factor of one. All but the taps' are halved."""
    sent, length = whitened(s, s.recent, s.recent_half, t, s.amplified.read(t)), s.rings.tx_pending
    s.pending.write(slot(t, s.rings.pending, head), limited(sent, DIRECTION_LIMIT))
    image = limited(conj(s.tx.read(t)).shifted(-1), DIRECTION_LIMIT)
    s.fed_pending.write(slot(t, length, head), image)
    for k in range(t * s.curves, (t + 1) * s.curves):
        basis = within(s.basis.read(k).shifted(-1), DIRECTION_LIMIT)
        s.basis_pending.write(slot(k, length, head), basis)


@inline
def queue_terms(s: Signals, r: int, head: int) -> None:
    """The directions of a receiver's distortion, halved likewise."""
    for i in range(r * s.terms, (r + 1) * s.terms):
        term = limited(s.term.read(i).shifted(-1), DIRECTION_LIMIT)
        s.term_pending.write(slot(i, s.rings.errors, head), term)
