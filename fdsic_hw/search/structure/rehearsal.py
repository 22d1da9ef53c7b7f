"""What a search may see of an input: a capture's training part, or other synthetic seeds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from fdsic_hw.inputs.recording import Excerpt, Recording, Source
from fdsic_hw.inputs.scenarios.catalogue import Scenario, condition_of
from fdsic_hw.inputs.scenarios.stage import Stage
from fdsic_hw.inputs.synthetic.source import Synthetic
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.spec import Spec
from fdsic_hw.spec.antennas import Antennas

HELD_SHARE = 0.2
MOST_HELD = 1 << 14
SEEDS = 3


@dataclass(frozen=True)
class TrainingPart:
    """A capture without its scored part. The end of its training part is scored in its place."""

    whole: Source

    @property
    def antennas(self) -> Antennas:
        return self.whole.antennas

    def having(self, antennas: Antennas, canceller: str) -> "TrainingPart":
        return TrainingPart(self.whole.having(antennas, canceller))

    def record(
        self, taps: int, order: int, *, replayed: bool = False, ahead: int | None = None
    ) -> Recording:
        return without_scored_part(self.whole.record(taps, order, replayed=True, ahead=ahead))


def without_scored_part(recording: Recording) -> Recording:
    count = min(round(HELD_SHARE * len(recording.training.tx)), MOST_HELD)
    training, held = recording.training.part(0, -count), recording.training.part(-count, None)

    def excerpts() -> list[Excerpt]:
        assert recording.excerpts
        return list(map(shorter, recording.excerpts()))

    def shorter(whole: Excerpt) -> Excerpt:
        kept = whole.kept.setdefault(f"without {count}", {})
        return replace(
            whole, pair=whole.pair.part(0, whole.split), split=whole.split - count, kept=kept
        )

    return replace(
        recording,
        training=training,
        scored=held.blocks,
        excerpts=excerpts,
        samples=count,
        asked=None,
    )


def rehearsal_of(source: Source) -> Source:
    if isinstance(source, Synthetic):
        return replace(source, seed=source.seed + 1, samples=min(source.samples, MOST_HELD))
    return TrainingPart(source)


def tuned(spec: Spec, source: Source, scenarios: Sequence[Scenario]) -> list[Trial]:
    """A steady recording favours slow settings. So if any scenario leaves something new to learn,
    the automatic ones are also judged by how they learn from nothing."""
    conditions = map(condition_of, scenarios)
    relearns = any(
        each.cold or each.beta or each.jump_db is not None or each.rx_gain != 1
        for each in conditions
    )
    return Trial.prepare_each(spec, source, scenarios, relearns=relearns)


def rehearsals(spec: Spec, source: Source, scenarios: Sequence[Scenario]) -> Iterator[list[Trial]]:
    """The scenarios on each of a few seeds, all with the learning settings of the first."""
    first = source.seed if isinstance(source, Synthetic) else (scenarios[0].seed or 0) + 1
    trials = tuned(spec, source, [replace(scenario, seed=first) for scenario in scenarios])
    yield trials
    for seed in range(first + 1, first + SEEDS):
        drawn = [replace(scenario, seed=seed) for scenario in scenarios]
        if isinstance(source, Synthetic):
            yield Trial.prepare_each(trials[0].spec, replace(source, seed=seed), drawn)
        else:
            yield [replace(trials[0], stage=Stage(trials[0].stage.radio, each)) for each in drawn]
