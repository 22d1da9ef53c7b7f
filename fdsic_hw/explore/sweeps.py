"""Loss against word length: of each signal alone, and of all signals together."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from fdsic_hw.explore.cost import cost
from fdsic_hw.explore.judge import Judge
from fdsic_hw.explore.moves import ROUNDING, Move
from fdsic_hw.explore.worker import with_formats
from fdsic_hw.fixed.format import MAX_FRAC, MAX_WIDTH, MIN_FRAC, MIN_WIDTH
from fdsic_hw.spec import Spec

# A sweep ends at this multiple of the target.
_HOPELESS = 2.0
_UNIFORM_SHOWN = range(-4, 3)


class Sample(NamedTuple):
    spec: Spec
    score: float


Sweeps = dict[Move, Sample]


def sweep_each(judge: Judge, base: Spec, moves: Sequence[Move], target: float) -> Sweeps:
    """Shorten each end of each signal bit by bit, and try its cheaper roundings."""
    sweeps: Sweeps = {}
    while specs := {m: s for m in moves if (s := m.apply(base)) and cost(s) < cost(base)}:
        scores = judge.scores(f"sweeps, step {moves[0].steps}", list(specs.values()))
        sweeps |= {m: Sample(specs[m], score) for m, score in zip(specs, scores, strict=True)}
        alive = [m for m in specs if m.axis == ROUNDING or sweeps[m].score < _HOPELESS * target]
        moves = [move._replace(steps=move.steps + 1) for move in alive]
    return sweeps


def sweep_together(
    judge: Judge, base: Spec, placed: Spec, signals: Sequence[str], target: float
) -> dict[int, Sample]:
    """One word length for `signals`, each with the integer bits that it has in `placed`, around
    the shortest that meets the target."""
    samples: dict[int, Sample] = {}

    def measure(widths: Sequence[int]) -> None:
        specs = [_uniform(base, placed, signals, width) for width in widths]
        scores = judge.scores("one word length", specs)
        samples.update(zip(widths, map(Sample, specs, scores), strict=True))

    def too_short(width: int) -> bool:
        measure([width])
        return samples[width].score > target

    shortest = last_true(too_short, MIN_WIDTH - 1, MAX_WIDTH) + 1
    shown = [shortest + step for step in _UNIFORM_SHOWN]
    measure([width for width in shown if MIN_WIDTH <= width <= MAX_WIDTH])
    return dict(sorted(samples.items()))


def last_true(holds: Callable[[int], bool], low: int, high: int) -> int:
    """By bisection, the last number up to `high` that holds, given that `low` does."""
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if holds(middle) else (low, middle - 1)
    return low


def _uniform(base: Spec, placed: Spec, signals: Sequence[str], width: int) -> Spec:
    formats = {}
    for name in signals:
        frac = width - (placed.formats[name].width - placed.formats[name].frac)
        formats[name] = replace(
            base.formats[name], width=width, frac=min(max(frac, MIN_FRAC), MAX_FRAC)
        )
    return with_formats(base, formats)
