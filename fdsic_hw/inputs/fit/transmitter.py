"""The terms of a static chain, and the way of one transmitter's signal through them."""

from collections.abc import Callable, Mapping, Sequence
from enum import Enum, auto
from typing import NamedTuple

import numpy as np
from scipy import fft

from fdsic_hw.base.arrays import Floats, Samples
from fdsic_hw.inputs.fit.bases import Orthonormal

_NUDGE = 1e-4


class Element(Enum):
    """What a weight multiplies, where k is its term's `order` and m its `tap`."""

    OFFSET = auto()
    TAP = auto()  # u[n - m]
    LEAK = auto()
    IMAGE = auto()  # conj(x[n - m])
    GAIN = auto()  # z P_k
    OWN_TAP = auto()  # (z P_k)[n - m], beside the echo
    LATE_SIGNAL = auto()  # z[n - m] P_k
    LATE_ENVELOPE = auto()  # z P_k[n - m]
    LATE_IMAGE = auto()  # conj(z[n - m]) z^2 P_k-1
    RX_CUBE = auto()
    RX_IMAGE = auto()


class Term(NamedTuple):
    element: Element
    tap: int = 0
    order: int = 0
    tx: int = 0  # the transmitter; 0 for a term of the receiver


Weights = Mapping[Term, complex]
SHARED = (Element.LEAK, Element.IMAGE, Element.GAIN)
"""Every receiver hears a transmitter through the same weights of these."""
OF_THE_RECEIVER = (Element.OFFSET, Element.RX_CUBE, Element.RX_IMAGE)


def weighted(weights: Weights, start: Samples, inputs: Mapping[Term, Samples]) -> Samples:
    return sum((weights[t] * signal for t, signal in inputs.items() if weights[t]), start)


class Transmitter(NamedTuple):
    """With its taps to one receiver."""

    basis: Orthonormal
    weights: Weights

    def terms(self, *elements: Element) -> list[Term]:
        return [term for term in self.weights if term.element in elements]

    @property
    def taps(self) -> dict[int, complex]:
        return dict(sorted((term.tap, self.weights[term]) for term in self.terms(Element.TAP)))

    @property
    def orders(self) -> int:
        return 1 + max((term.order for term in self.weights), default=0)

    def gain(self, envelope: Floats) -> Samples:
        """Of the amplifier, without its memory."""
        return self.gain_of(self.basis(envelope, self.orders))

    def gain_of(self, polynomials: Floats) -> Samples:
        found = {term.order: self.weights[term] for term in self.terms(Element.GAIN)}
        c = [1, *(found.get(k, 0) for k in range(1, self.orders))]
        return np.asarray(np.real(c) @ polynomials + 1j * (np.imag(c) @ polynomials))


class Way:
    """A stretch of tx on its way to `count` samples of rx, which begin at its sample `first`."""

    def __init__(self, transmitter: Transmitter, x: Samples, first: int, count: int) -> None:
        self._own, self._first, self._count = transmitter, first, count
        terms, weights, taps = transmitter.terms, transmitter.weights, transmitter.taps
        self._mixer = {t: np.roll(x.conj(), t.tap) for t in terms(Element.IMAGE)}
        self._mixer |= {t: np.ones_like(x) for t in terms(Element.LEAK)}
        z = weighted(weights, x, self._mixer)
        self.envelope: Floats = z.real**2 + z.imag**2
        self._polynomials = polynomials = transmitter.basis(self.envelope, transmitter.orders)
        powers = z * polynomials
        self._amplifier = {t: powers[t.order] for t in terms(Element.GAIN)}
        self._amplifier |= {t: _PRODUCTS[t.element](z, polynomials, t) for t in terms(*_PRODUCTS)}
        self.sent = weighted(weights, z, self._amplifier)
        self.beside = {t: self._late(powers[t.order], t.tap) for t in terms(Element.OWN_TAP)}
        """What reaches the receiver beside the echo."""

        response = np.zeros(fft.next_fast_len(len(x)), dtype=np.complex128)
        response[list(taps)] = list(taps.values())
        self._response = fft.fft(response)

    def echoed(self, signal: Samples) -> Samples:
        spectrum = fft.fft(signal, len(self._response)) * self._response
        return self._late(fft.ifft(spectrum, overwrite_x=True), 0)

    def slopes(self, wanted: Sequence[Term]) -> dict[Term, Samples]:
        """Of the echo, along those of the weights that are this transmitter's. They leave out what
        goes through conj(z)."""
        own, mixer, polynomials = self._own, self._mixer, self._polynomials
        free = [t for t in wanted if t in own.weights]
        slopes = {t: self._late(self.sent, t.tap) for t in free if t.element is Element.TAP}
        slopes |= {t: self.echoed(self._amplifier[t]) for t in free if t in self._amplifier}
        if moved := [t for t in free if t in mixer]:
            nudged = own.basis(self.envelope * (1 + _NUDGE), own.orders)
            along_z = polynomials + (nudged - polynomials) / _NUDGE  # of each z P_k
            gain, lines = own.gain_of(along_z), [t for t in self.beside if own.weights[t]]
            for t in moved:
                orders = {k: along_z[k] * mixer[t] for k in {line.order for line in lines}}
                beside = {line: self._late(orders[line.order], line.tap) for line in lines}
                slopes[t] = weighted(own.weights, self.echoed(gain * mixer[t]), beside)
        return slopes | self.beside

    def _late(self, signal: Samples, tap: int) -> Samples:
        return signal[self._first - tap :][: self._count]


_PRODUCTS: dict[Element, Callable[[Samples, Floats, Term], Samples]] = {
    Element.LATE_SIGNAL: lambda z, p, t: np.roll(z, t.tap) * p[t.order],
    Element.LATE_ENVELOPE: lambda z, p, t: z * np.roll(p[t.order], t.tap),
    Element.LATE_IMAGE: lambda z, p, t: np.roll(z, t.tap).conj() * z * z * p[t.order - 1],
}
