"""Find the cheapest formats for a given loss."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from fdsic_hw.base.errors import InputError, suggest
from fdsic_hw.base.progress import SILENT, Progress
from fdsic_hw.base.workers.evaluator import Evaluator
from fdsic_hw.base.writing import output_folder
from fdsic_hw.hardware.cost.area import device_cost, estimate
from fdsic_hw.hardware.cost.bits import cost
from fdsic_hw.hardware.synth.devices import device_named
from fdsic_hw.inputs.recording import Source
from fdsic_hw.inputs.scenarios.catalogue import USUAL, Scenario, Scenarios, many_scenarios
from fdsic_hw.inputs.synthetic.source import Synthetic
from fdsic_hw.jobs.verdicts import as_explore
from fdsic_hw.models.scoring.scores import golden_db
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.search.words import cases, worker
from fdsic_hw.search.words.judge import Judge
from fdsic_hw.search.words.plan import CONFIRMATIONS, find
from fdsic_hw.search.words.ranges import measure_ranges, merged
from fdsic_hw.search.words.report import FILES, write_exploration
from fdsic_hw.search.words.result import ExploreResult
from fdsic_hw.spec import Spec, spec_document
from fdsic_hw.spec.model import present
from fdsic_hw.spec.parse import Entry, build_spec, flatten

_MOST_SEEDS = 1000
_DEARER = 2.0
_LEAST_UNSEEN = 20  # for a figure that 95 % stay under
# A datapath with more words than this is slow to run, and is searched more sparingly.
_SMALL_DATAPATH = 1000


@as_explore
def explore_formats(
    spec: Spec,
    out: str | PathLike[str],
    source: Source | None = None,
    *,
    max_loss: float,
    scenario: Scenarios = USUAL,
    device: str | None = None,
    fix: Mapping[str, str] | None = None,
    seeds: int | None = None,
    scheduler: str | None = None,
    progress: Progress = SILENT,
) -> ExploreResult:
    """Search every signal's integer bits, fraction bits and rounding, starting from `spec`.

    `max_loss` is in dB, and must hold in each `scenario`: by default the first ten. With a
    `device`, cost is that FPGA's area. `fix` holds signals at given formats, as in
    `{"rx": "fxp-s12/7"}`. The search sees `seeds` seeds, and twice as many others confirm its
    answer. `out` gets spec.toml and a report; a search that was killed resumes from there.
    `scheduler` is the address of a Dask cluster.
    """
    source, held = source or Synthetic(), {name.lower(): fmt for name, fmt in (fix or {}).items()}
    _check(source, max_loss, seeds)
    spec, scenarios = _holding(spec, held), many_scenarios(scenario)
    fpga = None if device is None else device_named(device)
    with output_folder(Path(out), "explore", FILES) as staged:
        trials = Trial.prepare_each(spec, source, scenarios, progress)
        trial, names = trials[0], [each.name for each in scenarios]
        trial.fixed()  # refuses learning settings that the formats cannot hold
        sparing = trial.recording.measured + _is_large(trial.spec)
        batches = _batches(trial.stage.seed, seeds, usual=(12, 4, 2)[sparing])
        free = [name for name in spec.formats if name in present(trial.spec) and name not in held]
        context = cases.describe(trials)
        with Evaluator(worker.__name__, context, Path(out), scheduler, progress) as evaluator:
            price = partial(device_cost, device=fpga) if fpga else cost
            judge = Judge(evaluator, names, next(batches), price)
            origin, few = dict(trial.recording.origin), 1 if sparing else 2
            answer, evidence = find(judge, trial.spec, free, max_loss, few, batches, origin)
        warnings = [*trial.warnings, *_no_learning(trials, max_loss)]
        warnings += fpga.shortages(estimate(answer, fpga)) if fpga else []
        if (dearer := price(answer) / price(trial.spec)) > _DEARER:
            warnings.append(
                f"the answer costs {dearer:.1f} times the start. If one rounding can change how "
                "this canceller learns, that only buys off chance; try a larger --max-loss, or "
                "leave out the scenarios that scatter most"
            )
        result = ExploreResult(answer, max_loss, tuple(warnings), evidence, fpga)
        write_exploration(staged, result)
    return result


def ranges(
    spec: Spec, source: Source, scenarios: Sequence[Scenario], progress: Progress = SILENT
) -> list[dict[str, Any]]:
    """Range analysis alone, over the inputs of all the scenarios."""
    trials = Trial.prepare_each(spec, source, scenarios, progress)
    found = merged(measure_ranges(trial.fixed(), trial.inputs()) for trial in trials)
    return [found[name].row(name, spec.format_of(name)) for name in found]


def _no_learning(trials: Sequence[Trial], max_loss: float) -> list[str]:
    """A warning if no scenario gives the update anything to do."""
    gains = []
    for trial in trials if trials[0].spec.learning.adapt else ():
        adapting, frozen = (
            golden_db(trial.golden(), trial.stage.scenes(), adapt, trial.dc)
            for adapt in (True, False)
        )
        gains.append(adapting - frozen)
        if gains[-1] > max_loss:
            return []
    return [
        f"adapting gains only {gain:.2f} dB on this input, so the formats may be too short to "
        "adapt at all; search in every scenario, or hold the update with --fix"
        for gain in sorted(gains)[-1:]
    ]


def _batches(first: int, seeds: int | None, usual: int) -> Iterator[list[int]]:
    """The seeds to search on, then those of each confirmation."""
    unseen = 2 * seeds if seeds else max(2 * usual, _LEAST_UNSEEN)
    for size in (seeds or usual, *[unseen] * CONFIRMATIONS):
        yield list(range(first, first + size))
        first += size


def _is_large(spec: Spec) -> bool:
    return sum(info.count for info in spec.signals.values()) > _SMALL_DATAPATH


def _holding(spec: Spec, held: Mapping[str, str]) -> Spec:
    for name in held.keys() - spec.formats.keys():
        raise InputError(f"--fix {name}: unknown signal; {suggest(name, spec.formats)}")
    entries = {f"formats.{name}": Entry(text, f"--fix {name}") for name, text in held.items()}
    return build_spec(flatten(spec_document(spec), ""), entries)


def _check(source: Source, max_loss: float, seeds: int | None) -> None:
    if not 0 <= max_loss < float("inf"):
        raise InputError(f"max-loss: {max_loss} should be a number of dB from 0, such as 0.1")
    if isinstance(source, Synthetic) and source.samples > cases.MAX_SAMPLES:
        raise InputError(
            f"samples: {source.samples:,}; a search takes {cases.MAX_SAMPLES:,} at most"
        )
    if seeds is not None and not 1 <= seeds <= _MOST_SEEDS:
        raise InputError(f"seeds: {seeds} should be from 1 to {_MOST_SEEDS}")
