"""The search for the cheapest formats. No step is random, and none depends on timing."""

from collections.abc import Mapping, Sequence
from itertools import accumulate

from fdsic_hw.explore.cost import cost
from fdsic_hw.explore.judge import Judge, score_of
from fdsic_hw.explore.moves import FRACTION, INTEGER, ROUNDING, Move, resized
from fdsic_hw.explore.ranges import Range
from fdsic_hw.explore.sweeps import Sweeps, last_true
from fdsic_hw.explore.worker import with_formats
from fdsic_hw.fixed.format import MAX_WIDTH, MIN_WIDTH
from fdsic_hw.spec import Spec

_WIDENINGS = 6
_AMPLE = 0.25  # a start is wide enough at this share of the target
_POLISHING_ROUNDS = 6
_REPAIRS = 10
_WORST_CASES = 4
_GIVING_BACK = ((INTEGER, 1), (INTEGER, 2), (FRACTION, 1))
_OVERHEAD = (
    0.01  # share of the cost added to each repair's, so that one large gain beats many small
)


def widen(judge: Judge, spec: Spec, signals: Sequence[str], target: float) -> Spec:
    """Add bits until the loss is well inside the target, or return the best that was seen."""
    tried = {spec: judge.score("start", spec)}
    while tried[spec] > _AMPLE * target and len(tried) <= _WIDENINGS:
        ranges, formats = judge.ranges(spec), {}
        for name in signals:
            room = MAX_WIDTH - spec.formats[name].width
            integer = min(2 * bool(ranges[name].overflows), room)
            formats[name] = resized(spec.formats[name], integer, min(3, room - integer))
        spec = with_formats(spec, {name: fmt for name, fmt in formats.items() if fmt})
        if spec in tried:
            break
        tried[spec] = judge.score("widening", spec)
        if tried[spec] == float("inf"):
            break
    return min(tried, key=tried.__getitem__)


def fit_ranges(spec: Spec, ranges: Mapping[str, Range], signals: Sequence[str]) -> Spec:
    """Without the integer bits that no value reached."""
    formats = {}
    for name in signals:
        if spec.signals[name].keeps_range:
            continue
        fmt = spec.formats[name]
        sharing = [k for k, info in spec.signals.items() if name in (k, info.format)]
        unused = min(ranges[k].unused_high(spec.format_of(k)) for k in sharing)
        formats[name] = resized(fmt, integer=-min(unused, fmt.width - MIN_WIDTH)) or fmt
    return with_formats(spec, formats)


def planned_path(base: Spec, base_score: float, sweeps: Sweeps, target: float) -> list[Spec]:
    """Ever cheaper specs. Taking the sweeps' losses to add up, each step gives up the least loss
    for the cost that it saves."""
    curves: dict[Move, list[float]] = {}
    for move, (_, score) in sweeps.items():
        curves.setdefault(move._replace(steps=0), [0.0]).append(max(score - base_score, 0.0))
    for line, curve in curves.items():
        if line.axis != ROUNDING:  # fewer bits that score better do so by luck
            curves[line] = list(accumulate(curve, max))

    path, taken = [base], dict.fromkeys(curves, 0)
    while True:
        options, now = [], cost(path[-1])
        for line, curve in curves.items():
            for reach in range(taken[line] + 1, min(taken[line] + 4, len(curve))):
                spec = line._replace(steps=reach - taken[line]).apply(path[-1])
                if spec and curve[reach] <= target and (saved := now - cost(spec)) > 0:
                    price = (max(curve[reach] - curve[taken[line]], 0) + 1e-3 * target) / saved
                    options.append((price, line, reach, spec))
        if not options:
            return path
        _, line, taken[line], spec = min(options, key=lambda option: option[:3])
        path.append(spec)


def furthest(judge: Judge, label: str, path: Sequence[Spec], target: float) -> int:
    """How far along a path the measured loss stays within the target. Its start is taken to."""
    return last_true(lambda i: judge.score(label, path[i]) <= target, 0, len(path) - 1)


def polish(judge: Judge, spec: Spec, moves: Sequence[Move], target: float) -> list[Spec]:
    """Measure every single move from here, and take as many of the best as fit. A move that has
    failed once is not tried again. Returns the specs on the way, starting with `spec`."""
    trail = [spec]
    further = [m._replace(steps=steps) for m in moves if m.axis == ROUNDING for steps in (2, 3)]
    moves = [*moves, *further]
    for _ in range(_POLISHING_ROUNDS):
        spec, now = trail[-1], cost(trail[-1])
        specs = {m: s for m in moves if (s := m.apply(spec)) and cost(s) < now}
        here, *scores = judge.scores("polishing", [spec, *specs.values()])
        prices = {
            move: (max(score - here, 0) + 1e-3 * target) / (now - cost(specs[move]))
            for move, score in zip(specs, scores, strict=True)
            if score <= target
        }
        moves = sorted(prices, key=prices.__getitem__)
        if not moves:
            break
        path, touched = [spec], set()
        for move in moves:
            if move[:2] not in touched and (step := move.apply(path[-1])):
                touched.add(move[:2])
                path.append(step)
        trail += path[1 : max(furthest(judge, "polishing", path, target), 1) + 1]
    return trail


def repair(judge: Judge, spec: Spec, signals: Sequence[str], target: float) -> Spec | None:
    """Give back the bits that help the worst cases most for their cost, until the target is met.

    New cases mostly fail through a rare overflow in one or two signals.
    """
    for _ in range(_REPAIRS):
        if judge.score("repairing", spec) <= target:
            return spec
        [losses] = judge.losses("repairing", [spec], judge.cases)
        worst = sorted(zip(losses, judge.cases, strict=True), reverse=True)[:_WORST_CASES]
        moves = [Move(name, axis, -bits) for name in signals for axis, bits in _GIVING_BACK]
        specs = [wider for move in moves if (wider := move.apply(spec))]
        tried = judge.losses("repairing", specs, [case for _, case in worst])
        before, now = score_of([loss for loss, _ in worst]), cost(spec)
        gains = {
            wider: (before - score_of(after)) / (cost(wider) - now + _OVERHEAD * now)
            for wider, after in zip(specs, tried, strict=True)
        }
        if not gains or max(gains.values()) <= 0:
            break
        spec = max(gains, key=gains.__getitem__)
    return None
