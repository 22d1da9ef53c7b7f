"""Cancellers that are linear in their weights: y = sum of w[term, m] u_term(x[n-m])."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from typing import Self

import numpy as np

from fdsic_hw.base.arrays import Samples
from fdsic_hw.inputs.fit.bases import Monomials
from fdsic_hw.inputs.fit.least_squares import Equations
from fdsic_hw.inputs.fit.structure import Structure
from fdsic_hw.inputs.fit.training import Training, blocks_from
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
        return Monomials(cls.powers(spec))(tx)

    @classmethod
    def fit_each(cls, specs: Sequence[Spec], training: Training) -> Iterator[Self]:
        """The normal equations do not depend on the learning settings, so they are made once."""
        equations = cls._equations(specs[0], training)
        for spec in specs:
            golden = cls(spec)
            golden._solve(training, equations)
            yield golden

    def fit(self, training: Training) -> None:
        self._solve(training, self._equations(self.spec, training))

    def start(self, gram: Samples, rows: int) -> None:
        """Prepare the update from the static fit's sum of conj(u) u^T over `rows` samples."""

    def _solve(self, training: Training, equations: Equations) -> None:
        self.weight = equations.solve().reshape(self.weight.shape)
        self.start(equations.gram[:-1, :-1], equations.rows)
        self._extend(training.tx[-len(self.history) :])

    @classmethod
    def _equations(cls, spec: Spec, training: Training) -> Equations:
        powers = cls.powers(spec)
        structure = Structure.of(Monomials(powers), [range(spec.taps)] * len(powers))
        return Equations.of(structure, blocks_from(training, 0), apart=True)
