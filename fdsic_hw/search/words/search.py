"""The steps of the search for the cheapest formats. None is random, and none depends on timing."""

import math
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Floats
from fdsic_hw.fixed.format import MAX_WIDTH, MIN_WIDTH, resized
from fdsic_hw.search.words.judge import Judge
from fdsic_hw.search.words.loss import charge, score_of, worst_scenario
from fdsic_hw.search.words.moves import FRACTION, INTEGER, ROUNDING, Move
from fdsic_hw.search.words.ranges import Range, merged
from fdsic_hw.search.words.sweeps import HOPELESS, Sweeps, sharing
from fdsic_hw.spec import Spec
from fdsic_hw.spec.model import with_formats

_WIDENINGS = 8
AMPLE = 0.25  # a start is wide enough at this share of the target
_LOOK_AHEAD = 3
_IDLE = 0.01  # of the target
_LEAST_SAVING = 5e-4  # of the cost; a smaller one is not worth a measurement
_TRADES = 3
_REPAIRS = 10
_WORST_CASES = 4
_GIVING_BACK = ((INTEGER, 1), (INTEGER, 2), (FRACTION, 1), (ROUNDING, 3))
# A share of the cost that is added to each repair's, so that one large gain beats many small.
_OVERHEAD = 0.01

Curves = dict[Move, list[Floats]]
"""For a signal and an axis: what each number of steps adds to the charge of each scenario."""


def widen(judge: Judge, spec: Spec, signals: Sequence[str], target: float) -> Spec:
    """Add bits until the loss is well inside the target, or return the best that was seen.

    Integer bits come first, where a signal overflows: long words are slow to run.
    """
    tried = {spec: judge.score("start", spec)}
    while tried[spec] > AMPLE * target and len(tried) <= _WIDENINGS:
        ranges = merged(judge.ranges(spec).values())
        room = {name: MAX_WIDTH - spec.formats[name].width for name in signals}
        full = [n for n in signals if any(ranges[k].overflows for k in sharing(spec, n))]
        scores = list(tried.values())
        stuck = len(scores) > 1 and scores[-1] > scores[-2] / 2
        formats = {}
        for name in signals:
            integer = min(2 * (name in full), room[name])
            fraction = min(2, room[name] - integer) if stuck or not full else 0
            formats[name] = resized(spec.formats[name], integer, fraction)
        spec = with_formats(spec, {name: fmt for name, fmt in formats.items() if fmt})
        if spec in tried:
            break
        tried[spec] = judge.score("widening", spec)
        if tried[spec] == math.inf:
            break
    return min(tried, key=tried.__getitem__)


def fit_ranges(
    spec: Spec, ranges: Mapping[str, Range], signals: Sequence[str], spare: int = 0
) -> Spec:
    """Without the integer bits that no value reached, but for a few to `spare`."""
    formats = {}
    for name in signals:
        if spec.signals[name].keeps_range:
            continue
        fmt = spec.formats[name]
        unused = min(ranges[k].unused_high(spec.format_of(k)) for k in sharing(spec, name))
        dropped = min(max(unused - spare, 0), fmt.width - MIN_WIDTH)
        formats[name] = resized(fmt, integer=-dropped) or fmt
    return with_formats(spec, formats)


def curves_of(sweeps: Sweeps, target: float) -> Curves:
    """A step that a sweep skipped is taken to lose a quarter as much as the next."""
    curves: Curves = {}
    for move, (_, score, added) in sweeps.items():
        assert added is not None
        curve = curves.setdefault(move._replace(steps=0), [np.zeros_like(added)])
        if move.axis != ROUNDING:  # fewer bits that score better do so by luck
            added = np.maximum(added, curve[-1])
        curve += [np.maximum(curve[-1], added / 4)] * (move.steps - len(curve))
        curve.append(added if score < HOPELESS * target else np.full_like(added, np.inf))
    return curves


class Option(NamedTuple):
    price: float
    move: Move
    spec: Spec
    charges: Floats  # as the sweeps predict them


def options(
    judge: Judge, spec: Spec, charges: Floats, base: Spec, curves: Curves, target: float
) -> list[Option]:
    """The next moves from `spec`, by the loss that they give up for the cost that they save.

    The sweeps' losses are taken to add up. A loss weighs more in a scenario that has less to
    spare. A few steps may go as one, since a DSP tile is saved only whole.
    """
    found, now = [], judge.cost(spec)
    for line, curve in curves.items():
        taken = line.steps_between(base, spec)
        for reach in range(taken + 1, min(taken + 1 + _LOOK_AHEAD, len(curve))):
            move = line._replace(steps=reach - taken)
            shorter = move.apply(spec) if np.isfinite(curve[reach]).all() else None
            if shorter and (saved := now - judge.cost(shorter)) > 0:
                after = charges + np.maximum(curve[reach] - curve[taken], 0)
                strain = np.sum(after**3 - charges**3) + 1e-3 * target**3
                found.append(Option(float(strain) / saved, move, shorter, after))
    return sorted(found, key=lambda option: option[:2])


