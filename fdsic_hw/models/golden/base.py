"""The interface of a golden model."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from itertools import product
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from fdsic_hw.base.arrays import Samples
from fdsic_hw.inputs.fit.training import Training
from fdsic_hw.inputs.recording import Pair, Recording, Source
from fdsic_hw.spec import AUTO, Spec

_FILLING = 64


class Peaks(NamedTuple):
    """Magnitudes of tx."""

    training: float
    capture: float  # with the scored part; of a synthetic input only the training part is known
    driven: float  # by a scenario


class Golden(ABC):
    """A stateful float64 canceller. It sees rx without DC, and rounds to none of the formats."""

    relearns: ClassVar = False
    """Its settings are also judged by how it learns from reset, even if it starts from a fit."""

    def __init__(self, spec: Spec) -> None:
        self.spec = spec
        self.history: Samples = np.zeros(spec.taps, dtype=np.complex128)  # x[n-m], newest first

    @property
    def filling(self) -> int:
        """After this many samples, every delay line holds the present signal."""
        return _FILLING

    @classmethod
    def recorded(cls, spec: Spec, source: Source, replayed: bool = False) -> tuple[Spec, Recording]:
        """The input for this canceller, and the spec with whatever had to be settled for that."""
        return spec, source.record(spec.taps, spec.order, replayed=replayed)

    @classmethod
    @abstractmethod
    def defaults(cls, spec: Spec, tx: Samples) -> Mapping[str, Any]:
        """A value for each learning setting that may be "auto", for when nothing is tuned."""

    @classmethod
    @abstractmethod
    def candidates(cls, spec: Spec, tx: Samples) -> Mapping[str, Sequence[Any]]:
        """The values worth trying when those settings are tuned, the fastest first."""

    @classmethod
    def study_candidates(cls, spec: Spec, tx: Samples) -> Mapping[str, Sequence[Any]]:
        """The same for the paper's experiment, where they differ from a capture's."""
        return cls.candidates(spec, tx)

    @classmethod
    def arranged(cls, spec: Spec, training: Training) -> Spec:
        """The spec with whatever it leaves open of the canceller's structure settled."""
        return spec

    @classmethod
    def steadied(cls, given: Spec, chosen: Spec, peaks: Peaks) -> Spec:
        """`chosen`, slowed down until it is stable for any tx that the formats admit, and at the
        `peaks`. It stays as it is if `given` leaves no speed "auto".

        An update that is normalised, or whose steps are bounded, is stable as it is.
        """
        return chosen

    @abstractmethod
    def fit(self, training: Training) -> None:
        """The static fit. The delay line is left at the end of `training`.

        A setting that is still "auto" is decided on the way, and `self.spec` then holds it.
        """

    def guard_fit(self, given: Spec, tx: Samples) -> None:  # noqa: B027
        """Before it adapts from its fit to a capture: slow what would lead it away from that fit.
        Only a setting that `given` leaves "auto" may change."""

    @abstractmethod
    def process(self, pair: Pair, adapt: bool) -> Samples:
        """The estimate for each sample, taken before the update that the sample causes."""

    @classmethod
    def fit_each(cls, specs: Sequence[Spec], training: Training) -> Iterator[Self]:
        """A fitted model for each of some specs that differ only in their learning settings."""
        for spec in specs:
            golden = cls(spec)
            golden.fit(training)
            yield golden

    def copy(self) -> Self:
        return deepcopy(self, {id(self.spec): self.spec})  # a spec never changes

    def _extend(self, tx: Samples) -> Samples:
        """`tx` behind the last M - 1 samples; the delay line moves to its end."""
        extended = np.concatenate([self.history[::-1], tx])
        self.history = extended[: -len(self.history) - 1 : -1].copy()
        return extended[1:]


def with_defaults(spec: Spec, defaults: Mapping[str, Any]) -> Spec:
    """The spec with `defaults` in place of the settings that are "auto"."""
    learning = dict(spec.learning)
    return spec.with_learning(**{key: v for key, v in defaults.items() if learning[key] == AUTO})


def combinations(spec: Spec, candidates: Mapping[str, Sequence[Any]]) -> list[dict[str, Any]]:
    """Every combination of the candidates for the settings that are "auto"."""
    learning = dict(spec.learning)
    grid = {key: values for key, values in candidates.items() if learning[key] == AUTO}
    return [dict(zip(grid, values, strict=True)) for values in product(*grid.values())]
