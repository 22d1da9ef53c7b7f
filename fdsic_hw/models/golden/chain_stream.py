"""One sample after another of `mbnn-chain`, in floating point.

The step's octaves and the error's three levels belong to the algorithm, so they are here too.
"""

import math
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Codes, Samples
from fdsic_hw.base.compiling.jit import inline, kernel
from fdsic_hw.models.golden.chain_state import ChainRule, ChainState
from fdsic_hw.models.golden.live_stream import limited, octave_of
from fdsic_hw.spec.blocks.mbnn_chain import (
    CLEARING_SIZE,
    DIRECTION_LIMIT,
    FEWEST_VOTERS,
    HOLD,
    LEAST_SIZE,
    OTHERS_BIAS,
    OTHERS_GROUP,
    OTHERS_RANGE,
    PACE_ABOVE,
    TAIL_OCTAVES,
    TAPS_BIAS,
    TAPS_GROUP,
    TAPS_RANGE,
    WILD_OCTAVE,
)
from fdsic_hw.spec.blocks.mbnn_live import (
    BLOCK_SAMPLES,
    CHANGE_BIAS,
    HIGHEST_OCTAVE,
    LOUD_MEMORY,
    LOWEST_OCTAVE,
    MOST_PLACES,
    RESTART,
    SILENT_OCTAVE,
    TRUST_FRAC,
)

_EXPONENTS = HIGHEST_OCTAVE - LOWEST_OCTAVE + 1
_POWERS = np.ldexp(1.0, np.arange(_EXPONENTS) + LOWEST_OCTAVE)
# What the shifter makes of a size plus a gain, from the least that they can add up to.
_FEWEST_PLACES = -48
_CHANGES = np.array(
    [(p >= 0) * 2.0 ** (min(p, MOST_PLACES) - CHANGE_BIAS) for p in range(_FEWEST_PLACES, 32)]
)


class _Error(NamedTuple):
    digits: complex
    exponent: int


@partial(kernel, allocates=False)
def run(
    tx: Samples, rx: Samples, estimates: Samples, s: ChainState, rule: ChainRule, adapt: bool
) -> None:
    for n in range(len(rx)):
        head = int(s.head[0])
        s.hold[0] = HOLD if _larger_part(rx[n]) >= rule.rx_limit else max(s.hold[0] - 1, 0)
        heeded = s.hold[0] == 0 and _larger_part(tx[n]) >= 2.0**SILENT_OCTAVE
        sent = _transmit(s, rule, tx[n])
        estimates[n] = estimate = _receive(s, rule, _reflect(s, rule, head, sent))
        residual = rx[n] - estimate

        tap = _rounded(_whitened(rule, s.error, s.error_half, residual), heeded)
        plain = _rounded(residual, heeded)
        back = _rounded(_sent_backwards(s, rule, plain), True)
        sizes = _sizes(s, tap.exponent, back.exponent, plain.exponent)

        _push(s.direction, 0j)
        for c in range(len(rule.firsts)):
            s.direction[rule.firsts[c]] = _earlier(s.pending, head, rule.lag + rule.gaps[c])
        if adapt:
            if heeded:
                _steer(s, rule, tap.exponent, plain.exponent)
            _guard(s, min(_larger_part(estimate), _larger_part(residual)))
            _update_taps(s, rule, head)
            _update_transmitter(s, rule, head)
            _update_receiver(s, rule, head)

        _queue(s.tap_digits, s.tap_size, head, tap.digits, sizes[0])
        _queue(s.tx_digits, s.tx_size, head, back.digits, sizes[1])
        _queue(s.rx_digits, s.rx_size, head, plain.digits, sizes[2])
        _queue_directions(s, rule, head, sent)
        s.head[0] = (head + 1) & (rule.heads - 1)


@inline
def _transmit(s: ChainState, rule: ChainRule, x: complex) -> complex:
    _push(s.fed, x)
    z = s.fed[rule.lead] + s.leak[0]
    for j in range(len(s.image)):
        z += s.image[j] * s.fed[j].conjugate()
    envelope = min(z.real**2 + z.imag**2, rule.crest)
    gain, before, last = complex(rule.mean_gain), 0.0, 1.0
    for k in range(len(s.curve)):
        above = ((envelope - rule.centre[k]) * last - rule.coupling[k] * before) * rule.scale[k]
        before, last, s.basis[k] = last, above, above
        gain += _scaled(s.curve[k], above)
    return complex(gain * z)


@inline
def _reflect(s: ChainState, rule: ChainRule, head: int, sent: complex) -> complex:
    _push(s.sent, sent)
    for c in range(1, len(rule.firsts)):
        s.sent[rule.firsts[c]] = _earlier(s.past, head, rule.gaps[c])
    if len(s.past):
        s.past[head & (len(s.past) - 1)] = sent
    echo = 0j
    for i in range(len(s.weight)):
        echo += s.weight[i] * s.sent[i]
    return _scaled(echo, rule.headroom)


