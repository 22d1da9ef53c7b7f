"""The whole search, from the starting spec to an answer that has held on unseen cases."""

from collections.abc import Iterator, Sequence
from typing import Any

from fdsic_hw.search.words import search
from fdsic_hw.search.words.judge import Judge
from fdsic_hw.search.words.loss import score_of
from fdsic_hw.search.words.moves import AXES, Move
from fdsic_hw.search.words.ranges import merged
from fdsic_hw.search.words.result import Evidence
from fdsic_hw.search.words.sweeps import Ranges, Sample, Sweeps, sweep_each, sweep_together
from fdsic_hw.spec import Spec
from fdsic_hw.spec.model import with_formats

# The search aims below the budget, since its answer will fit other data less well than its own.
_MARGIN = 0.7
# The planned path stops short of that, so that chance does not fail the good moves that are left.
_PLANNED = 0.7
# An answer this near to one word length is ruled by a few products, whose last bits are worth the
# many measurements of a trade.
_NEARLY_UNIFORM = 0.7
CONFIRMATIONS = 4


def find(
    judge: Judge,
    start: Spec,
    free: Sequence[str],
    max_loss: float,
    sweep_seeds: int,
    unseen: Iterator[list[int]],
    origin: dict[str, Any],
) -> tuple[Spec, Evidence]:
    """`free` are the signals to search, and `unseen` the seeds of each confirmation."""
    target = _MARGIN * max_loss
    wide = search.widen(judge, start, free, target)
    ranges = judge.ranges(wide)
    found = merged(ranges.values())
    wide, free = without_idle(start, wide, ranges, free)
    trail, sweeps, together, uniform = [wide], Sweeps(), dict[int, Sample](), None
    if free and (floor := judge.score("start", wide)) <= max_loss:
        target = max(target, floor)
        base = search.fit_ranges(wide, found, free)
        if judge.score("ranges", base) > target:
            base = wide
        moves = [Move(name, axis) for name in free for axis in AXES]
        sweeps, shorter = descend(judge, base, ranges, moves, target, sweep_seeds)
        trail += shorter
        together, uniform = _best_uniform(judge, base, trail[-1], free, target)
        if uniform and judge.cost(trail[-1]) > _NEARLY_UNIFORM * judge.cost(uniform):
            trail += search.trade(judge, trail[-1], free, target)

    confirmations, measured = 0, origin["kind"] != "synthetic"
    for seeds in unseen:
        answer, searched, confirmations = trail[-1], list(judge.seeds), confirmations + 1
        judge.score("confirming", answer)
        panel = judge.panel(seeds, unseen=measured)
        [losses] = judge.losses("confirming", [(answer, panel)])
        if score_of(losses) <= max_loss or len(trail) == 1:
            break
        # Seeds that have had their say join the search, and new ones confirm. A capture has no new
        # samples to search on, so the search aims lower instead.
        if measured:
            target = min(target, judge.scored[answer]) * _MARGIN * max_loss / score_of(losses)
        else:
            judge.seeds += seeds
        if confirmations == CONFIRMATIONS - 1:
            trail = trail[:1]  # the last chance goes to the widest spec
        elif repaired := search.repair(judge, answer, free, target):
            trail.append(repaired)
        else:
            trail = trail[: search.furthest(judge, "going back", trail[:-1], target) + 1]

    [by_chance] = judge.losses("confirming the start", [(wide, panel)])
    return answer, Evidence(
        origin=origin,
        start=start,
        wide=wide,
        ranges=found,
        free=list(free),
        sweeps=sweeps,
        together=together,
        uniform=uniform,
        scored=judge.scored,
        cost=judge.cost,
        search_seeds=searched,
        unseen_seeds=seeds,
        unseen=losses,
        unseen_wide=by_chance,
        confirmations=confirmations,
    )


def without_idle(
    start: Spec, wide: Spec, ranges: Ranges, free: Sequence[str]
) -> tuple[Spec, list[str]]:
    """Of a signal that stayed at zero, as dc does on synthetic input, nothing is known. It keeps
    the format that it started with, and is not searched."""
    found = merged(ranges.values())
    idle = {name: start.formats[name] for name in free if not found[name].peak}
    return with_formats(wide, idle), [name for name in free if name not in idle]


def descend(
    judge: Judge, base: Spec, ranges: Ranges, moves: Sequence[Move], target: float, sweep_seeds: int
) -> tuple[Sweeps, list[Spec]]:
    """The sweeps of the `moves`, and ever cheaper specs within `target`, from `base` on."""
    few = judge.panel(judge.seeds[:sweep_seeds])
    sweeps = sweep_each(judge, base, moves, target, few, ranges)
    curves = search.curves_of(sweeps, target)
    judge.score("ranges", base)
    path = search.planned_path(judge, base, curves, target)
    reached = search.furthest(judge, "searching", path, _PLANNED * target)
    return sweeps, path[:reached] + search.polish(judge, path[reached], base, curves, target)


def _best_uniform(
    judge: Judge, base: Spec, answer: Spec, free: Sequence[str], target: float
) -> tuple[dict[int, Sample], Spec | None]:
    """Binary points placed by the peaks, or as the search placed them: whichever does better."""
    together, best = dict[int, Sample](), None
    for placed in (base, answer):
        samples = sweep_together(judge, base, placed, free, target)
        spec = next((sample.spec for sample in samples.values() if sample.score <= target), None)
        if not together or (spec and (best is None or judge.cost(spec) < judge.cost(best))):
            together, best = samples, spec
    return together, best
