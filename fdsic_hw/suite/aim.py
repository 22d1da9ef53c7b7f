"""Constructs ties, and the values next to them, which chance would take millions of tries to find.

An exact value is often linear in one word of a row: v + s d, if that word moves by d. Two runs give
v and s. Then s d = target - v, modulo one code, is a congruence that can be solved for d.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from fdsic_hw.arrays import Codes
from fdsic_hw.coverage.bins import Bin
from fdsic_hw.coverage.faults import PART_BITS, Case
from fdsic_hw.coverage.rig import Rig
from fdsic_hw.fixed.format import Rounding
from fdsic_hw.suite.draws import Draws

_TIES = (Case.TIE_EVEN, Case.TIE_ODD, Case.NEGATIVE_TIE_EVEN, Case.NEGATIVE_TIE_ODD)
_OFFSETS = {**dict.fromkeys(_TIES, 0), Case.JUST_ABOVE: 1, Case.JUST_BELOW: -1}
_ROWS_A_TARGET = 32


def aimed(rig: Rig, draws: Draws, rows: Codes, bins: Sequence[Bin]) -> Codes:
    """Some of `rows`, each with one word changed so that it may meet one of `bins`. That word is
    among the last ones, which `draws` makes."""
    targets = dict.fromkeys(target for item in bins for target in _targets(item))
    if not targets:
        return rows[:0]
    words = draws.rng.integers(-len(draws.low), 0, len(rows))
    moved = rows.copy()
    moved[np.arange(len(rows)), words] ^= 1
    signs = (moved - rows).sum(axis=1)
    (dropped, before), (_, after) = rig.remainders(rows), rig.remainders(moved)

    found = []
    for signal, part, offset in targets:
        rounding = rig.spec.format_of(list(rig.spec.signals)[signal]).rounding
        halves = offset == 0 or rounding in (Rounding.HALF_UP, Rounding.HALF_EVEN)
        slopes, solved = (after - before)[:, signal, part] * signs, []
        for n in np.flatnonzero((slopes != 0) & (dropped[:, signal] > 0)):
            code, word = 1 << int(dropped[n, signal]), words[n]
            wanted = halves * code // 2 + offset - int(before[n, signal, part])
            step = _solution(int(slopes[n]), wanted, code)
            if step is not None and draws.low[word] <= rows[n, word] + step <= draws.high[word]:
                solved.append(rows[n].copy())
                solved[-1][word] += step
            if len(solved) == _ROWS_A_TARGET:
                break
        found += solved
    return np.vstack([rows[:0], *found])


def _targets(item: Bin) -> Iterator[tuple[int, int, int]]:
    """A signal's place, its part, and how far the value is to lie from the edge between codes."""
    for signal, mask in item.plants:
        part, case = divmod(mask.bit_length() - 1, PART_BITS)
        if mask.bit_count() == 1 and case in _OFFSETS:
            yield signal, part, _OFFSETS[Case(case)]


def _solution(slope: int, wanted: int, modulus: int) -> int | None:
    """The d nearest to zero with slope d = wanted, modulo a power of two."""
    common = min(slope & -slope, modulus)
    if wanted % common:
        return None
    modulus //= common
    step = wanted // common * pow(slope // common, -1, modulus)
    return (step + modulus // 2) % modulus - modulus // 2
