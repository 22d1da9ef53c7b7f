"""Searches for states and inputs under which one sample shows each fault."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fdsic_hw.arrays import Codes
from fdsic_hw.coverage.bins import Bin
from fdsic_hw.coverage.rig import Rig
from fdsic_hw.progress import Advance
from fdsic_hw.suite.aim import aimed
from fdsic_hw.suite.draws import Draws

ROUNDS = 160
_EXTRA_ROUNDS = 8
_MOST_ROWS, _LEAST_ROWS, _WORDS_A_ROUND = 1024, 32, 1 << 18
_LEAST_FOLLOWED = 48  # rows, for each fault and round
_KEPT = 3


class _Tried(NamedTuple):
    rows: Codes
    results: Codes
    met: Codes


def witnesses(
    rig: Rig, draws: Draws, bins: Sequence[Bin], extras: Sequence[Bin], advance: Advance
) -> Codes:
    """Few rows that between them show every fault for which the search found one."""
    size = min(max(_WORDS_A_ROUND // len(draws.low), _LEAST_ROWS), _MOST_ROWS)
    wanted, optional = [*bins, *extras], set(extras)
    found: dict[Bin, Codes] = {}
    near: dict[Bin, Codes] = {}
    for number in range(ROUNDS):
        waiting = [item for item in wanted if item not in found]
        waiting = [item for item in waiting if number < _EXTRA_ROUNDS or item not in optional]
        if not waiting:
            break
        parents = [_parents(item, near, found) for item in waiting]
        rows = _generation(draws, [rows for rows in parents if len(rows)], size)
        starts = np.vstack([rows[::2], draws.lively(size // 2)])
        tried = _try(rig, np.vstack([rows, aimed(rig, draws, starts, waiting)]))
        followed = max(_LEAST_FOLLOWED, 2 * size // len(waiting))
        for item in waiting:
            meeting = draws.rng.permutation(_meeting(tried, item))[:followed]
            if len(showing := _showing(rig, tried, item, meeting)):
                found[item] = tried.rows[showing[:_KEPT]]
            elif len(meeting):
                near[item] = tried.rows[meeting]
        advance(1)
    pool = np.unique(np.vstack([draws.rough(1), *found.values()]), axis=0)
    return pool[list(_cover(rig, _try(rig, pool), list(found)))]


def _parents(item: Bin, near: dict[Bin, Codes], found: dict[Bin, Codes]) -> Codes:
    """Rows that meet the case but hide the fault; or else, rows that show a kindred one."""
    if item in near:
        return near[item]
    kin = [rows for other, rows in found.items() if other[:2] == item[:2]]
    return np.vstack(kin) if kin else np.zeros((0, 0), dtype=np.int64)


def _generation(draws: Draws, parents: list[Codes], size: int) -> Codes:
    if not parents:
        return draws.rough(size)
    rng, children = draws.rng, 3 * size // 4
    picks = np.bincount(rng.integers(len(parents), size=children), minlength=len(parents))
    chosen = [rows[rng.integers(len(rows), size=n)] for rows, n in zip(parents, picks, strict=True)]
    return np.vstack([draws.rough(size - children), draws.varied(np.vstack(chosen))])


def _try(rig: Rig, rows: Codes) -> _Tried:
    states, outputs, met = rig.trials(rows)
    return _Tried(rows, np.hstack([states, outputs]), met)


def _meeting(tried: _Tried, item: Bin) -> Codes:
    return np.flatnonzero(item.is_met(tried.met))


def _showing(rig: Rig, tried: _Tried, item: Bin, meeting: Codes) -> Codes:
    if not len(meeting):
        return meeting
    wrong = np.hstack(rig.trials(tried.rows[meeting], item.plants)[:2])
    return np.compress((wrong != tried.results[meeting]).any(axis=1), meeting)


def _cover(rig: Rig, pool: _Tried, bins: list[Bin]) -> Iterator[int]:
    """Greedily: each time the row that shows most of what is left."""
    shows = np.zeros((len(bins), len(pool.rows)), dtype=bool)
    for row, item in zip(shows, bins, strict=True):
        row[_showing(rig, pool, item, _meeting(pool, item))] = True
    while len(shows):
        yield (best := int(shows.sum(axis=0).argmax()))
        shows = shows[~shows[:, best]]
