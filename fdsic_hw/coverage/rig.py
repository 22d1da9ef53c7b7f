"""Runs a datapath on faulty signals: over many single samples, or along a vector set."""

from collections.abc import Callable, Collection
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from fdsic_hw.arrays import Codes
from fdsic_hw.coverage.faults import MET, MOVED, PLANTED, STUCK, FaultySignal
from fdsic_hw.datapath.definition import definition_of
from fdsic_hw.datapath.machine import bind
from fdsic_hw.fixed.signal import make_signal
from fdsic_hw.fixed.word import DoubleWord
from fdsic_hw.jit import kernel, typed_once
from fdsic_hw.spec import Role, Spec

_SAMPLE, _WRITE, _CELL, _DATA = range(4)
_NO_ACCESSES = np.zeros((0, 4), dtype=np.int64)

Plants = tuple[tuple[int, int], ...]
"""The cases that go wrong: a signal's place in the spec, and a mask."""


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
        sizes = {name: info.count * info.kind.parts for name, info in spec.signals.items()}
        starts = np.cumsum([0, *(2 * size + MOVED for size in sizes.values())])
        self._cells = np.zeros(starts[-1], dtype=np.int64)
        self._first = dict(zip(sizes, starts.tolist(), strict=False))
        self._marks = starts[:-1] + list(sizes.values())

        def make(name: str) -> FaultySignal:
            words, fmt = self._cells[self._first[name] :], spec.format_of(name)
            right = make_signal(words[: sizes[name]], fmt, DoubleWord())
            return FaultySignal(right, fmt.frac, spec.signals[name].count, words[sizes[name] :])

        self._signals = typed_once(bind(spec, make), (spec.shape, FaultySignal))
        self._play = _player(definition_of(spec).step)
        self.state_cells, self._inputs = self._places(Role.STATE), self._places(Role.INPUT)
        names = [name for info in spec.with_role(Role.OUTPUT) for name in info.columns]
        self._outputs = self._places(Role.OUTPUT)[[name in outputs for name in names]]
        self._owner = np.searchsorted(starts, self.state_cells, side="right") - 1
        self._index = self.state_cells - starts[self._owner]

    def trials(self, rows: Codes, plants: Plants = ()) -> tuple[Codes, Codes, Codes]:
        """One sample for each row, which holds a state and then the inputs. Returns the states
        that follow, the outputs, and the cases that each signal met."""
        self._plant(plants)
        table = self._each(rows, np.r_[self.state_cells, self._outputs], self._marks + MET)
        states, outputs, met = np.split(table, [len(self.state_cells), -len(self._marks)], axis=1)
        return states, outputs, met

    def marks(self, rows: Codes) -> Codes:
        """By row and signal, the marks before MOVED that one sample leaves."""
        self._plant(())
        marks = self._marks[:, None] + np.arange(MOVED)
        return self._each(rows, self._marks[:0], marks.ravel()).reshape(len(rows), *marks.shape)

    def survey(self, state: Codes, tape: Tape) -> tuple[Codes, Codes, Codes]:
        """With nothing wrong: the state at the end, the cases met, and a flag for each word that
        the datapath moved."""
        flags = self._marks[self._owner] + MOVED + self._index
        self._cells[:] = 0
        self._replay(state, tape._replace(outputs=np.empty_like(tape.outputs)), False)
        return self._cells[self.state_cells], self._cells[self._marks + MET], self._cells[flags]

    def notices(self, state: Codes, tape: Tape, plants: Plants, stuck: int | None) -> bool:
        """Whether an output or a read would differ. `stuck` is a word that the datapath leaves."""
        self._plant(plants)
        if stuck is not None:
            self._cells[self._marks[self._owner[stuck]] + STUCK] = self._index[stuck] + 1
        return self._replay(state, tape, True)

    def _each(self, rows: Codes, words: Codes, marks: Codes) -> Codes:
        """Those cells after each row's sample, before which the marks are cleared."""
        fed, watched = np.r_[self.state_cells, self._inputs], np.r_[words, marks]
        table = np.empty((len(rows), len(watched)), dtype=np.int64)
        tape = Tape(np.ascontiguousarray(rows), table, _NO_ACCESSES)
        self._play(self._signals, self._cells, fed, watched, marks, tape, False)
        return table

    def _replay(self, state: Codes, tape: Tape, compare: bool) -> bool:
        self._cells[self.state_cells] = state
        cleared = self._marks[:0].copy()
        arguments = self._inputs, self._outputs, cleared, tape, compare
        return self._play(self._signals, self._cells, *arguments)

    def _plant(self, plants: Plants) -> None:
        self._cells[self._marks + PLANTED] = self._cells[self._marks + STUCK] = 0
        for signal, mask in plants:
            self._cells[self._marks[signal] + PLANTED] = mask

    def _places(self, role: Role) -> Codes:
        """The cell of each word, with the two parts of a complex one side by side."""
        places = [
            self._first[i.name] + np.arange(i.count * i.kind.parts).reshape(-1, i.count).T.ravel()
            for i in self.spec.with_role(role)
        ]
        return np.concatenate([self._marks[:0], *places])


@cache
def _player(step: Callable[[Any], None]) -> Callable[..., bool]:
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
        due = 0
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
            step(signals)
            for column in range(len(watched)):
                if not compare:
                    outputs[n, column] = cells[watched[column]]
                elif outputs[n, column] != cells[watched[column]]:
                    return True
        return False

    play.__qualname__ = f"{step.__module__}.{step.__name__}"  # names its file in the cache
    return kernel(play, allocates=False)
