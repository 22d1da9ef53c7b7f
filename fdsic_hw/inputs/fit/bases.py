"""The functions of tx that a static model filters. Each basis gives a row for each of its terms.

Stored specs keep their bits, so the order of operations here must stay as it is.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from fdsic_hw.base.arrays import Floats, Samples

DIRECT, IMAGE, THIRD = range(3)
"""Terms of an `Amplifier`. The higher orders follow the third."""
_LEAST_SPREAD = 0.02  # of an envelope, against its mean
_TANGENT, _FARTHEST = 0.1, 2.0  # times the peak envelope


@dataclass(frozen=True)
class Amplifier:
    """z = x + K conj(x), then conj(z), then z |z|^2k for each further order."""

    orders: int
    image: complex = 0j  # K
    # A polynomial runs away beyond the peaks that it was fitted to, so there the gain is held.
    peak: float = math.inf

    def __call__(self, tx: Samples) -> Samples:
        z = tx + self.image * tx.conj() if self.image else tx
        envelope = np.minimum(z.real**2 + z.imag**2, self.peak**2)
        return np.array([z, z.conj(), *(z * envelope**k for k in range(1, self.orders))])


@dataclass(frozen=True)
class Laguerre:
    """z times the monic Laguerre polynomials of its envelope, which OFDM leaves uncorrelated."""

    orders: int
    image: complex
    boost: int  # the envelope is 2^boost |z|^2
    shift: int  # each order is 2^shift smaller than the one below

    def __call__(self, tx: Samples) -> Samples:
        z = tx + self.image * tx.conj()
        envelope, terms = (z.real**2 + z.imag**2) * 2**self.boost, [0 * z, z]
        for k in range(1, self.orders):
            terms.append(terms[-1] * (envelope - 2 * k) - k * (k - 1) * terms[-2])
        return np.array([term / 2 ** (self.shift * k) for k, term in enumerate(terms[1:])])


@dataclass(frozen=True)
class Monomials:
    """x^a conj(x)^b."""

    powers: list[tuple[int, int]]

    def __call__(self, tx: Samples) -> Samples:
        highest = max(map(max, self.powers))
        rising = np.cumprod(np.array([np.ones_like(tx), *[tx] * highest]), axis=0)
        images, terms = rising.conj(), np.empty((len(self.powers), len(tx)), dtype=np.complex128)
        for term, (a, b) in zip(terms, self.powers, strict=True):
            np.multiply(rising[a], images[b], out=term)
        return terms


@dataclass(frozen=True)
class Orthonormal:
    """Polynomials P_k of the envelope |z|^2, from P_0 = 1, for which the terms z P_k of one signal
    are uncorrelated and equally strong. High orders then fit as safely as low ones."""

    steps: tuple[tuple[float, float], ...]  # (a, b) of b P_k+1 = (|z|^2 - a) P_k - b_k-1 P_k-1
    peak: float  # the highest envelope of that signal
    straight: bool = True  # beyond it each follows its tangent, since a polynomial runs away

    @classmethod
    def of(cls, envelope: Floats, orders: int) -> Self:
        """It has fewer orders if the envelope takes too few values to tell them apart."""
        share, steps = envelope / envelope.sum(), list[tuple[float, float]]()
        older, last, b = 0 * envelope, np.ones_like(envelope), 0.0
        for _ in range(1, orders):
            a = float(share @ (envelope * last**2))
            new = (envelope - a) * last - b * older
            if (b := math.sqrt(share @ new**2)) < _LEAST_SPREAD * a:
                break
            steps.append((a, b))
            older, last = last, new / b
        return cls(tuple(steps), float(envelope.max()))

    @property
    def orders(self) -> int:
        return len(self.steps) + 1

    def __call__(self, envelope: Floats, orders: int) -> Floats:
        """Beyond twice the peak they are held."""
        envelope = np.minimum(envelope, _FARTHEST * self.peak)
        found = self._within(envelope, orders)
        if self.straight and (beyond := np.flatnonzero(envelope > self.peak)).size:
            below, top = self._within(self.peak * np.array([1 - _TANGENT, 1]), orders).T
            further = (envelope[beyond] / self.peak - 1) / _TANGENT
            found[:, beyond] = top[:, None] + np.outer(top - below, further)
        return found

    def _within(self, envelope: Floats, orders: int) -> Floats:
        found, before = np.ones((orders, len(envelope))), 0.0
        for k, (a, b) in enumerate(self.steps[: orders - 1]):
            found[k + 1] = ((envelope - a) * found[k] - before * found[k - 1]) / b
            before = b
        return found