@inline
def _receive(s: ChainState, rule: ChainRule, echo: complex) -> complex:
    estimate = echo + s.offset[0]
    if len(s.distortion):
        s.term[0] = _scaled(echo, echo.real**2 + echo.imag**2 - rule.middle)
        s.term[1] = echo.conjugate()
        estimate += s.distortion[0] * s.term[0] + s.distortion[1] * s.term[1]
    return complex(estimate)


@inline
def _whitened(rule: ChainRule, line: Samples, half_line: Samples, newest: complex) -> complex:
    w = rule.whitening
    half = newest - _scaled(line[0], w[0]) + _scaled(line[1], w[1])
    whole = half - _scaled(half_line[0], w[2]) + _scaled(half_line[1], w[3])
    line[0], line[1], half_line[0], half_line[1] = newest, line[0], half, half_line[0]
    return _scaled(whole, rule.boost)


@inline
def _sent_backwards(s: ChainState, rule: ChainRule, residual: _Error) -> complex:
    _push(s.trail, residual.digits)
    _push(s.trail_exponent, residual.exponent)
    total = 0j
    for i in range(len(s.trail)):
        error = _scaled(s.trail[i], _POWERS[s.trail_exponent[i]])
        total += error * s.weight[rule.last_sensed - i].conjugate()
    return total


@inline
def _sizes(s: ChainState, tap: int, back: int, plain: int) -> tuple[int, int, int]:
    if s.harm[0] >= RESTART:
        return CLEARING_SIZE, CLEARING_SIZE, CLEARING_SIZE
    taps, others = math.floor(s.pace[TAPS_GROUP]), math.floor(max(s.pace[0], s.pace[1]))
    slowing = max(s.level[OTHERS_GROUP] + LOWEST_OCTAVE - others, 0)
    most = s.level[OTHERS_GROUP] + TAIL_OCTAVES
    return (
        max(tap - max(s.level[TAPS_GROUP] + LOWEST_OCTAVE - taps, 0), LEAST_SIZE),
        max(min(back - slowing, most), LEAST_SIZE),
        max(min(plain - slowing, most), LEAST_SIZE),
    )


@inline
def _steer(s: ChainState, rule: ChainRule, tap: int, plain: int) -> None:
    s.turn[0] = (s.turn[0] + 1) % BLOCK_SAMPLES
    if s.turn[0] == 0:
        _vote(s, rule)
    for group, exponent in enumerate((tap, plain)):
        s.level[group] = exponent_of(s.loud[group])
        s.loud[group] += (_POWERS[exponent] - s.loud[group]) / 2**LOUD_MEMORY


@inline
def _vote(s: ChainState, rule: ChainRule) -> None:
    """Weights that go on as they went in the block before speak for a faster pace."""
    turned, voters = _turned(s, s.weight, 0), len(s.weight)
    _nudge(s, rule, TAPS_GROUP, TAPS_BIAS + _surplus(turned, voters, TAPS_RANGE))
    turned = voters = 0
    for weights in (s.image, s.curve, s.offset, s.distortion):
        turned += _turned(s, weights, len(s.weight) + voters)
        voters += len(weights)
    _nudge(s, rule, OTHERS_GROUP, OTHERS_BIAS + _surplus(turned, voters, OTHERS_RANGE))


@inline
def _turned(s: ChainState, weights: Samples, first: int) -> int:
    turned = 0
    for i in range(first, first + len(weights)):
        moved, s.mark[i] = weights[i - first] - s.mark[i], weights[i - first]
        for part, falling in enumerate((moved.real < 0, moved.imag < 0)):
            turned += s.heading[i, part] != falling
            s.heading[i, part] = falling
    return turned


