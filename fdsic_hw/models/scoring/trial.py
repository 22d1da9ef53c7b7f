"""A canceller trained on a recording, ready for its scored period in floating and fixed point."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

from fdsic_hw.base.arrays import Offsets
from fdsic_hw.base.errors import InputError
from fdsic_hw.base.progress import SILENT, Progress
from fdsic_hw.inputs.capture.converters import clipping_warnings
from fdsic_hw.inputs.recording import Pair, Recording, Source
from fdsic_hw.inputs.scenarios.catalogue import Scenario, condition_of
from fdsic_hw.inputs.scenarios.radio import Radio
from fdsic_hw.inputs.scenarios.stage import Scene, Stage, needs_replay
from fdsic_hw.inputs.scenarios.timeline import FULL_SCALE
from fdsic_hw.models.datapath.loader import Loader
from fdsic_hw.models.golden import golden_class
from fdsic_hw.models.golden.base import Golden
from fdsic_hw.models.golden.tuning import Demands, train
from fdsic_hw.models.runtime.converters import Fixed
from fdsic_hw.models.runtime.machine import exact_bits
from fdsic_hw.spec import Spec
from fdsic_hw.spec.antennas import ONE_PAIR
from fdsic_hw.spec.model import with_antennas

_PLAIN = Scenario()


@dataclass(frozen=True)
class Trial:
    stage: Stage
    trained: Golden
    warnings: tuple[str, ...] = ()

    @classmethod
    def prepare(
        cls, spec: Spec, source: Source, progress: Progress = SILENT, scenario: Scenario = _PLAIN
    ) -> Self:
        return cls.prepare_each(spec, source, [scenario], progress)[0]

    @classmethod
    def prepare_each(
        cls,
        spec: Spec,
        source: Source,
        scenarios: Sequence[Scenario],
        progress: Progress = SILENT,
        relearns: bool = False,
    ) -> list[Self]:
        """A radio has one setting for all its conditions, so they share the training."""
        if spec.unit:
            raise InputError(f"unit: a spec for {spec.unit} alone can only make vectors; remove it")
        spec, source = matched(spec, source)
        exact_bits(spec)  # refuse before the training, not after
        replayed = any(map(needs_replay, scenarios))
        spec, recording = golden_class(spec).recorded(spec, source, replayed)
        radio = Radio(source, recording, spec.taps)
        stages = [Stage(radio, scenario) for scenario in scenarios]
        conditions = [condition_of(scenario) for scenario in scenarios]
        demands = Demands(
            cold=all(condition.cold for condition in conditions),
            peak=FULL_SCALE * any(condition.tx_db > 0 for condition in conditions),
            relearns=relearns,
            loads=_loads,
        )
        trained, warnings = train(spec, recording, progress, demands), recording.warnings
        warnings += clipping_warnings(recording, spec.formats)
        if spec.learning.adapt and not trained.spec.learning.adapt:
            warnings += (
                "the weights are frozen: a step that is stable at the largest tx is too small for "
                "its register; give formats.step more fraction bits, or lower the order",
            )
        return [cls(stage, trained, warnings) for stage in stages]

    @property
    def spec(self) -> Spec:
        """With the learning settings that were chosen."""
        return self.trained.spec

    @property
    def recording(self) -> Recording:
        return self.stage.radio.recording

    @property
    def cold(self) -> bool:
        return self.stage.condition.cold

    @property
    def dc(self) -> Offsets:
        """The offset that the canceller starts with."""
        return 0j if self.cold else self.recording.alignment.dc

    def golden(self) -> Golden:
        """As it stands at the first of the `inputs`."""
        return type(self.trained)(self.spec) if self.cold else self.trained.copy()

    def fixed(self) -> Fixed:
        return Fixed(self.spec, self.golden(), self.dc)

    def lead_in(self) -> list[Scene]:
        """What the canceller adapts through before the scored period."""
        blocks = self.recording.training.blocks() if self.stage.condition.leads_in else ()
        return [Scene(*pair) for pair in blocks]

    def scenes(self) -> Iterator[Scene]:
        """All that the canceller is given."""
        yield from self.lead_in()
        yield from self.stage.scenes()

    def inputs(self) -> Iterator[Pair]:
        return (scene.pair for scene in self.scenes())

    @property
    def input_samples(self) -> int:
        return self.stage.condition.leads_in * len(self.recording.training.tx) + self.stage.samples

    def undisturbed(self) -> Self:
        return replace(self, stage=self.stage.undisturbed())


def matched(spec: Spec, source: Source) -> tuple[Spec, Source]:
    """With the same antennas. One that leaves them open takes the other's."""
    if spec.form.has_antennas and not spec.layout.antennas and source.antennas != ONE_PAIR:
        spec = with_antennas(spec, source.antennas)
    return spec, source.having(spec.shape.antennas, spec.canceller)


def _loads(golden: Golden) -> bool:
    try:
        Loader(golden.spec).state(golden, 0j)
    except InputError:
        return False
    return True
