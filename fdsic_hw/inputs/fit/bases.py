"""The functions of tx that a static model filters. Each basis gives a row for each of its terms.

Stored specs keep their bits, so the order of operations here must stay as it is.
"""

import math
from dataclasses import dataclass

import numpy as np

from fdsic_hw.base.arrays import Samples

DIRECT, IMAGE, THIRD = range(3)
"""Terms of an `Amplifier`. The higher orders follow the third."""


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
