"""One sample after another of `mbnn-live`, in floating point.

The step's octaves and the error's three levels belong to the algorithm, so they are here too. The
basis of order 2k + 1 is divided by 2^(S k), as in the datapath, since its limit depends on that.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Codes, Floats, Samples
from fdsic_hw.base.compiling.jit import inline, kernel
from fdsic_hw.spec.blocks.live_layout import LiveShape
from fdsic_hw.spec.blocks.mbnn_live import (
    BLOCK_SAMPLES,
    CHANGE_BIAS,
    HIGHEST_OCTAVE,
    LEAST_SLOWING,
    LEAST_VOTERS,
    LINEAR_LIMIT,
    LOUD_MEMORY,
    LOWEST_LEVEL,
    LOWEST_OCTAVE,
    MOST_PLACES,
    MOST_SLOWING,
    NONLINEAR_LIMIT,
    NUDGE_BIAS,
    NUDGE_LAG,
    NUDGE_RANGE,
    RESTART,
    SILENT_OCTAVE,
    TRUST_FRAC,
    WHITENING_TAPS,
    mixer_lag,
)

LARGEST_IMAGE = 0.25  # of each part of K
_LEAST_CHANGE, _MOST_CHANGE = 2.0**-CHANGE_BIAS, 2.0 ** (MOST_PLACES - CHANGE_BIAS)
_COUNTS = [(name, "i8") for name in ("level", "turn", "hold", "harm")]
_STEERING = np.dtype((np.record, [("loud", "f8"), ("trust", "f8"), *_COUNTS]))


class State(NamedTuple):
    """Each line has its newest word first."""

    weight: Samples  # the taps of each order's window, the offset, and K
    mixer: Samples
    basis: Samples  # a row for each order, and one for dy/dK
    direction: Samples  # the same rows, whitened; they reach back by the lag too
    error: Samples
    mantissa: Samples
    octave: Codes
    worse: Codes
    mark: Samples  # of each tap's weight
    falling: Codes  # 1 where the real or the imaginary part of a mark last fell
    nudge: Floats
    steering: Any  # one record


class LiveRule(NamedTuple):
    taps: int
    row: Codes  # of each tap's weight
    tap: Codes
    sensed: Codes  # the weights that dy/dK is taken over
    step: Floats  # of each weight
    a: float
    b: float
    boost: float
    scale: float  # 2^-S
    tx_limit: float
    rx_limit: float


def empty_state(shape: LiveShape) -> State:
    rows, voters = shape.orders + 1, sum(map(len, shape.windows))
    return State(
        weight=np.zeros(voters + 2, np.complex128),
        mixer=np.zeros(mixer_lag(shape), np.complex128),
        basis=np.zeros((rows, max(shape.taps, WHITENING_TAPS)), np.complex128),
        direction=np.zeros((rows, shape.lag + shape.taps), np.complex128),
        error=np.zeros(WHITENING_TAPS, np.complex128),
        mantissa=np.zeros(shape.lag, np.complex128),
        octave=np.full(shape.lag, LOWEST_OCTAVE),
        worse=np.zeros(shape.lag, np.int64),
        mark=np.zeros(voters, np.complex128),
        falling=np.zeros((voters, 2), np.int64),
        nudge=np.zeros(NUDGE_LAG),
        steering=np.zeros(1, _STEERING),
    )


@kernel
def run(tx: Samples, rx: Samples, state: State, rule: LiveRule, adapt: bool) -> Samples:
    estimate, now = np.zeros(len(rx), dtype=np.complex128), state.steering[0]
    for n in range(len(rx)):
        learning = adapt and state.mantissa[-1] != 0
        if learning:
            _descend(state, rule, _steer(state))
        if adapt and now.harm >= RESTART:
            now.harm = (now.harm + 1) % (2 * RESTART)
            state.weight[:] = 0
        elif learning:
            now.harm = now.harm + 1 if state.worse[-1] else max(now.harm - 1, 0)
        _push(state.nudge, _vote(state) if learning else 0.0)
        estimate[n] = _predict(state, rule, tx[n])
        _push(state.error, rx[n] - estimate[n])
        _push(state.worse, _octave(state.error[0]) > _octave(rx[n]))
        _prepare(state, rule, _frozen(state, rule, tx[n], rx[n]))
    return estimate


@inline
def _steer(state: State) -> float:
    """Returns the size of the oldest error, times the factor by which the step is slowed."""
    now, size = state.steering[0], _power(int(state.octave[-1]))
    slowing = max(math.floor(now.level + now.trust), 0)
    if state.nudge[-1] != 0:
        wanted = now.level + now.trust + state.nudge[-1]
        now.trust = min(max(wanted, LEAST_SLOWING), MOST_SLOWING) - now.level
    now.level = octave_of(now.loud, LOWEST_LEVEL)
    now.loud += (size - now.loud) / 2**LOUD_MEMORY
    return size * _power(-slowing)


@inline
def _descend(state: State, rule: LiveRule, size: float) -> None:
    weight, newest, taps = state.weight, len(state.mantissa) - 1, len(rule.tap)
    for i in range(len(weight)):
        change = size * rule.step[i]
        if change < _LEAST_CHANGE:
            continue
        if i < taps:
            direction = state.direction[rule.row[i], newest + rule.tap[i]]
        else:
            direction = 1 + 0j if i == taps else state.direction[-1, newest]
        weight[i] += min(change, _MOST_CHANGE) * state.mantissa[-1] * direction.conjugate()
    weight[-1] = limited(weight[-1], LARGEST_IMAGE)


@inline
def _vote(state: State) -> float:
    """At the end of a block: by how many octaves to slow down. Weights that go on as they went in
    the block before speak for a larger step."""
    now, voters = state.steering[0], len(state.mark)
    now.turn = (now.turn + 1) % BLOCK_SAMPLES
    if now.turn:
        return 0.0
    turned = 0
    for i in range(voters):
        moved, state.mark[i] = state.weight[i] - state.mark[i], state.weight[i]
        for part, falling in enumerate((moved.real < 0, moved.imag < 0)):
            turned += state.falling[i, part] != falling
            state.falling[i, part] = falling
    share = (turned - voters) / 2.0 ** math.ceil(math.log2(max(voters, LEAST_VOTERS)))
    nudge: float = (NUDGE_BIAS + NUDGE_RANGE * share) / 2**TRUST_FRAC
    return nudge


@inline
def _predict(state: State, rule: LiveRule, x: complex) -> complex:
    weight, basis = state.weight, state.basis
    z = x + state.mixer[-1] * x.conjugate()
    _push(state.mixer, weight[-1])
    envelope = (z.real**2 + z.imag**2) * rule.boost
    below, term = 0j, z
    for k in range(1, len(basis)):
        _push(basis[k - 1], term)
        above = (term * (envelope - 2 * k) - k * (k - 1) * rule.scale * below) * rule.scale
        below, term = term, above
    sensitivity, estimate = 0j, weight[-2]
    for i in rule.sensed:
        sensitivity += weight[i] * basis[0, rule.tap[i]].conjugate()
    _push(basis[-1], sensitivity)
    for i in range(len(rule.tap)):
        estimate += weight[i] * basis[rule.row[i], rule.tap[i]]
    return complex(estimate)


@inline
def _frozen(state: State, rule: LiveRule, x: complex, rx: complex) -> bool:
    now = state.steering[0]
    now.hold = max(now.hold - 1, 0)
    if _larger_part(x) >= rule.tx_limit or _larger_part(rx) >= rule.rx_limit:
        now.hold = rule.taps + WHITENING_TAPS - 1
    return bool(now.hold > 0 or _larger_part(x) < 2.0**SILENT_OCTAVE)


@inline
def _prepare(state: State, rule: LiveRule, frozen: bool) -> None:
    """Queue this sample's update."""
    for k in range(len(state.basis)):
        limit = NONLINEAR_LIMIT if 0 < k < len(state.basis) - 1 else LINEAR_LIMIT
        _push(state.direction[k], limited(_whitened(state.basis[k], rule), limit))
    error = _whitened(state.error, rule)
    octave = _octave(error)
    half = _power(octave - 1)
    re, im = (
        (error.real >= half) - (error.real <= -half),
        (error.imag >= half) - (error.imag <= -half),
    )
    _push(state.mantissa, 0j if frozen else complex(re, im))
    _push(state.octave, octave)


