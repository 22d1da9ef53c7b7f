"""A static model that is wired as a radio is, and its fit by Gauss-Newton steps.

    mixer       z = x + leak + sum of K[j] conj(x[n - j])
    amplifier   u = z + sum of c[k] z P_k + products of z with its neighbours
    echo        v = sum of h[m] u[n - m] + sum of g[k, m] (z P_k)[n - m]
    receiver    y = v + r1 v (|v|^2 - 2) + r2 conj(v) + dc

P_k is an `Orthonormal` polynomial of |z|^2. Every signal has about unit power. A chain ends in one
receiver. Each transmitter has a mixer, an amplifier and taps of its own, and their echoes add.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Floats, Samples, by_antenna, from_antennas
from fdsic_hw.inputs.fit.bases import Orthonormal
from fdsic_hw.inputs.fit.least_squares import LEAST_SHARE, SLIGHT_RIDGE, Equations
from fdsic_hw.inputs.fit.transmitter import (
    OF_THE_RECEIVER,
    SHARED,
    Element,
    Term,
    Transmitter,
    Way,
    Weights,
    weighted,
)

IMAGE_REACH, PRODUCT_REACH = 8, 2
"""The mixer's image, and the amplifier's products, may read so many samples either way."""
MARGIN = IMAGE_REACH + PRODUCT_REACH
_ABOVE_THE_PEAK = 1.005
_CAUTION, _LEAST_RIDGE = 0.003, 1e-13
_EARLY, _MOST_WARINESS = 4, 100.0  # paths come after the strongest more often than before it
_MOST_ROUNDS = 8
_SETTLED = 0.01  # of the error, or 0.04 dB
_PATIENCE = 4  # times as many rounds, each of which need gain so much less
_STEP_SHARES = (1.0, 0.5, 0.2)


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
    bases: tuple[Orthonormal, ...]  # one for each transmitter
    weights: Weights
    homes: Mapping[int, int] = field(default_factory=dict)
    """The strongest tap of each transmitter that sends what another does. A path that either could
    explain goes to the one whose home is nearer."""

    def having(self, terms: Iterable[Term]) -> "Chain":
        """With those terms alone. A new one starts at zero."""
        return replace(self, weights={term: self.weights.get(term, 0j) for term in terms})

    def moved(self, terms: Iterable[Term], values: Samples) -> "Chain":
        return replace(self, weights={**self.weights, **dict(zip(terms, values, strict=True))})

    def terms(self, *elements: Element) -> list[Term]:
        return [term for term in self.weights if term.element in elements]

    @cached_property
    def transmitters(self) -> list[Transmitter]:
        own = {t: w for t, w in self.weights.items() if t.element not in OF_THE_RECEIVER}
        return [
            Transmitter(basis, {t: w for t, w in own.items() if t.tx == number})
            for number, basis in enumerate(self.bases)
        ]

    @cached_property
    def reach(self) -> tuple[int, int]:
        """The samples of tx that it reads, behind and ahead of one of rx."""
        taps = [0, *(term.tap for term in self.terms(Element.TAP, Element.OWN_TAP))]
        return max(taps) + MARGIN, MARGIN - min(taps)

    @cached_property
    def orders(self) -> int:
        return 1 + max(term.order for term in self.weights)

    def wariness(self, terms: Iterable[Term]) -> Floats:
        """The ridge on each of those weights, against the usual one."""
        late = np.array(
            [(t.tap - self.homes.get(t.tx, t.tap)) * (t.element is Element.TAP) for t in terms]
        )
        return np.asarray((1.0 + late**2 * np.where(late < 0, _EARLY, 1)).clip(max=_MOST_WARINESS))

    def ways(self, stretch: Stretch) -> list[Way]:
        each = zip(self.transmitters, by_antenna(stretch.tx), strict=True)
        return [Way(own, x, stretch.behind, len(stretch.rx)) for own, x in each]

    def through(
        self, stretch: Stretch, free: Sequence[Term] = (), further: Samples | complex = 0j
    ) -> Passage:
        """The slopes leave out what goes through conj(z) or the receiver. That is small and
        uncorrelated with the rest, so the steps still converge, and every weight stays complex.
        `further` is an echo that reaches the receiver by another path."""
        ways, v = self.ways(stretch), np.asarray(further)
        for way in ways:
            v = weighted(self.weights, way.echoed(way.sent) + v, way.beside)
        receiver = dict.fromkeys(self.terms(Element.RX_CUBE), v * (v.real**2 + v.imag**2 - 2))
        receiver |= {t: v.conj() for t in self.terms(Element.RX_IMAGE)}
        receiver |= {t: np.ones_like(v) for t in self.terms(Element.OFFSET)}

        slopes = receiver | {t: slope for way in ways for t, slope in way.slopes(free).items()}
        return Passage(
            from_antennas([way.envelope for way in ways]),
            from_antennas([way.sent for way in ways]),
            weighted(self.weights, v, receiver),
            [slopes[term] for term in free],
        )

    def residual(self, read: Reader) -> Samples:
        return np.concatenate([s.rx - self.through(s).estimate for s in read(*self.reach)])

    def calibrated(self, read: Reader) -> "Chain":
        """With each basis's peak where its mixer, as it now stands, puts it."""
        found = [[way.envelope.max() for way in self.ways(each)] for each in read(*self.reach)]
        peaks = zip(self.bases, (_ABOVE_THE_PEAK * np.max(found, axis=0)).tolist(), strict=True)
        return replace(self, bases=tuple(replace(basis, peak=peak) for basis, peak in peaks))

    def linearised(self, read: Reader, free: Sequence[Term] = ()) -> Equations:
        """A column for each weight, or each that is `free`, whose solution is its next value."""
        free = free or list(self.weights)
        equations = Equations(len(free))
        for stretch in read(*self.reach):
            passage = self.through(stretch, free)
            equations.add_rows([*passage.slopes, stretch.rx - passage.estimate])
        # So far the target is the residual. It becomes that plus what the weights explain.
        whole = np.eye(len(free) + 1, dtype=np.complex128)
        whole[:-1, -1] = [self.weights[term] for term in free]
        equations.gram = whole.conj().T @ equations.gram @ whole
        return equations

    def resettled(self, read: Reader) -> "Chain":
        """Related transmitters can trade their echoes along a curved valley, and a step along it
        climbs the side. Solving again for the receiver's own weights brings it back down."""
        if not self.homes:
            return self
        own = [term for term in self.weights if term.element not in SHARED]
        equations = self.linearised(read, own)
        return self.moved(own, equations.solve(ridge=ridge_for(equations) * self.wariness(own)))

    def fitted(self, read: Reader, rounds: int = _MOST_ROUNDS) -> "Chain":
        return fitted_together([self], [read], rounds)[0]


