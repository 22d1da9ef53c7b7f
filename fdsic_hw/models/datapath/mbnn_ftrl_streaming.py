"""`mbnn-ftrl --streaming`, bit for bit."""

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.cmul3 import cmul3
from fdsic_hw.fixed.div import div
from fdsic_hw.fixed.ftrl import clip_aligned
from fdsic_hw.fixed.sqrt import sqrt
from fdsic_hw.fixed.value import Complex, Real, abs2, conj
from fdsic_hw.fixed.word import like, single
from fdsic_hw.models.datapath.definition import Definition
from fdsic_hw.models.datapath.loader import Loader
from fdsic_hw.models.datapath.mbnn_stream import late_basis, load_network, predict
from fdsic_hw.models.datapath.signals import MbnnFtrlStreamingSignals as Signals
from fdsic_hw.models.datapath.streaming import oldest, push
from fdsic_hw.models.golden.mbnn_ftrl_streaming import Model
from fdsic_hw.spec.blocks.mbnn_ftrl_streaming import LEAST_SLOTS


@inline
def step(s: Signals) -> None:
    adapting = s.adapt.read(0).code == 1
    if adapting:
        error = oldest(s.error)
        for k in range(s.orders):
            for m in range(s.taps):
                s.descent.write(k * s.taps + m, cmul3(error, conj(late_basis(s, k, m))))
        s.descent.write(s.descent.size - 1, cmul3(error, conj(oldest(s.sensitivity))))

    estimate = s.estimate.write(0, predict(s, s.tx.read(0)))
    push(s.error, s.residual.write(0, s.rx.read(0) - s.dc.read(0) - estimate))

    if adapting:
        for k in range(s.orders):
            for i in range(k * s.taps, (k + 1) * s.taps):
                update(s, i, s.limit.read(k))
        update(s, s.weight.size - 1, s.limit.read(0))
        refresh(s)


@inline
def update(s: Signals, i: int, limit: Real) -> None:
    wanted = s.descent.read(i) * s.gain.read(i)
    s.weight.write(i, s.weight.read(i) + Complex(clip(wanted.re, limit), clip(wanted.im, limit)))


@inline
def clip(value: Real, limit: Real) -> Real:
    # Adding a zero brings both to one binary point.
    high = limit + Real(like(value.code, 0), value.frac)
    value = value + Real(like(value.code, 0), limit.frac)
    return clip_aligned(value, high)


@inline
def refresh(s: Signals) -> None:
    """One weight takes the gain that has waited for this turn, and a new one takes its slot."""
    turn, slots = s.turn.read(0).code, -(-LEAST_SLOTS // s.weight.size) * s.weight.size
    slot = single(turn) if turn < slots else 0
    s.turn.write(0, Real(like(turn, (slot + 1) % slots), 0))
    i = slot % s.weight.size
    k = i // s.taps % s.orders
    s.gain.write(i, s.next_gain.read(slot))

    old = s.accumulator.read(i)
    new = s.accumulator.write(i, old + abs2(s.descent.read(i)) - old * s.leak.read(0))
    div(s.rate.read(k), sqrt(new, s.root, 0) + s.offset.read(k), s.next_gain, slot)


def load(golden: Model, loader: Loader) -> dict[str, Codes]:
    """Scaling a weight by c divides its descent and root by c, and multiplies its gain by c^2."""
    gains, rule, spec = golden.gains, golden.rule, golden.spec
    scale = loader.order_scale(golden.orders)
    heads = spec.taps * np.arange(spec.shape.orders)  # the first weight of each order
    slot_scale = np.resize(scale, len(gains.next_gain))
    return {
        **load_network(golden.network, loader),
        "limit": loader.setting("limit", (rule.limit * scale)[heads], "limit"),
        "gain": loader.real("gain", gains.gain * scale**2),
        "turn": gains.turn.reshape(1, 1),
        "next_gain": loader.real("next_gain", gains.next_gain * slot_scale**2),
        "accumulator": loader.real("accumulator", gains.accumulator / scale**2),
        "leak": loader.setting("leak", np.array([rule.leak]), "leak"),
        "rate": loader.setting("rate", (rule.rate * scale)[heads], "rate"),
        "offset": loader.setting("offset", (rule.beta / scale)[heads], "beta"),
    }


DEFINITION = Definition(Signals, step, load)
