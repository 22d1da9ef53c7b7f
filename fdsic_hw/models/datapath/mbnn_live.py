"""`mbnn-live`, bit for bit.

`basis` and `direction` hold a line for each order, one after another. `pending` holds as many of
one length. The last line of `pending`, and the last word of `direction`, are K's.
"""

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.clamp import at_least, at_limit
from fdsic_hw.fixed.cmul3 import cmul3
from fdsic_hw.fixed.signal import ComplexSignal, Signal
from fdsic_hw.fixed.value import Complex, Real, abs2, conj
from fdsic_hw.fixed.word import like, select
from fdsic_hw.models.datapath.definition import Definition
from fdsic_hw.models.datapath.live_octaves import change, digit, limited, shared_octave, whole
from fdsic_hw.models.datapath.live_steering import guard, slowing, steer, vote
from fdsic_hw.models.datapath.loader import Loader
from fdsic_hw.models.datapath.signals import MbnnLiveSignals as Signals
from fdsic_hw.models.datapath.streaming import oldest, push
from fdsic_hw.models.golden.mbnn_live import Model
from fdsic_hw.spec.blocks.mbnn_live import (
    LINEAR_LIMIT,
    LOWEST_OCTAVE,
    NONLINEAR_LIMIT,
    NUDGE_LAG,
    SILENT_OCTAVE,
    WHITENING_TAPS,
)


@inline
def step(s: Signals) -> None:
    recall(s)
    nudge = s.nudge.read(NUDGE_LAG - 1)
    s.nudge.delay(0, NUDGE_LAG)
    s.nudge.write(0, s.nudge.zero())  # unless there is a vote
    if s.adapt.read(0).code == 1:
        mantissa, exponent = oldest(s.mantissa), s.exponent.read(s.lag - 1).code
        learning, places = (mantissa.re.code != 0) | (mantissa.im.code != 0), exponent - slowing(s)
        if learning:
            steer(s, exponent, nudge)
        descend(s, mantissa, places)
        guard(s, learning)
        if learning:
            vote(s)

    estimate = s.estimate.write(0, predict(s, s.tx.read(0)))
    push(s.error, s.residual.write(0, s.rx.read(0) - s.dc.read(0) - estimate))
    queue_directions(s)
    queue_error(s, is_heeded(s))


@inline
def recall(s: Signals) -> None:
    """The directions of sample n - L leave their queues, and enter the taps."""
    s.direction.delay(0, s.direction.size)  # as one line: each head is written below
    head = 0
    for k in range(s.orders + 1):
        s.direction.write(head, s.pending.read((k + 1) * s.lag - 1))
        head += s.edges[k][1] if k < s.orders else 0


@inline
def descend(s: Signals, mantissa: Complex, exponent: int) -> None:
    i = head = 0
    for k in range(s.orders):
        start, stop = s.edges[k]
        for m in range(start, stop, 1 if k else s.spacing):
            turned = cmul3(mantissa, conj(s.direction.read(head + m)))
            s.weight.write(i, s.weight.read(i) + change(turned, exponent + s.gain.read(i).code))
            i += 1
        head += stop
    s.weight.write(i, s.weight.read(i) + change(mantissa, exponent + s.gain.read(i).code))
    turned = cmul3(mantissa, conj(s.direction.read(head)))
    s.image.write(0, s.image.read(0) + change(turned, exponent + s.gain.read(i + 1).code))


@inline
def predict(s: Signals, x: Complex) -> Complex:
    """Move the basis on, and return the estimate before it is rounded."""
    mixed = s.mixed.write(0, x + cmul3(oldest(s.mixer), conj(x)))
    push(s.mixer, s.image.read(0))
    power = abs2(mixed)
    boosted = Real(power.code << s.boost.read(0).code, power.frac)
    envelope = s.envelope.write(0, boosted.shifted(-s.order_shift))

    s.basis.delay(0, s.basis.size)  # as one line: each head is written below
    below = term = s.basis.write(0, mixed)
    head = 0
    for k in range(1, s.orders):
        head += _length(s.edges[k - 1])
        above = term * (envelope - whole(power.code, 2 * k).shifted(-s.order_shift))
        if k == 1:
            below, term = term, s.basis.write(head, above)
        else:
            lower = below * whole(power.code, k * (k - 1)).shifted(-2 * s.order_shift)
            below, term = term, s.basis.write(head, above - lower)

    for i in range(s.weight.size):
        s.coefficient.write(i, s.weight.read(i))
    paths = s.sensitivity.zero()
    for i in range(s.sensed[0], s.sensed[1]):
        paths = paths.accumulate(cmul3(s.coefficient.read(i), conj(s.basis.read(i * s.spacing))))
    push(s.sensitivity, paths)

    total = s.weight.zero()
    i = head = 0
    for k in range(s.orders):
        for m in range(s.edges[k][0], s.edges[k][1], 1 if k else s.spacing):
            total = total.accumulate(cmul3(s.coefficient.read(i), s.basis.read(head + m)))
            i += 1
        head += _length(s.edges[k])
    return total + s.coefficient.read(i)


