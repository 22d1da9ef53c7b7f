"""Find the cheapest formats for a given loss."""

from collections.abc import Iterator, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from fdsic_hw.datapath.trial import Trial
from fdsic_hw.errors import InputError, suggest
from fdsic_hw.evaluate.evaluator import Evaluator
from fdsic_hw.explore import cases, search, worker
from fdsic_hw.explore.cost import cost
from fdsic_hw.explore.judge import Judge, score_of
from fdsic_hw.explore.moves import AXES, INTEGER, Move
from fdsic_hw.explore.ranges import measure_ranges
from fdsic_hw.explore.report import FILES, write_exploration
from fdsic_hw.explore.result import Evidence, ExploreResult
from fdsic_hw.explore.sweeps import Sample, sweep_each, sweep_together
from fdsic_hw.progress import SILENT, Progress
from fdsic_hw.report.scores import golden_db
from fdsic_hw.signals.recording import Source
from fdsic_hw.signals.synthetic import Synthetic
from fdsic_hw.spec import Spec, spec_document
from fdsic_hw.spec.parse import Entry, build_spec, flatten
from fdsic_hw.writing import output_folder

# The search aims below the budget, since its answer will fit other data less well than its own.
_MARGIN = 0.7
_CONFIRMATIONS = 4
_MOST_SEEDS = 1000
# A datapath with more words than this is slow to run, and is searched more sparingly.
_SMALL_DATAPATH = 1000
_FEW_CASES = 2


def explore(
    spec: Spec,
    out: str | PathLike[str],
    source: Source | None = None,
    *,
    max_loss: float,
    fix: Mapping[str, str] | None = None,
    seeds: int | None = None,
    scheduler: str | None = None,
    progress: Progress = SILENT,
) -> ExploreResult:
    """Search every signal's integer bits, fraction bits and rounding, starting from `spec`.

    `max_loss` is in dB. `fix` holds signals at given formats, as in `{"rx": "fxp-s12/7"}`. On
    synthetic input the search sees `seeds` seeds, and twice as many others confirm its answer.
    `out` gets spec.toml and a report; a search that was killed resumes from there. `scheduler` is
    the address of a Dask cluster.
    """
    source, held = source or Synthetic(), {name.lower(): fmt for name, fmt in (fix or {}).items()}
    _check(source, max_loss, seeds)
    spec = _holding(spec, held)
    with output_folder(Path(out), "explore", FILES) as staged:
        trial = Trial.prepare(spec, source, progress)
        trial.fixed()  # refuses learning settings that the formats cannot hold
        context = cases.describe(trial, source)
        with Evaluator(worker.__name__, context, Path(out), scheduler, progress) as evaluator:
            batches = _batches(spec, source, seeds)
            free = [name for name in spec.formats if name not in held]
            result = _search(Judge(evaluator, next(batches)), batches, trial, free, max_loss)
        write_exploration(staged, result)
    return result


def ranges(spec: Spec, source: Source, progress: Progress = SILENT) -> list[dict[str, Any]]:
    """Range analysis alone, over the scored period."""
    trial = Trial.prepare(spec, source, progress)
    found = measure_ranges(trial.fixed(), trial.recording.scored())
    return [found[name].row(name, spec.format_of(name)) for name in found]


