"""The static fit of `mbnn-chain`, and the basis that it is written in."""

import math
from typing import NamedTuple, Self

import numpy as np

from fdsic_hw.base.arrays import Floats, Samples
from fdsic_hw.inputs.budget.rows import SEARCHED, Rows
from fdsic_hw.inputs.budget.rungs import OFFSET
from fdsic_hw.inputs.fit.bases import Orthonormal
from fdsic_hw.inputs.fit.chain import Chain, Element, Term
from fdsic_hw.inputs.fit.training import Training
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
    """In the recording's own scale, with an amplifier whose mean gain is 1."""

    leak: complex
    image: Samples
    curve: Samples
    taps: Samples
    offset: complex
    distortion: Samples


def fit(shape: ChainShape, training: Training, basis: Recurrence, middle: float) -> ChainWeights:
    """`Chain` has its cube around 2, so rx is scaled to bring `middle` there."""
    pair, lead, louder = training.part(-SEARCHED, None), shape.lead, math.sqrt(2 / (middle or 2))
    rows = Rows.to_fit(pair, shape.delays[-1], (1.0, louder))
    envelope = _envelope(pair.tx)
    own = Orthonormal.of(envelope, shape.orders).steps if envelope.any() else ()
    chain = Chain(Orthonormal(own, basis.crest or 1.0), {})

    taps = [Term(Element.TAP, delay) for delay in shape.delays]
    images = [Term(Element.IMAGE, j - lead) for j in range(shape.image_taps)]
    gains = [Term(Element.GAIN, 0, k) for k in range(1, chain.basis.orders)]
    # Without an amplifier a leak is only an offset.
    leak = [Term(Element.LEAK)] * bool(gains)
    receiver = [Term(Element.RX_CUBE), Term(Element.RX_IMAGE)] * shape.receiver
    chain = chain.having([OFFSET, *taps]).fitted(rows, rounds=1)
    chain = chain.having([*chain.weights, *images, *gains]).fitted(rows, rounds=2)
    chain = chain.having([*chain.weights, *leak, *receiver]).fitted(rows, _MOST_ROUNDS)

    def weights(terms: list[Term]) -> Samples:
        return np.array([chain.weights[term] for term in terms], dtype=np.complex128)

    grid, used = _GRID * basis.crest, len(gains) + 1
    curve = np.zeros(shape.orders, dtype=np.complex128)
    curve[:used] = np.linalg.lstsq(basis(grid)[:used].T + 0j, chain.gain(grid), rcond=None)[0]
    return ChainWeights(
        leak=complex(weights(leak).sum()),
        image=weights(images),
        curve=curve[1:] / curve[0],
        taps=weights(taps) * curve[0] / louder,
        offset=chain.weights[OFFSET] / louder,
        distortion=weights(receiver) * np.array([louder**2, 1])[: len(receiver)],
    )
