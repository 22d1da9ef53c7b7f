"""What the sets of a suite are made from."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.spec import Role, Spec
from fdsic_hw.verification.suite.draws import Draws
from fdsic_hw.verification.vectors.events import Registers
from fdsic_hw.verification.vectors.stimulus import Draw

_FULL_LENGTH_WORDS = 256
_REAL_SAMPLES = 4096


def scaled(spec: Spec, samples: int) -> int:
    """Fewer samples for a large core, in which each takes longer to simulate."""
    least = 1 / 2 if spec.streaming else 1 / 16
    return max(round(samples * min(max(_FULL_LENGTH_WORDS / state_words(spec), least), 1)), 1)


def state_words(spec: Spec) -> int:
    return sum(info.count * info.kind.parts for info in spec.with_role(Role.STATE))


@dataclass(frozen=True)
class Material:
    spec: Spec
    rng: np.random.Generator
    trained: Codes  # the state in which the real signal starts
    signal: Codes
    draws: Draws  # of a state and a sample
    inputs: Draws  # of a sample alone

    @classmethod
    def of(cls, trial: Trial, seed: int) -> Self:
        spec, fixed, rng = trial.spec, trial.fixed(), np.random.default_rng(seed)
        block = fixed.encode(next(trial.inputs()).part(0, _REAL_SAMPLES))
        signal = np.hstack([codes.reshape(len(codes), -1) for codes in block.values()])
        trained = Registers(spec).row(fixed.machine.state)
        return cls(spec, rng, trained, signal, Draws(spec, rng), Draws(spec, rng, (Role.INPUT,)))

    @property
    def sides(self) -> tuple[slice, slice]:
        """The columns of a sample that are tx, and those that are rx."""
        sent = len(self.spec.signals["tx"].columns)
        return slice(0, sent), slice(sent, None)

    def real(self, count: int) -> Codes:
        """A stretch of the real signal, which repeats if it is short."""
        first = self.rng.integers(max(len(self.signal) - count, 0) + 1)
        return self.signal.take(np.arange(first, first + count), axis=0, mode="wrap")

    def drawn(self, draw: Draw, role: Role, count: int) -> Codes:
        """Rows of samples or of states."""
        infos = self.spec.with_role(role)
        shapes = {info.name: (count, info.count * info.kind.parts) for info in infos}
        return np.hstack([draw(self.rng, self.spec.format_of(n), shapes[n]) for n in shapes])