def fitted_together(
    chains: Sequence[Chain], reads: Sequence[Reader], rounds: int, patient: bool = False
) -> list[Chain]:
    """The chains of several receivers, which share their transmitters. Each counts by how little
    it leaves, so a noisy one does not spoil the others. No step is taken that raises the error."""
    keys = [[t if t.element in SHARED else (t, r) for t in c.weights] for r, c in enumerate(chains)]
    numbers = {key: i for i, key in enumerate(dict.fromkeys(key for own in keys for key in own))}
    places, used = [[numbers[key] for key in own] for own in keys], range(len(numbers))
    wariness = np.ones(len(used))
    for chain, own in zip(chains, places, strict=True):
        wariness[own] = chain.wariness(chain.weights)
    patience = _PATIENCE if patient else 1
    for _ in range(rounds * patience):
        equations, now, left = Equations(len(used)), np.zeros(len(used), dtype=complex), []
        for chain, read, own in zip(chains, reads, places, strict=True):
            alone, now[own] = chain.linearised(read), list(chain.weights.values())
            share = max(alone.share_left(range(len(own)), now[own]), LEAST_SHARE)
            left.append(share * alone.gram[-1, -1].real or 1.0)
            equations.gram[np.ix_([*own, -1], [*own, -1])] += alone.gram * (left[0] / left[-1])
        whole = equations.gram[-1, -1].real
        best = equations.solve(ridge=ridge_for(equations) * wariness)
        before, hoped = (whole * equations.share_left(used, each) for each in (now, best))
        for share in _STEP_SHARES:
            moved = now + share * (best - now)
            trials = [
                chain.moved(chain.weights, moved[own]).resettled(read)
                for chain, read, own in zip(chains, reads, places, strict=True)
            ]
            residuals = zip(map(Chain.residual, trials, reads), left, strict=True)
            after = sum(np.vdot(x, x).real * (left[0] / own) for x, own in residuals)
            if after < before:
                chains = trials
                break
        foreseen = before / 2 < after < hoped * (1 + _SETTLED)
        if (foreseen and not patient) or not after < before * (1 - _SETTLED / patience):
            break
    return list(chains)


def ridge_for(equations: Equations, caution: float = _CAUTION) -> float:
    """Out of tx's band only distortion excites the taps. What the model still lacks would give
    them large false weights, which mislead the next step; so the ridge shrinks with the error."""
    used = range(equations.size)
    share = equations.share_left(used, equations.solve(ridge=SLIGHT_RIDGE))
    return max(caution * share, _LEAST_RIDGE)
