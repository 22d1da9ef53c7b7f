"""The bit-accurate model as an object, for users' own scripts and benches."""

from collections.abc import Callable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple, Self

from fxpmath import Fxp
from numpy.typing import ArrayLike, NDArray

from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.capture.values import as_fxp, decode, decode_stream, encode_state, finite_pair
from fdsic_hw.inputs.recording import Pair, Source
from fdsic_hw.inputs.scenarios.catalogue import FITTED, STEADY, Scenario, one_scenario
from fdsic_hw.inputs.synthetic.source import Synthetic
from fdsic_hw.models.runtime.converters import Fixed
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.spec import Role, Spec
from fdsic_hw.verification.vectors.contents import INITIAL
from fdsic_hw.verification.vectors.read import read_set


class Output(NamedTuple):
    estimate: Any
    residual: Any


class Canceller:
    """A bit-accurate canceller that keeps its state from one call to the next.

    It starts as a vector set does: trained on the training part of `source`, by default a
    `Synthetic`. Values are in the spec's formats, so a capture's are scaled: see `inputs`. With
    `start="cold"` it has no static fit, and its weights and DC are as after reset.

    >>> from fdsic_hw import Canceller, Synthetic, load_spec
    >>> model = Canceller(load_spec(canceller="linear-lms"), Synthetic(samples=100))
    >>> estimate, residual = model.process(*model.inputs())
    >>> residual.shape, model.state["weight"].shape
    ((100,), (3,))
    """

    def __init__(
        self,
        spec: Spec,
        source: Source | None = None,
        *,
        start: str = FITTED,
        scenario: str | Scenario = STEADY,
    ) -> None:
        trial = Trial.prepare(spec, source or Synthetic(), scenario=one_scenario(scenario, start))
        self._fixed = trial.fixed()
        self._inputs: Callable[[], Pair] = lambda: Pair.joined(trial.inputs())

    @classmethod
    def from_vectors(cls, vectors: str | PathLike[str]) -> Self:
        """With the spec, the initial state and the inputs of the set in the folder `vectors`."""
        opened = read_set(Path(vectors))
        spec = opened.spec
        if spec.unit:
            raise InputError(f"{vectors}: is for the unit {spec.unit}; give a canceller's set")
        if opened.events.size:
            raise InputError(
                f"{vectors}: accesses registers in mid-stream, which process() would not repeat; "
                "give a set without events"
            )
        inputs = opened.signals(Role.INPUT)
        model = cls.__new__(cls)
        model._fixed = Fixed.from_state(spec, opened.signals(Role.STATE, INITIAL))
        model._inputs = lambda: Pair(*(decode_stream(spec, n, inputs[n]) for n in Pair._fields))
        return model

    @property
    def spec(self) -> Spec:
        """With the learning settings that were chosen."""
        return self._fixed.machine.spec

    def inputs(self) -> tuple[NDArray[Any], NDArray[Any]]:
        """tx and rx of the scored period, aligned and scaled for `process`. After a cold start they
        begin with the training part."""
        tx, rx = self._inputs()
        return tx, rx

    def process(self, tx: ArrayLike | Fxp, rx: ArrayLike | Fxp) -> Output:
        """The estimate and the residual of each sample: as `Fxp` if an input is, else as complex
        arrays that hold the same values exactly. Inputs are first rounded to their formats.
        Several antennas have a column each."""
        values = Output(
            *self._fixed.process(finite_pair(tx, rx, self.spec.shape.antennas))
        )._asdict()
        if isinstance(tx, Fxp) or isinstance(rx, Fxp):
            return Output(*(as_fxp(v, self.spec.format_of(name)) for name, v in values.items()))
        return Output(**values)

    @property
    def state(self) -> dict[str, NDArray[Any]]:
        """A copy of the exact value of every register, by name."""
        return {name: decode(self.spec, name, c) for name, c in self._fixed.machine.state.items()}

    def load(self, state: Mapping[str, ArrayLike | Fxp]) -> None:
        """Write some or all registers, rounding to nearest. `{"adapt": 0}` freezes the weights."""
        self._fixed.machine.load(encode_state(self.spec, state))

    @property
    def overflows(self) -> dict[str, int]:
        """How many values of each signal have saturated or wrapped so far."""
        return self._fixed.overflows
