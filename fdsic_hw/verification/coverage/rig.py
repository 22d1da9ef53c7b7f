"""Runs a datapath on faulty signals: over many single samples, or along a vector set."""

from collections.abc import Callable, Collection, Sequence
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.base.compiling.jit import kernel, typed_once
from fdsic_hw.base.compiling.reference import by_reference
from fdsic_hw.models.datapath.definition import definition_of
from fdsic_hw.models.runtime.machine import bind
from fdsic_hw.spec import Role, Spec
from fdsic_hw.verification.coverage.cases import (
    LOWEST,
    MARKS,
    MET,
    NEARNESS,
    PLANTED,
    Plants,
    row_of,
)
from fdsic_hw.verification.coverage.control import FaultyControl
from fdsic_hw.verification.coverage.faults import RECORD, STUCK, FaultySignal, faulty_signal
from fdsic_hw.verification.coverage.sites import observed
from fdsic_hw.verification.coverage.walk import findings

_SAMPLE, _WRITE, _CELL, _DATA = range(4)
_NO_ACCESSES = np.zeros((0, 4), dtype=np.int64)


class Trials(NamedTuple):
    """Each has a row for each trial."""

    results: Codes  # the state that follows, and then the outputs
    met: Codes  # the cases that each site met
    nearness: Codes  # both measures of it, for each site that is a product


class Tape(NamedTuple):
    """A stretch of a vector set."""

    inputs: Codes  # a row a sample
    outputs: Codes
    accesses: Codes  # rows of a sample, 1 for a write, a cell and its data
    first: int = 0  # the number of its first sample


