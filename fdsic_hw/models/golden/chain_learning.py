"""How `mbnn-chain` steers its paces and moves its weights, in floating point. t is the number of a
transmitter, and r that of a receiver."""

import math

from fdsic_hw.base.arrays import Samples
from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.models.golden.chain_octaves import (
    POWERS,
    earlier,
    exponent_of,
    moved,
    rounded,
    scaled,
)
from fdsic_hw.models.golden.chain_state import ChainRule, ChainState
from fdsic_hw.models.golden.live_stream import limited
from fdsic_hw.spec.blocks.mbnn_chain import (
    CLEARING_SIZE,
    FEWEST_VOTERS,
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
    LOUD_MEMORY,
    LOWEST_OCTAVE,
    RESTART,
    TRUST_FRAC,
)


@inline
def size_for_taps(s: ChainState, r: int, exponent: int) -> int:
    slowing = s.level[r, TAPS_GROUP] + LOWEST_OCTAVE - math.floor(s.pace[r, TAPS_GROUP])
    return _held(s, exponent - max(slowing, 0))


@inline
def size_for_others(s: ChainState, r: int, exponent: int) -> int:
    level, pace = s.level[r, OTHERS_GROUP], math.floor(max(s.pace[r, 0], s.pace[r, 1]))
    return _held(s, min(exponent - max(level + LOWEST_OCTAVE - pace, 0), level + TAIL_OCTAVES))


@inline
def _held(s: ChainState, size: int) -> int:
    return CLEARING_SIZE if s.harm[0] >= RESTART else max(size, LEAST_SIZE)


@inline
def listen(s: ChainState, r: int, tap: int, plain: int) -> None:
    for group, exponent in enumerate((tap, plain)):
        s.level[r, group] = exponent_of(s.loud[r, group])
        s.loud[r, group] += (POWERS[exponent] - s.loud[r, group]) / 2**LOUD_MEMORY


@inline
def turned_of_transmitters(s: ChainState, rule: ChainRule) -> int:
    turned = 0
    for t in range(len(s.image)):
        turned += _turned(s, s.image[t], rule.places.image + t * s.image.shape[1])
        turned += _turned(s, s.curve[t], rule.places.curve + t * s.curve.shape[1])
    return turned


@inline
def vote(s: ChainState, rule: ChainRule, r: int, of_transmitters: int) -> None:
    """Weights that go on as they went in the block before speak for a faster pace."""
    taps, terms = s.weight.shape[1], s.distortion.shape[1]
    turned = _turned(s, s.weight[r], r * taps)
    _nudge(s, rule, r, TAPS_GROUP, TAPS_BIAS + _surplus(turned, taps, TAPS_RANGE))
    turned = of_transmitters + _turned(s, s.offset[r], rule.places.offset + r)
    turned += _turned(s, s.distortion[r], rule.places.distortion + r * terms)
    voters = s.image.size + s.curve.size + 1 + terms
    _nudge(s, rule, r, OTHERS_GROUP, OTHERS_BIAS + _surplus(turned, voters, OTHERS_RANGE))


@inline
def _turned(s: ChainState, weights: Samples, first: int) -> int:
    turned = 0
    for i in range(first, first + len(weights)):
        change, s.mark[i] = weights[i - first] - s.mark[i], weights[i - first]
        for part, falling in enumerate((change.real < 0, change.imag < 0)):
            turned += s.heading[i, part] != falling
            s.heading[i, part] = falling
    return turned


@inline
def _surplus(turned: int, voters: int, most: int) -> int:
    return (turned - voters) * (most // max(voters, FEWEST_VOTERS))


@inline
def _nudge(s: ChainState, rule: ChainRule, r: int, group: int, steps: int) -> None:
    nudge = steps / 2**TRUST_FRAC
    fastest = s.level[r, group] + LOWEST_OCTAVE + PACE_ABOVE
    s.pace[r, group] = max(min(s.pace[r, group] - nudge, fastest), rule.floors[r, group])


@inline
def guard(s: ChainState, lesser: float) -> None:
    rises = s.harm[0] >= RESTART or lesser >= 2.0**WILD_OCTAVE
    s.harm[0] = (s.harm[0] + 1) % (2 * RESTART) if rises else max(s.harm[0] - 1, 0)


@inline
def update_taps(s: ChainState, rule: ChainRule, r: int, head: int) -> None:
    digits, size = earlier(s.tap_digits[r], head, rule.lag), earlier(s.tap_size[r], head, rule.lag)
    taps = s.direction.shape[1]
    for t in range(len(s.direction)):
        weights, gains = s.weight[r, t * taps :], rule.gain[r * s.direction.size + t * taps :]
        for i in range(taps):
            weight = moved(weights[i], digits * s.direction[t, i].conjugate(), size + gains[i])
            weights[i] = limited(weight, rule.largest.weight)
    if size == CLEARING_SIZE:
        _clear(s.weight[r])


@inline
def update_transmitter(s: ChainState, rule: ChainRule, t: int, head: int) -> None:
    digits = earlier(s.tx_digits[t], head, rule.tx_lag)
    size, image, curve = earlier(s.tx_size[t], head, rule.tx_lag), s.image[t], s.curve[t]
    gains = rule.gain[rule.places.image + t * len(image) :]
    for j in range(len(image)):
        turned = digits * earlier(s.fed_pending[t], head, rule.tx_reach + j).conjugate()
        image[j] = limited(moved(image[j], turned, size + gains[j]), rule.largest.image)
    along = rounded(digits * earlier(s.fed_pending[t], head, rule.tx_reach + rule.lead), True)
    gains = rule.gain[rule.places.curve + t * len(curve) :]
    for k in range(len(curve)):
        places = size + along.exponent + LOWEST_OCTAVE + gains[k]
        turned = scaled(along.digits, earlier(s.basis_pending[t, k], head, rule.tx_reach))
        weight = _wrapped(moved(curve[k], turned, places), rule.curve_span)
        curve[k] = limited(weight, rule.largest.curve)
    if size == CLEARING_SIZE:
        _clear(image)
        _clear(curve)


@inline
def update_receiver(s: ChainState, rule: ChainRule, r: int, head: int) -> None:
    digits, size = earlier(s.rx_digits[r], head, rule.lag), earlier(s.rx_size[r], head, rule.lag)
    s.offset[r, 0] = moved(s.offset[r, 0], digits, size + rule.gain[rule.places.offset + r])
    distortion = s.distortion[r]
    for i in range(len(distortion)):
        turned = digits * earlier(s.term_pending[r, i], head, rule.lag).conjugate()
        gain = rule.gain[rule.places.distortion + r * len(distortion) + i]
        distortion[i] = limited(moved(distortion[i], turned, size + gain), rule.largest.distortion)
    if size == CLEARING_SIZE:
        _clear(s.offset[r])
        _clear(distortion)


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