@inline
def _surplus(turned: int, voters: int, most: int) -> int:
    return (turned - voters) * (most // max(voters, FEWEST_VOTERS))


@inline
def _nudge(s: ChainState, rule: ChainRule, group: int, steps: int) -> None:
    nudge = steps / 2**TRUST_FRAC
    fastest = s.level[group] + LOWEST_OCTAVE + PACE_ABOVE
    s.pace[group] = max(min(s.pace[group] - nudge, fastest), rule.floors[group])


@inline
def _guard(s: ChainState, lesser: float) -> None:
    rises = s.harm[0] >= RESTART or lesser >= 2.0**WILD_OCTAVE
    s.harm[0] = (s.harm[0] + 1) % (2 * RESTART) if rises else max(s.harm[0] - 1, 0)


@inline
def _update_taps(s: ChainState, rule: ChainRule, head: int) -> None:
    digits, size = _earlier(s.tap_digits, head, rule.lag), _earlier(s.tap_size, head, rule.lag)
    for i in range(len(s.weight)):
        moved = _moved(s.weight[i], digits * s.direction[i].conjugate(), size + rule.gain[i])
        s.weight[i] = limited(moved, rule.largest.weight)
    if size == CLEARING_SIZE:
        _clear(s.weight)


@inline
def _update_transmitter(s: ChainState, rule: ChainRule, head: int) -> None:
    digits, size = _earlier(s.tx_digits, head, rule.tx_lag), _earlier(s.tx_size, head, rule.tx_lag)
    first = len(s.weight)
    for j in range(len(s.image)):
        turned = digits * _earlier(s.fed_pending, head, rule.tx_reach + j).conjugate()
        moved = _moved(s.image[j], turned, size + rule.gain[first + j])
        s.image[j] = limited(moved, rule.largest.image)
    along = _rounded(digits * _earlier(s.fed_pending, head, rule.tx_reach + rule.lead), True)
    first, at = first + len(s.image), (head - rule.tx_reach) & (len(s.fed_pending) - 1)
    for k in range(len(s.curve)):
        places = size + along.exponent + LOWEST_OCTAVE + rule.gain[first + k]
        moved = _moved(s.curve[k], _scaled(along.digits, s.basis_pending[k, at]), places)
        s.curve[k] = limited(_wrapped(moved, rule.curve_span), rule.largest.curve)
    if size == CLEARING_SIZE:
        _clear(s.image)
        _clear(s.curve)


@inline
def _update_receiver(s: ChainState, rule: ChainRule, head: int) -> None:
    at, first = (head - rule.lag) & (len(s.rx_size) - 1), len(s.mark) - len(s.distortion)
    digits, size = s.rx_digits[at], s.rx_size[at]
    s.offset[0] = _moved(s.offset[0], digits, size + rule.gain[first - 1])
    for i in range(len(s.distortion)):
        turned = digits * s.term_pending[i, at].conjugate()
        moved = _moved(s.distortion[i], turned, size + rule.gain[first + i])
        s.distortion[i] = limited(moved, rule.largest.distortion)
    if size == CLEARING_SIZE:
        _clear(s.offset)
        _clear(s.distortion)


@inline
def _wrapped(value: complex, span: float) -> complex:
    """No step is as large as the span."""
    re, im, half = value.real, value.imag, span / 2
    if max(abs(re), abs(im)) < half:
        return value
    return value - span * complex((re >= half) - (re < -half), (im >= half) - (im < -half))


@inline
def _clear(weights: Samples) -> None:
    for i in range(len(weights)):
        weights[i] = 0


@inline
def _moved(weight: complex, turned: complex, places: int) -> complex:
    return weight + _scaled(turned, _CHANGES[places - _FEWEST_PLACES])


@inline
def _queue(ring: Samples, sizes: Codes, head: int, digits: complex, size: int) -> None:
    ring[head & (len(ring) - 1)], sizes[head & (len(ring) - 1)] = digits, size


@inline
def _queue_directions(s: ChainState, rule: ChainRule, head: int, sent: complex) -> None:
    whitened = _whitened(rule, s.recent, s.recent_half, sent)
    s.pending[head & (len(s.pending) - 1)] = limited(whitened, DIRECTION_LIMIT)
    at = head & (len(s.fed_pending) - 1)
    s.fed_pending[at] = limited(_scaled(s.fed[0].conjugate(), 0.5), DIRECTION_LIMIT)
    for k in range(len(s.curve)):
        s.basis_pending[k, at] = min(max(s.basis[k] / 2, -DIRECTION_LIMIT), DIRECTION_LIMIT)
    for i in range(len(s.distortion)):
        term = limited(_scaled(s.term[i], 0.5), DIRECTION_LIMIT)
        s.term_pending[i, head & (len(s.rx_size) - 1)] = term


@inline
def _rounded(error: complex, heeded: bool) -> _Error:
    exponent = exponent_of(_larger_part(error))
    half = _POWERS[exponent] / 2 if heeded else math.inf
    re = (error.real >= half) - (error.real <= -half)
    im = (error.imag >= half) - (error.imag <= -half)
    return _Error(complex(re, im), exponent)


@inline
def exponent_of(size: float) -> int:
    """The octave of `size`, counted from the lowest, and held within the octaves that there are."""
    return octave_of(size, LOWEST_OCTAVE) - LOWEST_OCTAVE


@inline
def _larger_part(value: complex) -> float:
    return max(abs(value.real), abs(value.imag))


@inline
def _scaled(value: complex, factor: float) -> complex:
    """Numba would make the factor complex first."""
    return complex(value.real * factor, value.imag * factor)


@inline
def _earlier(ring: Any, head: int, delay: int) -> Any:
    return ring[(head - delay) & (len(ring) - 1)]


@inline
def _push(line: Any, newest: complex) -> None:
    for place in range(len(line) - 1, 0, -1):
        line[place] = line[place - 1]
    line[0] = newest
