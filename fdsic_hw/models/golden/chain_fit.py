"""The static fit of `mbnn-chain`, and the basis that it is written in."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from fdsic_hw.base.arrays import Floats, Samples, by_antenna
from fdsic_hw.inputs.budget.beams import in_stages
from fdsic_hw.inputs.budget.rows import SEARCHED, Rows
from fdsic_hw.inputs.budget.rungs import OFFSET
from fdsic_hw.inputs.fit.bases import Orthonormal
from fdsic_hw.inputs.fit.chain import Chain
from fdsic_hw.inputs.fit.training import Training
from fdsic_hw.inputs.fit.transmitter import Element, Term, Transmitter
from fdsic_hw.spec.blocks.chain_layout import ChainShape
from fdsic_hw.spec.blocks.mbnn_chain import MOST_SCALE, SCALE_BIAS

# The presets hold these exactly.
COARSE, _FINE, _HIGHEST = 16, 256, 15.9375
_ABOVE_THE_PEAK = 1.05  # the mixer's image lifts some samples
_LARGEST_TERM = 100.0  # of a polynomial; the preset holds 128
_BASIS_SAMPLES = 1 << 18
_GRID = np.linspace(0, 1, 257)
_MOST_ROUNDS = 12


class Recurrence(NamedTuple):
    """Real polynomials of the envelope, as the core makes them."""

    steps: tuple[tuple[float, float, int], ...]  # as `learning.basis`
    crest: float

    @classmethod
    def of(cls, tx: Samples, curves: int) -> Self:
        """Near to orthonormal for `tx`. An order that its envelope cannot show stays small."""
        envelope = _envelope(tx)
        crest = min(math.ceil(envelope.max() * _ABOVE_THE_PEAK * COARSE) / COARSE, _HIGHEST)
        found, before, norm = cls((), crest), 0.0, 1.0
        for a, b in Orthonormal.of(envelope, curves + 1).steps if envelope.any() else ():
            # `norm` is that of the last polynomial, and `before` the coupling that goes with it.
            scale = min(round(-math.log2(b * norm)), MOST_SCALE - SCALE_BIAS)
            while True:
                step = _held(a), _held(before), max(scale, -SCALE_BIAS)
                longer = cls((*found.steps, step), crest)
                if scale <= -SCALE_BIAS or abs(longer(_GRID * crest)).max() <= _LARGEST_TERM:
                    break
                scale -= 1
            found, before, norm = longer, b * b * 2.0 ** step[2], norm * b * 2.0 ** step[2]
        idle = ((0.0, 0.0, -SCALE_BIAS),) * (curves - len(found.steps))
        return cls((*found.steps, *idle), crest)

    @classmethod
    def gaussian(cls, curves: int) -> Self:
        """For noise of unit power, from its quantiles."""
        return cls.of(np.sqrt(-np.log(np.arange(0.5, 1 << 14) / (1 << 14))).astype(complex), curves)

    def __call__(self, envelope: Floats) -> Floats:
        """A row for each, after the constant."""
        held = np.minimum(envelope, self.crest)
        rows = [0 * held, np.ones_like(held)]
        for a, b, scale in self.steps:
            rows.append(((held - a) * rows[-1] - b * rows[-2]) * 2.0**scale)
        return np.array(rows[1:])


def _held(value: float) -> float:
    return min(round(value * _FINE) / _FINE, _HIGHEST)


def _envelope(tx: Samples) -> Floats:
    """Of the last samples, and of the highest peak."""
    some = np.r_[tx[-_BASIS_SAMPLES:], np.abs(tx[-SEARCHED:]).max()]
    return np.asarray(some.real**2 + some.imag**2)


class ChainWeights(NamedTuple):
    """In the recording's own scale, with amplifiers whose mean gain is 1. The first three have a
    row for each transmitter, and the others for each receiver."""

    leak: Samples
    image: Samples
    curve: Samples
    taps: Samples  # with a row for each transmitter within that
    offset: Samples
    distortion: Samples


def fit(
    shape: ChainShape, training: Training, bases: Sequence[Recurrence], middles: Sequence[float]
) -> ChainWeights:
    """`Chain` has its cube around 2, so each rx is scaled to bring its middle there."""
    pair, louder = training.part(-SEARCHED, None), [math.sqrt(2 / (m or 2)) for m in middles]
    rows = [Rows.to_fit(pair.at(r), shape.delays[-1], (1.0, by)) for r, by in enumerate(louder)]
    orthonormal = [
        _orthonormal(*each, shape.orders) for each in zip(by_antenna(pair.tx), bases, strict=True)
    ]

    taps = [Term(Element.TAP, delay) for delay in shape.delays]
    images = [Term(Element.IMAGE, j - shape.lead) for j in range(shape.image_taps)]
    gains = [Term(Element.GAIN, 0, k) for k in range(1, max(b.orders for b in orthonormal))]
    # Without an amplifier a leak is only an offset.
    leak = [Term(Element.LEAK)] * bool(gains)
    receiver = [Term(Element.RX_CUBE), Term(Element.RX_IMAGE)] * shape.receiver
    stages = ([OFFSET, *taps], 1), (images + gains, 2), (leak + receiver, _MOST_ROUNDS)
    chains = in_stages(orthonormal, rows, stages, [shape.strongest] * len(bases))

    def weights(chain: Chain, terms: list[Term], t: int = 0) -> Samples:
        return np.array([chain.weights[term._replace(tx=t)] for term in terms], dtype=np.complex128)

    first, each = chains[0], list(zip(chains, louder, strict=True))
    curves = [_curve(*own, shape.orders) for own in zip(first.transmitters, bases, strict=True)]
    return ChainWeights(
        leak=np.array([weights(first, leak, t).sum() for t in range(len(bases))]),
        image=np.array([weights(first, images, t) for t in range(len(bases))]),
        curve=np.array([curve[1:] / curve[0] for curve in curves]),
        taps=np.array(
            [[weights(c, taps, t) * own[0] / by for t, own in enumerate(curves)] for c, by in each]
        ),
        offset=np.array([[chain.weights[OFFSET] / by] for chain, by in each]),
        distortion=np.array(
            [weights(c, receiver) * np.array([by**2, 1])[: len(receiver)] for c, by in each]
        ),
    )


def _orthonormal(tx: Samples, basis: Recurrence, orders: int) -> Orthonormal:
    envelope = _envelope(tx)
    steps = Orthonormal.of(envelope, orders).steps if envelope.any() else ()
    return Orthonormal(steps, basis.crest or 1.0)


def _curve(fitted: Transmitter, basis: Recurrence, orders: int) -> Samples:
    """Its amplifier's gain in the core's basis, from the constant on."""
    grid, used = _GRID * basis.crest, fitted.basis.orders
    curve = np.zeros(orders, dtype=np.complex128)
    curve[:used] = np.linalg.lstsq(basis(grid)[:used].T + 0j, fitted.gain(grid), rcond=None)[0]
    return curve
