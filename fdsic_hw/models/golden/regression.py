"""Cancellers that are linear in their weights: y = sum of w[term, m] u_term(x[n-m])."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from typing import Self

import numpy as np

from fdsic_hw.base.arrays import Samples
from fdsic_hw.inputs.fit.least_squares import RIDGE, ROWS_AT_ONCE, lagged, solve_normal
from fdsic_hw.inputs.fit.training import Training
from fdsic_hw.models.golden.base import Golden
from fdsic_hw.spec import Spec


class Regression(Golden):
    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self.weight: Samples = np.zeros((len(self.powers(spec)), spec.taps), dtype=np.complex128)

    @classmethod
    @abstractmethod
    def powers(cls, spec: Spec) -> list[tuple[int, int]]:
        """Each term is x^a conj(x)^b; these are the pairs (a, b)."""

    @classmethod
    def terms(cls, spec: Spec, tx: Samples) -> Samples:
        """The basis functions: a row for each term."""
        rising = np.cumprod(np.array([np.ones_like(tx), *[tx] * spec.order]), axis=0)
        images, powers = rising.conj(), cls.powers(spec)
        terms = np.empty((len(powers), len(tx)), dtype=np.complex128)
        for term, (a, b) in zip(terms, powers, strict=True):
            np.multiply(rising[a], images[b], out=term)
        return terms

    @classmethod
    def fit_each(cls, specs: Sequence[Spec], training: Training) -> Iterator[Self]:
        """The normal equations do not depend on the learning settings, so they are made once."""
        equations = cls(specs[0])._normal_equations(training)
        for spec in specs:
            golden = cls(spec)
            golden._solve(training, *equations)
            yield golden

    def fit(self, training: Training) -> None:
        self._solve(training, *self._normal_equations(training))

    def start(self, gram: Samples, rows: int) -> None:
        """Prepare the update from the static fit's sum of conj(u) u^T over `rows` samples."""

    def _solve(self, training: Training, gram: Samples, target: Samples) -> None:
        self.weight = solve_normal(gram, target, RIDGE).reshape(self.weight.shape)
        self.start(gram, len(training.tx) - self.spec.taps + 1)
        self._extend(training.tx[-len(self.history) :])

    def _normal_equations(self, training: Training) -> tuple[Samples, Samples]:
        """Over the samples whose delay line is full."""
        taps, size = self.spec.taps, self.weight.size
        gram = np.zeros((size, size), dtype=np.complex128)
        target = np.zeros(size, dtype=np.complex128)
        for start in range(0, len(training.tx) - taps + 1, ROWS_AT_ONCE):
            tx, rx = training.part(start, start + ROWS_AT_ONCE + taps - 1)
            columns = lagged(self.terms(self.spec, tx), taps)
            adjoint = columns.conj()
            gram += adjoint @ columns.T
            target += adjoint @ rx[taps - 1 :]
        return gram, target
