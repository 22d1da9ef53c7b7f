"""One sample after another of `mbnn-chain`, in floating point. t is the number of a transmitter,
and r that of a receiver."""

from functools import partial

from fdsic_hw.base.arrays import Samples
from fdsic_hw.base.compiling.jit import inline, kernel
from fdsic_hw.base.compiling.reference import by_reference
from fdsic_hw.models.golden.chain_learning import (
    guard,
    listen,
    size_for_others,
    size_for_taps,
    turned_of_transmitters,
    update_receiver,
    update_taps,
    update_transmitter,
    vote,
)
from fdsic_hw.models.golden.chain_octaves import (
    POWERS,
    earlier,
    enter,
    larger_part,
    push,
    rounded,
    scaled,
)
from fdsic_hw.models.golden.chain_state import ChainRule, ChainState
from fdsic_hw.models.golden.live_stream import limited
from fdsic_hw.spec.blocks.mbnn_chain import (
    CLEARING_SIZE,
    DIRECTION_LIMIT,
    HOLD,
)
from fdsic_hw.spec.blocks.mbnn_live import (
    BLOCK_SAMPLES,
    SILENT_OCTAVE,
)


@partial(kernel, allocates=False)
def run(
    tx: Samples, rx: Samples, estimates: Samples, state: ChainState, told: ChainRule, adapt: bool
) -> None:
    """The three signals have a column for each antenna."""
    s, rule = by_reference(state), by_reference(told)
    for n in range(len(rx)):
        head, wildest = int(s.head[0]), 0.0
        s.hold[0] = HOLD if _peak(rx[n]) >= rule.rx_limit else max(s.hold[0] - 1, 0)
        heeded = s.hold[0] == 0 and _peak(tx[n]) >= 2.0**SILENT_OCTAVE
        for t in range(tx.shape[1]):
            s.amplified[t] = _transmit(s, rule, t, tx[n, t])
            _move_taps(s, rule, t, head)
        for r in range(rx.shape[1]):
            estimates[n, r] = estimate = _receive(s, rule, r, _reflect(s, rule, r))
            wildest = max(wildest, min(larger_part(estimate), larger_part(rx[n, r] - estimate)))
            plain = rounded(rx[n, r] - estimate, heeded)
            push(s.trail[r], plain.digits)
            push(s.trail_exponent[r], plain.exponent)

        listens = adapt and heeded
        s.turn[0] = (s.turn[0] + listens) % BLOCK_SAMPLES
        votes = listens and s.turn[0] == 0
        turned = turned_of_transmitters(s, rule) if votes else 0
        for t in range(tx.shape[1]):
            digits, size = _sent_backwards(s, rule, t)
            if adapt:
                update_transmitter(s, rule, t, head)
            enter(s.tx_digits[t], head, digits)
            enter(s.tx_size[t], head, size)
            _queue_directions(s, rule, t, head)

        for r in range(rx.shape[1]):
            whitened = _whitened(rule, s.error[r], s.error_half[r], rx[n, r] - estimates[n, r])
            tap, exponent = rounded(whitened, heeded), s.trail_exponent[r, 0]
            sizes = size_for_taps(s, r, tap.exponent), size_for_others(s, r, exponent)
            if votes:
                vote(s, rule, r, turned)
            if listens:
                listen(s, r, tap.exponent, exponent)
            if adapt:
                update_taps(s, rule, r, head)
                update_receiver(s, rule, r, head)
            _queue_errors(s, r, head, tap.digits, sizes)
        if adapt:
            guard(s, wildest)
        s.head[0] = (head + 1) & (rule.heads - 1)


@inline
def _peak(antennas: Samples) -> float:
    peak = larger_part(antennas[0])
    for i in range(1, len(antennas)):
        peak = max(peak, larger_part(antennas[i]))
    return peak


@inline
def _transmit(s: ChainState, rule: ChainRule, t: int, x: complex) -> complex:
    push(s.fed[t], x)
    z = s.fed[t, rule.lead] + s.leak[t]
    for j in range(s.image.shape[1]):
        z += s.image[t, j] * s.fed[t, j].conjugate()
    envelope = min(z.real**2 + z.imag**2, rule.crest[t])
    gain, before, last = complex(rule.mean_gain[t]), 0.0, 1.0
    for k in range(s.curve.shape[1]):
        above = (envelope - rule.centre[t, k]) * last - rule.coupling[t, k] * before
        before, last = last, above * rule.scale[t, k]
        s.basis[t, k] = last
        gain += scaled(s.curve[t, k], last)
    return complex(gain * z)


