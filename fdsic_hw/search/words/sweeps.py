"""Loss against word length: of each signal alone, and of all signals together."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Floats
from fdsic_hw.fixed.format import MAX_FRAC, MAX_WIDTH, MIN_FRAC, MIN_WIDTH
from fdsic_hw.search.words.cases import Key
from fdsic_hw.search.words.judge import Judge, Panel
from fdsic_hw.search.words.moves import FRACTION, INTEGER, ROUNDING, Move
from fdsic_hw.search.words.ranges import Range
from fdsic_hw.spec import Spec
from fdsic_hw.spec.model import present, with_formats

# A sweep ends at this multiple of the target.
HOPELESS = 2.0
# Each fraction bit costs four times the last. Under this share of the target, one can be skipped.
_FAR_OFF = 1 / 32
_UNIFORM_START = 8  # bits below the longest word

Ranges = Mapping[Key, Mapping[str, Range]]


class Sample(NamedTuple):
    spec: Spec
    score: float
    added: Floats | None = None  # to each scenario's charge, by a sweep's move


Sweeps = dict[Move, Sample]


def sweep_each(
    judge: Judge, base: Spec, moves: Sequence[Move], target: float, few: Panel, ranges: Ranges
) -> Sweeps:
    """Shorten each end of each signal, and try its cheaper roundings.

    Rounding costs much the same on every seed, so a `few` will do. Overflows are rare, so fewer
    integer bits are tried on the seed of each scenario that has the signal's highest peak.
    """
    [floor] = judge.scores("sweeps", [(base, few)], float("inf"))
    before, sweeps = judge.charges[base], Sweeps()
    while specs := {m: s for m in moves if (s := m.apply(base))}:
        trials = [
            (spec, _peaks(base, move.signal, ranges) if move.axis == INTEGER else few)
            for move, spec in specs.items()
        ]
        scores = judge.scores(f"sweeping {len(trials)} lines", trials, HOPELESS * target)
        moves = []
        for (move, spec), score in zip(specs.items(), scores, strict=True):
            sweeps[move] = Sample(spec, score, np.maximum(judge.charges[spec] - before, 0))
            if move.axis == ROUNDING or score < HOPELESS * target:
                skips = move.axis == FRACTION and score - floor < _FAR_OFF * target
                moves.append(move._replace(steps=move.steps + 1 + skips))
    return sweeps


def _peaks(spec: Spec, signal: str, ranges: Ranges) -> Panel:
    def peak(key: Key) -> int:
        return max(ranges[key][name].peak for name in sharing(spec, signal))

    return {key.scenario: [key] for key in sorted(ranges, key=peak)}


def sharing(spec: Spec, signal: str) -> list[str]:
    """The signals that have its format."""
    return [name for name, info in present(spec).items() if signal in (name, info.format)]


def sweep_together(
    judge: Judge, base: Spec, placed: Spec, signals: Sequence[str], target: float
) -> dict[int, Sample]:
    """One word length for `signals`, each with the integer bits that it has in `placed`, up to the
    shortest that meets the target. A length that fails is quick to tell, so it starts short."""
    samples: dict[int, Sample] = {}
    longest = max(placed.formats[name].width for name in signals)
    for width in range(max(longest - _UNIFORM_START, MIN_WIDTH), MAX_WIDTH + 1):
        spec = _uniform(base, placed, signals, width)
        samples[width] = Sample(spec, judge.score("one word length", spec, target))
        if samples[width].score <= target:
            break
    while samples[shortest := min(samples)].score <= target and shortest > MIN_WIDTH:
        spec = _uniform(base, placed, signals, shortest - 1)
        samples[shortest - 1] = Sample(spec, judge.score("one word length", spec, target))
    return dict(sorted(samples.items()))


def _uniform(base: Spec, placed: Spec, signals: Sequence[str], width: int) -> Spec:
    formats = {}
    for name in signals:
        frac = width - (placed.formats[name].width - placed.formats[name].frac)
        frac = min(max(frac, MIN_FRAC), MAX_FRAC)
        formats[name] = replace(base.formats[name], width=width, frac=frac)
    return with_formats(base, formats)
