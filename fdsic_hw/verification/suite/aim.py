"""Constructs ties, and the values next to them, which chance would take millions of tries to find.

An exact value is often linear in one word of a row: v + s d, if that word moves by d. Two runs give
v and s. Then s d = target - v, modulo one code, is a congruence that can be solved for d. For a
quotient, the divisor is moved to a factor of a number beside the dividend. A comparison's two
sides are moved to within one of each other.
"""

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.fixed.format import Rounding
from fdsic_hw.verification.coverage.bins import Bin
from fdsic_hw.verification.coverage.cases import ABOVE, BELOW, DROPPED, GAP, PART_BITS, REST, Case
from fdsic_hw.verification.coverage.rig import Rig
from fdsic_hw.verification.suite.draws import Draws

_TIES = (Case.TIE_EVEN, Case.TIE_ODD, Case.NEGATIVE_TIE_EVEN, Case.NEGATIVE_TIE_ODD)
_OFFSETS = {**dict.fromkeys(_TIES, 0), Case.JUST_ABOVE: 1, Case.JUST_BELOW: -1}
_OFFSETS |= {Case.ONE_LESS: 0, Case.ONE_MORE: -1}
_DIVIDENDS = {Case.DIVIDEND_LESS: -1, Case.DIVIDEND_MORE: 1}
_EDGES = (Case.JUST_FALSE, Case.JUST_TRUE)
_ROWS_A_TARGET = 32
_FACTORS = np.arange(3, 1 << 14, 2)


def aimed(rig: Rig, draws: Draws, rows: Codes, bins: Sequence[Bin]) -> Codes:
    """Some of `rows`, each with one word changed so that it may meet one of `bins`. That word is
    among the last ones, which `draws` makes."""
    targets = dict.fromkeys(target for item in bins for target in _targets(item))
    if not targets:
        return rows[:0]
    words = draws.rng.integers(-len(draws.low), 0, len(rows))
    moved = rows.copy()
    moved[np.arange(len(rows)), words] ^= 1
    sites = sorted({site for site, *_ in targets})
    marks = rig.marks(rows, sites)
    slopes = (rig.marks(moved, sites) - marks) * (moved - rows).sum(axis=1)[:, None, None]

    found = []
    for site, signal, part, case in targets:
        own = marks[:, sites.index(site)], slopes[:, sites.index(site)]
        if case in _DIVIDENDS:
            steps = _to_factors(*own, _DIVIDENDS[case])
        elif case in _EDGES:
            steps = _to_neighbours(*own, draws.rng)
        else:
            steps = _to_edges(*own, part, case, rig.spec.format_of(signal).rounding)
        codes = ((n, words[n], int(rows[n, words[n]]) + step) for n, step in steps)
        fitting = (c for c in codes if draws.low[c[1]] <= c[2] <= draws.high[c[1]])
        for n, word, code in islice(fitting, _ROWS_A_TARGET):
            found.append(rows[n].copy())
            found[-1][word] = code
    return np.vstack([rows[:0], *found])


def _targets(item: Bin) -> Iterator[tuple[int, str, int, Case]]:
    """A site, its signal, the part, and the case."""
    for site, mask in item.plants:
        part, case = divmod(mask.bit_length() - 1, PART_BITS)
        if mask.bit_count() == 1 and case in (*_OFFSETS, *_DIVIDENDS, *_EDGES):
            yield site, item.signal, part, Case(case)


def _to_neighbours(
    marks: Codes, slopes: Codes, rng: np.random.Generator
) -> Iterator[tuple[int, int]]:
    """Rows, each with the step that makes the two sides equal, or one apart."""
    for n in np.flatnonzero(slopes[:, GAP]).tolist():
        step, rest = divmod(int(rng.integers(-1, 2)) - int(marks[n, GAP]), int(slopes[n, GAP]))
        if not rest:
            yield n, step


def _to_edges(
    marks: Codes, slopes: Codes, part: int, case: Case, rounding: Rounding
) -> Iterator[tuple[int, int]]:
    """Rows, each with the step that takes its value to the edge between two codes, or beside it."""
    halves = case in _TIES or rounding in (Rounding.HALF_UP, Rounding.HALF_EVEN)
    for n in np.flatnonzero((slopes[:, REST + part] != 0) & (marks[:, DROPPED] > 0)).tolist():
        code = 1 << int(marks[n, DROPPED])
        wanted = halves * code // 2 + _OFFSETS[case] - int(marks[n, REST + part])
        if (step := _solution(int(slopes[n, REST + part]), wanted, code)) is not None:
            yield n, step


def _to_factors(marks: Codes, slopes: Codes, offset: int) -> Iterator[tuple[int, int]]:
    """Rows, each with a step that makes its divisor a factor of its dividend plus `offset`."""
    usable = (abs(slopes[:, BELOW]) == 1) & (slopes[:, ABOVE] == 0) & (marks[:, ABOVE] > 1)
    for n in np.flatnonzero(usable).tolist():
        for factor in _FACTORS[(marks[n, ABOVE] + offset) % _FACTORS == 0].tolist():
            yield n, (factor - int(marks[n, BELOW])) * int(slopes[n, BELOW])


def _solution(slope: int, wanted: int, modulus: int) -> int | None:
    """The d nearest to zero with slope d = wanted, modulo a power of two."""
    common = min(slope & -slope, modulus)
    if wanted % common:
        return None
    modulus //= common
    step = wanted // common * pow(slope // common, -1, modulus)
    return (step + modulus // 2) % modulus - modulus // 2