def _search(
    judge: Judge, unseen: Iterator[list[int]], trial: Trial, free: list[str], max_loss: float
) -> ExploreResult:
    target = _MARGIN * max_loss
    wide = search.widen(judge, trial.spec, free, target)
    found = judge.ranges(wide)
    # Of a signal that stayed at zero, as dc does on synthetic input, nothing is known.
    free = [name for name in free if found[name].peak]
    trail, sweeps, together, uniform = [wide], {}, dict[int, Sample](), None
    if free and judge.scored[wide] <= max_loss:
        every_case, moves = judge.cases, [Move(name, axis) for name in free for axis in AXES]
        if _is_large(wide):
            # Rounding costs much the same in every case, so a few will do. Overflows are rare and
            # need many, so the integer bits stay as the peaks of all the cases have them.
            judge.cases = every_case[:_FEW_CASES]
            moves = [move for move in moves if move.axis != INTEGER]
        target = max(target, judge.score("start", wide))
        base = search.fit_ranges(wide, found, free)
        if judge.score("ranges", base) > target:
            base = wide
        sweeps = sweep_each(judge, base, moves, target)
        path = search.planned_path(base, judge.scored[base], sweeps, target)
        reached = search.furthest(judge, "searching", path, target)
        trail += path[:reached] + search.polish(judge, path[reached], moves, target)
        together, uniform = _best_uniform(judge, base, trail[-1], free, target)
        judge.cases = every_case

    searched, confirmations = judge.cases, 0
    for batch in unseen:
        judge.score("confirming", trail[-1])
        [losses] = judge.losses("confirming", trail[-1:], batch)
        searched, answer, confirmations = judge.cases, trail[-1], confirmations + 1
        if score_of(losses) <= max_loss or len(trail) == 1:
            break
        # Seeds that have had their say join the search, and new ones confirm. A capture has no
        # new data, so the search aims lower instead.
        if batch == [cases.SCORED_PART]:
            target *= _MARGIN * max_loss / score_of(losses)
        else:
            judge.cases = judge.cases + batch
        if confirmations == _CONFIRMATIONS - 1:
            trail = trail[:1]  # the last chance goes to the widest spec
        elif repaired := search.repair(judge, answer, free, target):
            trail.append(repaired)
        else:
            trail = trail[: search.furthest(judge, "going back", trail[:-1], target) + 1]

    evidence = Evidence(
        dict(trial.recording.origin), trial.spec, wide, found, free, sweeps, together, uniform,
        judge.scored, searched, dict(zip(batch, losses, strict=True)), confirmations,
    )  # fmt: skip
    return ExploreResult(answer, max_loss, _warnings(trial, max_loss), evidence)


def _warnings(trial: Trial, max_loss: float) -> tuple[str, ...]:
    recording = trial.recording
    adapting, frozen = (
        golden_db(trial.golden(), recording.scored(), adapt, recording.alignment.dc)
        for adapt in (True, False)
    )
    if not trial.spec.learning.adapt or adapting - frozen > max_loss:
        return recording.warnings
    return (
        *recording.warnings,
        f"adapting gains only {adapting - frozen:.2f} dB on this input, so the formats may be "
        "too short to adapt at all; search on an input that drifts, or hold the update with --fix",
    )


def _best_uniform(
    judge: Judge, base: Spec, answer: Spec, free: Sequence[str], target: float
) -> tuple[dict[int, Sample], Spec | None]:
    """Binary points placed by the peaks, or as the search placed them: whichever does better."""
    together, best = dict[int, Sample](), None
    for placed in (base, answer):
        samples = sweep_together(judge, base, placed, free, target)
        spec = next((sample.spec for sample in samples.values() if sample.score <= target), None)
        if not together or (spec and (best is None or cost(spec) < cost(best))):
            together, best = samples, spec
    return together, best


def _batches(spec: Spec, source: Source, seeds: int | None) -> Iterator[list[int]]:
    """The cases to search on, then those of each confirmation."""
    if not isinstance(source, Synthetic):
        yield cases.stretch_numbers()
        yield from [[cases.SCORED_PART]] * _CONFIRMATIONS
        return
    count, first = seeds or (8 if _is_large(spec) else 32), source.seed
    for size in (count, *[2 * count] * _CONFIRMATIONS):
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
    if not isinstance(source, Synthetic):
        if seeds is not None:
            raise InputError("seeds: applies to the synthetic input, not to a capture")
    elif source.samples > cases.MAX_SAMPLES:
        raise InputError(
            f"samples: {source.samples:,}; a search takes {cases.MAX_SAMPLES:,} at most"
        )
    if seeds is not None and not 1 <= seeds <= _MOST_SEEDS:
        raise InputError(f"seeds: {seeds} should be from 1 to {_MOST_SEEDS}")