def planned_path(judge: Judge, base: Spec, curves: Curves, target: float) -> list[Spec]:
    """Ever cheaper specs, none of them measured. The fraction bits that do nothing go first,
    however little they cost."""
    path, charges = [base], judge.charges[base]
    for line, curve in curves.items():
        idle = sum(float(added.mean()) < _IDLE * target for added in curve[1:])
        move = line._replace(steps=idle)
        if move.axis == FRACTION and idle and (shorter := move.apply(path[-1])):
            path.append(shorter)
            charges = charges + curve[idle]
    while found := options(judge, path[-1], charges, base, curves, target):
        path.append(found[0].spec)
        charges = found[0].charges
    return path


def furthest(judge: Judge, label: str, path: Sequence[Spec], target: float) -> int:
    """How far along a path the measured loss stays within the target. Its start is taken to."""
    backwards = path[1:][::-1]
    over = bisect_left(backwards, True, key=lambda spec: judge.score(label, spec, target) <= target)
    return len(backwards) - over


def polish(judge: Judge, spec: Spec, base: Spec, curves: Curves, target: float) -> list[Spec]:
    """Measure the moves that are left one by one, and take each that fits. One that has failed is
    not tried again, nor a longer one like it. Returns the specs on the way, from `spec`."""
    trail, curves = [spec], dict(curves)
    while True:
        worth = (1 - _LEAST_SAVING) * judge.cost(trail[-1])
        found = options(judge, trail[-1], judge.charges[trail[-1]], base, curves, target)
        if not (option := next((o for o in found if judge.cost(o.spec) < worth), None)):
            return trail
        _, move, shorter, _ = option
        if judge.score("polishing", shorter, target) <= target:
            trail.append(shorter)
        else:
            line = move._replace(steps=0)
            curves[line] = curves[line][: line.steps_between(base, shorter)]


def trade(judge: Judge, spec: Spec, signals: Sequence[str], target: float) -> list[Spec]:
    """Take a bit from each of the dearest signals although it does not fit, and pay for it with
    cheap bits of the others. Returns the specs that this made cheaper."""
    trail, cuts = [spec], [Move(name, FRACTION) for name in signals]
    costs = {cut: judge.cost(shorter) for cut in cuts if (shorter := cut.apply(spec))}
    for cut in sorted(costs, key=costs.__getitem__)[:_TRADES]:
        shorter, others = cut.apply(trail[-1]), [name for name in signals if name != cut.signal]
        if shorter and (paid := repair(judge, shorter, others, target, judge.cost(trail[-1]))):
            trail.append(paid)
    return trail[1:]


def repair(
    judge: Judge, spec: Spec, signals: Sequence[str], target: float, dearest: float = math.inf
) -> Spec | None:
    """Give back the bits that help the worst cases most for their cost, until the target is met,
    at a cost below `dearest`.

    New cases mostly fail through a rare overflow in one or two signals.
    """
    for _ in range(_REPAIRS):
        if judge.score("repairing", spec, target) <= target:
            return spec if judge.cost(spec) < dearest else None
        panel = judge.panel()
        [losses] = judge.losses("repairing", [(spec, panel)])
        name = worst_scenario(losses)
        ranked = sorted(zip(losses[name], panel[name], strict=True), key=lambda c: -charge(c[:1]))
        worst = {name: [key for _, key in ranked[:_WORST_CASES]]}
        moves = [Move(signal, axis, -bits) for signal in signals for axis, bits in _GIVING_BACK]
        specs = [wider for move in moves if (wider := move.apply(spec)) and wider != spec]
        specs = [wider for wider in specs if judge.cost(wider) < dearest]
        tried = judge.losses("repairing", [(s, worst) for s in (spec, *specs)])
        before, *after = map(score_of, tried)
        now = judge.cost(spec)
        gains = {
            wider: (before - score) / (max(judge.cost(wider) - now, 0) + _OVERHEAD * now)
            for wider, score in zip(specs, after, strict=True)
        }
        if not gains or not max(gains.values()) > 0:
            break
        spec = max(gains, key=gains.__getitem__)
    return None
