"""A canceller trained on a recording, ready for its scored period in floating and fixed point."""

from collections import Counter
from copy import deepcopy
from dataclasses import dataclass
from typing import Self

from fdsic_hw.arrays import Codes, Samples, from_pairs, to_pairs
from fdsic_hw.datapath.loader import Loader
from fdsic_hw.datapath.machine import Machine, exact_bits
from fdsic_hw.errors import InputError
from fdsic_hw.golden.base import Golden
from fdsic_hw.golden.tuning import train
from fdsic_hw.progress import SILENT, Progress
from fdsic_hw.signals.recording import Pair, Recording, Source
from fdsic_hw.spec import Spec


@dataclass(frozen=True)
class Trial:
    recording: Recording
    trained: Golden

    @classmethod
    def prepare(cls, spec: Spec, source: Source, progress: Progress = SILENT) -> Self:
        if spec.unit:
            raise InputError(f"unit: a spec for {spec.unit} alone can only make vectors; remove it")
        exact_bits(spec)  # refuse before the training, not after
        recording = source.record(spec.taps, spec.order)
        return cls(recording, train(spec, recording, progress))

    @property
    def spec(self) -> Spec:
        """With the learning settings that were chosen."""
        return self.trained.spec

    def golden(self) -> Golden:
        return deepcopy(self.trained)

    def fixed(self) -> "Fixed":
        return Fixed(self.spec, self.trained, self.recording.alignment.dc)


class Fixed:
    """A datapath between its converters, loaded to carry on where a golden model stands."""

    def __init__(self, spec: Spec, golden: Golden, dc: complex) -> None:
        loader = Loader(spec)
        self.machine = Machine(spec)
        self.machine.load(loader.state(golden, dc))
        self._overflows = loader.overflows
        self.setting_errors = loader.setting_errors

    @property
    def overflows(self) -> dict[str, int]:
        """Per signal: in the datapath, in the converters, and in loading the state."""
        outside = Counter(self._overflows)
        return {name: count + outside[name] for name, count in self.machine.overflows.items()}

    def encode(self, pair: Pair) -> dict[str, Codes]:
        codes = {}
        for name, samples in pair._asdict().items():
            words, overflows = self.machine.spec.formats[name].encode(to_pairs(samples))
            codes[name] = words[:, None]
            self._overflows[name] += overflows
        return codes

    def process(self, pair: Pair) -> tuple[Samples, Samples]:
        """The estimate and the residual."""
        outputs = self.machine.run(self.encode(pair))
        estimate, residual = (
            from_pairs(self.machine.spec.formats[name].decode(outputs[name][:, 0]))
            for name in ("estimate", "residual")
        )
        return estimate, residual
