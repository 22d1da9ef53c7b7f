"""The questions that, if none has a solution, prove a circuit's claims for all time."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from bitwuzla import Term

from proofs.circuit import CLAIM, FACT, LEMMA, Circuit, Clock


class Question(NamedTuple):
    name: str
    given: list[Term]
    broken: Term


def questions(circuit: Circuit) -> Iterator[Question]:
    """Can a claim or a lemma fail at power-up, or a clock after all of them held?"""
    now, then = circuit.unroll([{}, {}])
    last = max(_stage(name, 0) for kind in (LEMMA, CLAIM) for name in now.broken[kind])

    def holding(clock: Clock, kind: str, stage: int) -> list[Term]:
        """A pipeline's stage needs only itself and the one before. To give less is always safe."""
        default = last if kind == CLAIM else stage
        return [
            circuit.negation(term)
            for name, term in clock.broken[kind].items()
            if stage - _stage(name, default) in (0, 1)
        ]

    # Without registers, every clock is like the first.
    for clock in (now, then) if now.following else (now,):
        for kind in (LEMMA, CLAIM):
            for name, broken in clock.broken[kind].items():
                stage = _stage(name, last)
                given = clock.premises + holding(clock, FACT, stage)
                if clock is now:
                    given += now.initial
                else:
                    given += now.premises
                    for earlier in (FACT, LEMMA, CLAIM):
                        given += holding(now, earlier, stage)
                if kind == CLAIM:  # no circle: this clock's lemmas are not given its claims
                    given += holding(clock, LEMMA, stage)
                yield Question(name, given, broken)


def _stage(name: str, default: int) -> int:
    match = re.search(r"stage\[(\d+)\]", name)
    return int(match[1]) if match else default