@inline
def queue_directions(s: Signals) -> None:
    s.pending.delay(0, s.pending.size)  # as one line: each head is written below
    head = 0
    for k in range(s.orders):
        limit = NONLINEAR_LIMIT if k else LINEAR_LIMIT
        s.pending.write(k * s.lag, limited(whitened(s.whitening, s.basis, head), limit))
        head += _length(s.edges[k])
    s.pending.write(
        s.orders * s.lag, limited(whitened(s.whitening, s.sensitivity, 0), LINEAR_LIMIT)
    )


@inline
def is_heeded(s: Signals) -> int:
    """1 unless tx is silent, or a saturated input can still be in the whitened error."""
    left, saturated = s.hold.read(0).code, at_limit(s.tx, 0) | at_limit(s.rx, 0)
    reach = like(left, s.taps + WHITENING_TAPS - 1)
    hold = select(saturated, reach, at_least(left - 1, 0))
    s.hold.write(0, Real(hold, 0))
    return select(shared_octave(s.tx.read(0)) < SILENT_OCTAVE, 0, select(hold == 0, 1, 0))


@inline
def queue_error(s: Signals, heeded: int) -> None:
    """The whitened error becomes a power of two, times -1, 0 or 1 in each part."""
    error = whitened(s.whitening, s.error, 0)
    shared, word = shared_octave(error), error.re.code
    re, im = digit(error.re, shared) * heeded, digit(error.im, shared) * heeded
    push(s.mantissa, Complex(whole(word, re), whole(word, im)))
    s.exponent.delay(0, s.lag)
    s.exponent.write(0, whole(word, shared - LOWEST_OCTAVE))
    worse = shared_octave(s.error.read(0)) > shared_octave(s.rx.read(0))
    s.worse.delay(0, s.lag)
    s.worse.write(0, whole(word, select(worse, 1, 0)))


@inline
def whitened(taps: Signal, line: ComplexSignal, head: int) -> Complex:
    a, b = taps.read(0), taps.read(1)
    return line.read(head) - line.read(head + 1) * a + line.read(head + 2) * b


@inline
def _length(window: tuple[int, int]) -> int:
    """Of an order's line in `basis`."""
    return max(window[1], WHITENING_TAPS)


def load(golden: Model, loader: Loader) -> dict[str, Codes]:
    state, settings, shape = golden.state, golden.settings, golden.shape
    stops = [*(window.stop for window in shape.windows), 1]
    basis = [row[: max(n, WHITENING_TAPS)] for row, n in zip(state.basis, stops, strict=True)]
    taps = [row[shape.lag :][:n] for row, n in zip(state.direction, stops, strict=True)]
    lines = {
        "weight": state.weight[:-1],
        "image": state.weight[-1:],
        "mixer": state.mixer,
        "basis": np.concatenate(basis[:-1]),
        "sensitivity": basis[-1],
        "error": state.error,
        "pending": state.direction[:, : shape.lag],
        "direction": np.concatenate(taps),
        "mantissa": state.mantissa,
        "mark": state.mark,
    }
    words = {
        **{name: state.steering[name] for name in state.steering.dtype.names},
        "boost": [settings["boost"]],
        "gain": golden.gains,
        "exponent": state.octave - LOWEST_OCTAVE,
        "worse": state.worse,
        "heading": state.falling,
        "nudge": state.nudge,
    }
    return {
        "whitening": loader.setting("whitening", np.array(settings["whitening"]), "whitening"),
        **{name: loader.complex(name, values) for name, values in lines.items()},
        **{name: loader.real(name, np.array(values, float)) for name, values in words.items()},
    }


DEFINITION = Definition(Signals, step, load)
