"""Searches for states and inputs under which one sample shows each fault."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.base.progress import Advance
from fdsic_hw.verification.coverage.bins import Bin
from fdsic_hw.verification.coverage.cases import Case, mask_of
from fdsic_hw.verification.coverage.rig import Rig
from fdsic_hw.verification.suite.aim import aimed
from fdsic_hw.verification.suite.draws import Draws

ROUNDS = 160
_MOST_ROWS, _LEAST_ROWS, _WORDS_A_ROUND = 1024, 32, 1 << 18
_LEAST_FOLLOWED = 48  # rows, for each fault and round
_KEPT = 3


class Witness(NamedTuple):
    row: Codes
    bins: list[Bin]  # that it is to show


class _Tried(NamedTuple):
    rows: Codes
    results: Codes
    met: Codes
    nearness: Codes


def witnesses(rig: Rig, draws: Draws, wanted: Mapping[Bin, int], advance: Advance) -> list[Witness]:
    """Few rows that between them show every fault for which the search found one. Each is `wanted`
    for so many rounds."""
    size = min(max(_WORDS_A_ROUND // len(draws.low), _LEAST_ROWS), _MOST_ROWS)
    found: dict[Bin, Codes] = {}
    near: dict[Bin, Codes] = {}
    for number in range(ROUNDS):
        waiting = [item for item, rounds in wanted.items() if number < rounds and item not in found]
        if not waiting:
            break
        rows = _generation(draws, _parents(waiting, near, found), size)
        starts = np.vstack([rows[::2], draws.lively(size // 2)])
        nearest = [near[item][: 2 * _KEPT] for item in waiting if item in near and _product(item)]
        tried = _try(rig, np.vstack([rows, aimed(rig, draws, starts, waiting), *nearest]))
        followed = max(_LEAST_FOLLOWED, 2 * size // len(waiting))
        for item in waiting:
            own = _held_back(rig, draws, tried, item) or tried
            meeting = draws.rng.permutation(_meeting(own, item))[:followed]
            if len(showing := _showing(rig, own, item, meeting)):
                found[item] = own.rows[showing[:_KEPT]]
            elif len(meeting) and own is tried:
                near[item] = tried.rows[meeting]
            elif product := _product(item):
                near[item] = tried.rows[_nearest(draws, tried, product[0])]
        advance(1)
    pool = _try(rig, np.unique(np.vstack([draws.rough(1), *found.values()]), axis=0))
    return list(_cover(rig, pool, list(found)))


def _parents(waiting: list[Bin], near: dict[Bin, Codes], found: dict[Bin, Codes]) -> list[Codes]:
    """For each: rows that meet the case but hide the fault; or else, rows that show its kin."""
    kin = defaultdict(list)
    for item, rows in found.items():
        kin[item.signal, item.group].append(rows)
    return [
        near[item] if item in near else np.vstack(kin[item.signal, item.group])
        for item in waiting
        if item in near or (item.signal, item.group) in kin
    ]


def _generation(draws: Draws, parents: list[Codes], size: int) -> Codes:
    if not parents:
        return draws.rough(size)
    rng, children = draws.rng, 3 * size // 4
    picks = np.bincount(rng.integers(len(parents), size=children), minlength=len(parents))
    chosen = [rows[rng.integers(len(rows), size=n)] for rows, n in zip(parents, picks, strict=True)]
    return np.vstack([draws.rough(size - children), draws.varied(np.vstack(chosen))])


def _held_back(rig: Rig, draws: Draws, tried: _Tried, item: Bin) -> _Tried | None:
    """For a write that a guard must stop: rows in which it happens, each with one signal zero."""
    for site in item.sites(Case.LANDS):
        writing = np.flatnonzero(tried.met[:, site] & mask_of(Case.SKIPPED))
        return _try(rig, draws.each_zero(tried.rows[draws.rng.permutation(writing)[:_KEPT]]))
    return None


def _product(item: Bin) -> list[int]:
    return item.sites(Case.TOP_BIT)


def _nearest(draws: Draws, tried: _Tried, site: int) -> Codes:
    """By both measures in turn: one factor at its lowest may keep the other small."""
    order = draws.rng.permutation(len(tried.rows))
    ranks = np.argsort(-tried.nearness[order, :, site], axis=0, kind="stable")
    return order[ranks.ravel()[:_LEAST_FOLLOWED]]


def _try(rig: Rig, rows: Codes) -> _Tried:
    return _Tried(rows, *rig.trials(rows))


def _meeting(tried: _Tried, item: Bin) -> Codes:
    return np.flatnonzero(item.is_met(tried.met))


def _showing(rig: Rig, tried: _Tried, item: Bin, meeting: Codes) -> Codes:
    if not len(meeting):
        return meeting
    wrong = rig.results(tried.rows[meeting], item.plants)
    return np.compress((wrong != tried.results[meeting]).any(axis=1), meeting)


def _cover(rig: Rig, pool: _Tried, bins: list[Bin]) -> Iterator[Witness]:
    """Greedily: each time the row that shows most of what is left."""
    shows = np.zeros((len(bins), len(pool.rows)), dtype=bool)
    for row, item in zip(shows, bins, strict=True):
        row[_showing(rig, pool, item, _meeting(pool, item))] = True
    left = shows.any(axis=1)
    while left.any():
        best = int(shows[left].sum(axis=0).argmax())
        yield Witness(pool.rows[best], [bins[n] for n in np.flatnonzero(left & shows[:, best])])
        left &= ~shows[:, best]