class Rig:
    """A state is one row of words, as `Registers` orders them. Only `outputs` can be seen."""

    def __init__(self, spec: Spec, outputs: Collection[str]) -> None:
        self.spec = spec
        step = definition_of(spec).step
        sizes = {name: info.count * info.kind.parts for name, info in spec.signals.items()}
        rows = np.array([row_of(site) for site in range(len(observed(step).sites) + 1)])
        starts = np.cumsum([rows[-1], *(RECORD + 2 * size for size in sizes.values())])
        self._cells = cells = np.zeros(starts[-1], dtype=np.int64)
        self._first = dict(zip(sizes, (starts + RECORD).tolist(), strict=False))
        self._marks, self._stuck = rows[:-1], starts[:-1] + STUCK
        for site, codes in findings(spec).lowest.items():
            cells[row_of(site) + LOWEST :][: len(codes)] = codes

        def make(name: str) -> FaultySignal:
            at = self._first[name] - RECORD
            return faulty_signal(cells, at, spec.signals[name], spec.format_of(name))

        signals = typed_once(bind(spec, make), (spec.shape, FaultySignal))
        self._play = partial(_player(step), signals, cells)
        self.state_cells, self._inputs = self._places(Role.STATE), self._places(Role.INPUT)
        names = [name for info in spec.with_role(Role.OUTPUT) for name in info.columns]
        self._outputs = self._places(Role.OUTPUT)[[name in outputs for name in names]]
        self._results = np.r_[self.state_cells, self._outputs]
        self._owner = np.searchsorted(starts, self.state_cells, side="right") - 1
        self._index = self.state_cells - starts[self._owner] - RECORD
        self._moved = self.state_cells + np.array([*sizes.values()])[self._owner]

    def trials(self, rows: Codes) -> Trials:
        """One sample for each row, which holds a state and then the inputs."""
        self._plant(())
        marks = self._marks + np.array([MET, NEARNESS, NEARNESS + 1])[:, None]
        table = self._each(rows, self._results, marks.ravel())
        results, found = np.split(table, [len(self._results)], axis=1)
        found = found.reshape(len(rows), *marks.shape)
        return Trials(results, found[:, 0], found[:, 1:])

    def results(self, rows: Codes, plants: Plants = ()) -> Codes:
        """Those of `trials`, with a fault."""
        self._plant(plants)
        return self._each(rows, self._results, self._marks[:0])

    def showing(self, rows: Codes, plants: Plants) -> Codes:
        """The rows whose results the fault changes."""
        differs = (self.results(rows, plants) != self.results(rows)).any(axis=1)
        return np.compress(differs, rows, axis=0)

    def marks(self, rows: Codes, sites: Sequence[int]) -> Codes:
        """By row and site, the marks that one sample leaves. No site may be a product."""
        self._plant(())
        marks = self._marks[list(sites), None] + np.arange(MARKS)
        return self._each(rows, self._marks[:0], marks.ravel()).reshape(len(rows), *marks.shape)

    def survey(self, state: Codes, tape: Tape) -> tuple[Codes, Codes, Codes]:
        """With nothing wrong: the state at the end, the cases met, and a flag for each word that
        the datapath moved."""
        self._plant(())
        cells = self._cells
        cells[self._moved] = 0
        self._replay(state, tape._replace(outputs=np.empty_like(tape.outputs)), False)
        return cells[self.state_cells], cells[self._marks + MET], cells[self._moved]

    def notices(self, state: Codes, tape: Tape, plants: Plants, stuck: int | None) -> bool:
        """Whether an output or a read would differ. `stuck` is a word that the datapath leaves."""
        self._plant(plants)
        if stuck is not None:
            self._cells[self._stuck[self._owner[stuck]]] = self._index[stuck] + 1
        return self._replay(state, tape, True)

    def _each(self, rows: Codes, words: Codes, marks: Codes) -> Codes:
        """Those cells after each row's sample, before which the marks are cleared."""
        fed = np.concatenate([self.state_cells, self._inputs])
        watched = np.concatenate([words, marks])
        table = np.empty((len(rows), len(watched)), dtype=np.int64)
        tape = Tape(np.ascontiguousarray(rows), table, _NO_ACCESSES)
        self._play(fed, watched, marks, tape, False)
        return table

    def _replay(self, state: Codes, tape: Tape, compare: bool) -> bool:
        self._cells[self.state_cells] = state
        return self._play(self._inputs, self._outputs, self._marks[:0], tape, compare)

    def _plant(self, plants: Plants) -> None:
        cells = self._cells
        cells[self._marks + MET] = cells[self._marks + PLANTED] = cells[self._stuck] = 0
        for site, mask in plants:
            cells[self._marks[site] + PLANTED] |= mask

    def _places(self, role: Role) -> Codes:
        """The cell of each word, with the two parts of a complex one side by side."""
        places = [
            self._first[i.name] + np.arange(i.count * i.kind.parts).reshape(-1, i.count).T.ravel()
            for i in self.spec.with_role(role)
        ]
        return np.concatenate([self._marks[:0], *places])


@cache
def _player(step: Callable[[Any], None]) -> Callable[..., bool]:
    function = observed(step).function

    def play(
        signals: Any,
        cells: Codes,
        fed: Codes,
        watched: Codes,
        cleared: Codes,
        tape: Tape,
        compare: bool,
    ) -> bool:
        """Fill the tape's outputs; or compare, and return at the first difference."""
        inputs, outputs, accesses, first = tape
        due, shared = 0, by_reference(signals)
        for n in range(len(inputs) + 1):
            while due < len(accesses) and accesses[due, _SAMPLE] == first + n:
                if accesses[due, _WRITE]:
                    cells[accesses[due, _CELL]] = accesses[due, _DATA]
                elif compare and cells[accesses[due, _CELL]] != accesses[due, _DATA]:
                    return True
                due += 1
            if n == len(inputs):
                break
            for column in range(len(cleared)):
                cells[cleared[column]] = 0
            for column in range(len(fed)):
                cells[fed[column]] = inputs[n, column]
            function(FaultyControl(cells), 0, shared)
            for column in range(len(watched)):
                if not compare:
                    outputs[n, column] = cells[watched[column]]
                elif outputs[n, column] != cells[watched[column]]:
                    return True
        return False

    play.__qualname__ = f"{step.__module__}.{step.__name__}"  # names its file in the cache
    return kernel(play, allocates=False)