@inline
def _move_taps(s: ChainState, rule: ChainRule, t: int, head: int) -> None:
    """What was sent moves on along them, and so do their directions."""
    push(s.sent[t], s.amplified[t])
    for c in range(1, len(rule.firsts)):
        s.sent[t, rule.firsts[c]] = earlier(s.past[t], head, rule.gaps[c])
    if s.past.size:
        enter(s.past[t], head, s.amplified[t])
    push(s.direction[t], 0j)
    for c in range(len(rule.firsts)):
        s.direction[t, rule.firsts[c]] = earlier(s.pending[t], head, rule.lag + rule.gaps[c])


@inline
def _reflect(s: ChainState, rule: ChainRule, r: int) -> complex:
    echo, taps = 0j, s.sent.shape[1]
    for t in range(len(s.sent)):
        weights = s.weight[r, t * taps :]
        for i in range(taps):
            echo += weights[i] * s.sent[t, i]
    return scaled(echo, rule.headroom)


@inline
def _receive(s: ChainState, rule: ChainRule, r: int, echo: complex) -> complex:
    estimate = echo + s.offset[r, 0]
    if s.distortion.size:
        s.term[r, 0] = scaled(echo, echo.real**2 + echo.imag**2 - rule.middle[r])
        s.term[r, 1] = echo.conjugate()
        estimate += s.distortion[r, 0] * s.term[r, 0] + s.distortion[r, 1] * s.term[r, 1]
    return complex(estimate)


@inline
def _whitened(rule: ChainRule, line: Samples, half_line: Samples, newest: complex) -> complex:
    w = rule.whitening
    half = newest - scaled(line[0], w[0]) + scaled(line[1], w[1])
    whole = half - scaled(half_line[0], w[2]) + scaled(half_line[1], w[3])
    line[0], line[1], half_line[0], half_line[1] = newest, line[0], half, half_line[0]
    return scaled(whole, rule.boost)


@inline
def _sent_backwards(s: ChainState, rule: ChainRule, t: int) -> tuple[complex, int]:
    """The digits and the size of the largest error that a receiver sends to this transmitter."""
    digits, largest, last = 0j, CLEARING_SIZE - 1, t * s.sent.shape[1] + rule.last_sensed
    for r in range(len(s.trail)):
        total = 0j
        for i in range(s.trail.shape[1]):
            error = scaled(s.trail[r, i], POWERS[s.trail_exponent[r, i]])
            total += error * s.weight[r, last - i].conjugate()
        back = rounded(total, True)
        size = size_for_others(s, r, back.exponent)
        if size > largest:
            digits, largest = back.digits, size
    return digits, largest


@inline
def _queue_directions(s: ChainState, rule: ChainRule, t: int, head: int) -> None:
    whitened = _whitened(rule, s.recent[t], s.recent_half[t], s.amplified[t])
    enter(s.pending[t], head, limited(whitened, DIRECTION_LIMIT))
    enter(s.fed_pending[t], head, limited(scaled(s.fed[t, 0].conjugate(), 0.5), DIRECTION_LIMIT))
    for k in range(s.curve.shape[1]):
        basis = min(max(s.basis[t, k] / 2, -DIRECTION_LIMIT), DIRECTION_LIMIT)
        enter(s.basis_pending[t, k], head, basis)


@inline
def _queue_errors(s: ChainState, r: int, head: int, tap: complex, sizes: tuple[int, int]) -> None:
    """With the directions of the receiver's distortion."""
    enter(s.tap_digits[r], head, tap)
    enter(s.tap_size[r], head, sizes[0])
    enter(s.rx_digits[r], head, s.trail[r, 0])
    enter(s.rx_size[r], head, sizes[1])
    for i in range(s.term.shape[1]):
        enter(s.term_pending[r, i], head, limited(scaled(s.term[r, i], 0.5), DIRECTION_LIMIT))
