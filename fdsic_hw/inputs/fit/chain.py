"""A static model that is wired as a radio is, and its fit by Gauss-Newton steps.

    mixer       z = x + leak + sum of K[j] conj(x[n - j])
    amplifier   u = z + sum of c[k] z P_k + products of z with its neighbours
    echo        v = sum of h[m] u[n - m] + sum of g[k, m] (z P_k)[n - m]
    receiver    y = v + r1 v (|v|^2 - 2) + r2 conj(v) + dc

P_k is an `Orthonormal` polynomial of |z|^2. Both signals have about unit power.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import fft

from fdsic_hw.base.arrays import Floats, Samples
from fdsic_hw.inputs.fit.bases import Orthonormal
from fdsic_hw.inputs.fit.least_squares import SLIGHT_RIDGE, Equations

IMAGE_REACH, PRODUCT_REACH = 8, 2
"""The mixer's image, and the amplifier's products, may read so many samples either way."""
MARGIN = IMAGE_REACH + PRODUCT_REACH
_NUDGE = 1e-4
_ABOVE_THE_PEAK = 1.005
_CAUTION, _LEAST_RIDGE = 0.003, 1e-13
_MOST_ROUNDS = 8
_SETTLED = 0.01  # of the error, or 0.04 dB
_STEP_SHARES = (1.0, 0.5, 0.2)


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


class Stretch(NamedTuple):
    """Samples of rx, and of tx with `behind` more before them, and enough after."""

    tx: Samples
    rx: Samples
    behind: int


Reader = Callable[[int, int], Iterable[Stretch]]
"""Gives the same samples of rx each time, with so much of tx behind and ahead of them."""


class Passage(NamedTuple):
    """A stretch on its way through a chain, at the samples of rx."""

    envelope: Floats  # |z|^2, which also has the samples before and after
    sent: Samples  # u, likewise
    estimate: Samples  # y
    slopes: list[Samples]  # of y along each weight that was asked for


@dataclass(frozen=True)
class Chain:
    basis: Orthonormal
    weights: Mapping[Term, complex]

    def having(self, terms: Iterable[Term]) -> "Chain":
        """With those terms alone. A new one starts at zero."""
        return Chain(self.basis, {term: self.weights.get(term, 0j) for term in terms})

    def terms(self, *elements: Element) -> list[Term]:
        return [term for term in self.weights if term.element in elements]

    @cached_property
    def taps(self) -> dict[int, complex]:
        return {term.tap: self.weights[term] for term in sorted(self.terms(Element.TAP), key=_tap)}

    @cached_property
    def reach(self) -> tuple[int, int]:
        """The samples of tx that it reads, behind and ahead of one of rx."""
        taps = [0, *map(_tap, self.terms(Element.TAP, Element.OWN_TAP))]
        return max(taps) + MARGIN, MARGIN - min(taps)

    @cached_property
    def orders(self) -> int:
        return 1 + max(term.order for term in self.weights)

    def gain(self, envelope: Floats) -> Samples:
        """Of the amplifier, without its memory."""
        return self._gain(self.basis(envelope, self.orders))

    def _gain(self, polynomials: Floats) -> Samples:
        c = [1, *(self.weights.get(Term(Element.GAIN, 0, k), 0) for k in range(1, self.orders))]
        return np.asarray(np.real(c) @ polynomials + 1j * (np.imag(c) @ polynomials))

    def through(
        self, stretch: Stretch, free: Sequence[Term] = (), further: Samples | complex = 0j
    ) -> Passage:
        """The slopes leave out what goes through conj(z) or the receiver. That is small and
        uncorrelated with the rest, so the steps still converge, and every weight stays complex.
        `further` is an echo that reaches the receiver by another path."""
        x, first, count = stretch.tx, stretch.behind, len(stretch.rx)

        def late(signal: Samples, tap: int) -> Samples:
            return signal[first - tap :][:count]

        def total(start: Samples, inputs: Mapping[Term, Samples]) -> Samples:
            weighted = (self.weights[t] * signal for t, signal in inputs.items() if self.weights[t])
            return sum(weighted, start)

        mixer = {t: np.roll(x.conj(), t.tap) for t in self.terms(Element.IMAGE)}
        mixer |= {t: np.ones_like(x) for t in self.terms(Element.LEAK)}
        z = total(x, mixer)
        envelope = z.real**2 + z.imag**2
        polynomials = self.basis(envelope, self.orders)
        powers = z * polynomials
        amplifier = {t: powers[t.order] for t in self.terms(Element.GAIN)}
        amplifier |= {t: _PRODUCTS[t.element](z, polynomials, t) for t in self.terms(*_PRODUCTS)}
        u = total(z, amplifier)

        response = np.zeros(fft.next_fast_len(len(x)), dtype=np.complex128)
        response[list(self.taps)] = list(self.taps.values())
        response = fft.fft(response)

        def echoed(signal: Samples) -> Samples:
            return late(fft.ifft(fft.fft(signal, len(response)) * response, overwrite_x=True), 0)

        own = {t: late(powers[t.order], t.tap) for t in self.terms(Element.OWN_TAP)}
        v = total(echoed(u) + further, own)
        receiver = dict.fromkeys(self.terms(Element.RX_CUBE), v * (v.real**2 + v.imag**2 - 2))
        receiver |= {t: v.conj() for t in self.terms(Element.RX_IMAGE)}
        receiver |= {t: np.ones_like(v) for t in self.terms(Element.OFFSET)}

        slopes = own | receiver | {t: late(u, t.tap) for t in free if t.element is Element.TAP}
        slopes |= {t: echoed(amplifier[t]) for t in free if t in amplifier}
        if moved := [t for t in free if t in mixer]:
            nudged = self.basis(envelope * (1 + _NUDGE), self.orders)
            along_z = polynomials + (nudged - polynomials) / _NUDGE  # of each z P_k
            gain, lines = self._gain(along_z), [t for t in own if self.weights[t]]
            for t in moved:
                orders = {k: along_z[k] * mixer[t] for k in {line.order for line in lines}}
                beside = {line: late(orders[line.order], line.tap) for line in lines}
                slopes[t] = total(echoed(gain * mixer[t]), beside)
        return Passage(envelope, u, total(v, receiver), [slopes[term] for term in free])

    def residual(self, read: Reader) -> Samples:
        return np.concatenate([s.rx - self.through(s).estimate for s in read(*self.reach)])

    def calibrated(self, read: Reader) -> "Chain":
        """With the basis's peak where the mixer, as it now stands, puts it."""
        peak = max(self.through(stretch).envelope.max() for stretch in read(*self.reach))
        return replace(self, basis=replace(self.basis, peak=_ABOVE_THE_PEAK * float(peak)))

    def linearised(self, read: Reader) -> Equations:
        """A column for each weight, whose solution is that weight's next value."""
        free = list(self.weights)
        equations = Equations(len(free))
        for stretch in read(*self.reach):
            passage = self.through(stretch, free)
            equations.add_rows([*passage.slopes, stretch.rx - passage.estimate])
        # So far the target is the residual. It becomes that plus what the weights explain.
        whole = np.eye(len(free) + 1, dtype=np.complex128)
        whole[:-1, -1] = list(self.weights.values())
        equations.gram = whole.conj().T @ equations.gram @ whole
        return equations

    def fitted(self, read: Reader, rounds: int = _MOST_ROUNDS) -> "Chain":
        """No step is taken that raises the error."""
        chain, free = self, list(self.weights)
        for _ in range(rounds):
            equations, now = chain.linearised(read), np.array(list(chain.weights.values()))
            used, whole = range(len(free)), equations.gram[-1, -1].real
            best = equations.solve(ridge=ridge_for(equations))
            before, hoped = (whole * equations.share_left(used, each) for each in (now, best))
            for share in _STEP_SHARES:
                moved = dict(zip(free, now + share * (best - now), strict=True))
                trial = Chain(self.basis, moved)
                residual = trial.residual(read)
                if (after := np.vdot(residual, residual).real) < before:
                    chain = trial
                    break
            foreseen = before / 2 < after < hoped * (1 + _SETTLED)
            if foreseen or not after < before * (1 - _SETTLED):
                break
        return chain


def ridge_for(equations: Equations, caution: float = _CAUTION) -> float:
    """Out of tx's band only distortion excites the taps. What the model still lacks would give
    them large false weights, which mislead the next step; so the ridge shrinks with the error."""
    used = range(equations.size)
    share = equations.share_left(used, equations.solve(ridge=SLIGHT_RIDGE))
    return max(caution * share, _LEAST_RIDGE)


def _tap(term: Term) -> int:
    return term.tap


_PRODUCTS: dict[Element, Callable[[Samples, Floats, Term], Samples]] = {
    Element.LATE_SIGNAL: lambda z, p, t: np.roll(z, t.tap) * p[t.order],
    Element.LATE_ENVELOPE: lambda z, p, t: z * np.roll(p[t.order], t.tap),
    Element.LATE_IMAGE: lambda z, p, t: np.roll(z, t.tap).conj() * z * z * p[t.order - 1],
}