@inline
def _whitened(line: Samples, rule: LiveRule) -> complex:
    return complex(line[0] - rule.a * line[1] + rule.b * line[2])


@inline
def _larger_part(value: complex) -> float:
    return max(abs(value.real), abs(value.imag))


@inline
def _octave(value: complex) -> int:
    return octave_of(_larger_part(value), LOWEST_OCTAVE)


@inline
def octave_of(size: float, lowest: int) -> int:
    """It reads the exponent of the float, where frexp would be a call."""
    exponent = int(np.float64(size).view(np.int64) >> 52) - 1023
    return min(max(exponent, lowest), HIGHEST_OCTAVE)


@inline
def _power(exponent: int) -> float:
    """Of two, likewise without a call."""
    return float(np.int64((exponent + 1023) << 52).view(np.float64))


def mean_octave(signal: Samples) -> float:
    """The mean of 2^octave, over the larger parts."""
    sizes = np.maximum(np.abs(signal.real), np.abs(signal.imag))
    held = np.clip(sizes, 2.0**LOWEST_OCTAVE, 2.0**HIGHEST_OCTAVE)
    return float(np.mean(np.ldexp(0.5, np.frexp(held)[1])))


@inline
def limited(value: complex, limit: float) -> complex:
    return complex(min(max(value.real, -limit), limit), min(max(value.imag, -limit), limit))


@inline
def _push(line: Any, newest: complex) -> None:
    for place in range(len(line) - 1, 0, -1):
        line[place] = line[place - 1]
    line[0] = newest
