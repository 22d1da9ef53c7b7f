"""Usage: python -m proofs.solver FILE.btor CLOCKS SECONDS [CLAIM]. Prints a verdict as JSON.

It is a process of its own so that the system can end it after SECONDS of CPU time.
"""

import json
import resource
import sys
from pathlib import Path

from bitwuzla import Bitwuzla, Kind, Option, Options, Result, Term

from proofs.circuit import CLAIM, GOAL, LAW, Circuit, Clock
from proofs.induction import questions
from proofs.verdict import PROVED, REFUTED, UNPROVED, VACUOUS, Verdict, short_name


def decide(model: str, depth: int, suspect: str | None = None) -> Verdict:
    """Prove every claim for all time, or refute one within `depth` clocks of power-up.

    With a `suspect`, only a run that breaks the claim of that name is a refutation.
    """
    exact, opaque = Circuit(model), Circuit(model, opaque=True)
    for name, broken in exact.unroll(1)[0].broken[LAW].items():
        if _satisfy(exact, [], [broken]):
            return Verdict(UNPROVED, [f"the law {name} is false"])

    for question in questions(opaque):
        if _satisfy(opaque, question.given, [question.broken]):
            if trace := _counterexample(exact, depth, suspect):
                return Verdict(REFUTED, trace)
            sought = f"no run of {depth} clocks breaks {suspect or 'a claim'}"
            return Verdict(UNPROVED, [f"{question.name} is not inductive, but {sought}"])

    if goal := _out_of_reach(exact, depth):
        return Verdict(VACUOUS, [f"no run of {depth} clocks reaches {goal}"])
    return Verdict(PROVED, [])


def _counterexample(circuit: Circuit, depth: int, suspect: str | None) -> list[str]:
    """The claim that some run breaks, and the inputs up to then, in hexadecimal. Or nothing."""
    run = circuit.unroll(depth)
    claims = [
        (number, name, broken)
        for number, clock in enumerate(run)
        for name, broken in clock.broken[CLAIM].items()
        if suspect in (None, short_name(name))
    ]
    solver = _satisfy(circuit, _from_power_up(run), [broken for _, _, broken in claims])
    if not solver:
        return []
    last, claim, _ = next(claim for claim in claims if solver.get_value(claim[2]).value())
    lines = [f"{claim} fails in clock {last}"]
    for number, clock in enumerate(run[: last + 1]):
        values = (f"{name}={solver.get_value(t).value(16)}" for name, t in clock.inputs.items())
        lines.append(f"clock {number}: {' '.join(values)}")
    return lines


def _out_of_reach(circuit: Circuit, depth: int) -> str | None:
    """A goal that no run reaches. One run often reaches several."""
    run = circuit.unroll(depth)
    waiting = {name: [clock.broken[GOAL][name] for clock in run] for name in run[0].broken[GOAL]}
    given = _from_power_up(run)
    # To reset only once narrows the search, which matters where a shell clears for 666 clocks.
    resets = (clock.inputs["rst"] for clock in run[1:])
    given += [circuit.negation(circuit.is_set(reset)) for reset in resets]
    while waiting:
        goal, reached = waiting.popitem()
        solver = _satisfy(circuit, given, reached)
        if not solver:
            return goal
        for name, terms in list(waiting.items()):
            if any(solver.get_value(term).value() for term in terms):
                del waiting[name]
    return None


def _from_power_up(run: list[Clock]) -> list[Term]:
    return run[0].initial + [premise for clock in run for premise in clock.premises]


def _satisfy(circuit: Circuit, all_of: list[Term], any_of: list[Term]) -> Bitwuzla | None:
    """The solver with its model, or None if it shows that there is none."""
    options = Options()
    options.set(Option.PRODUCE_MODELS, True)
    solver = Bitwuzla(circuit.terms, options)
    false = circuit.terms.mk_false()  # OR takes two operands at least
    solver.assert_formula(*all_of, circuit.terms.mk_term(Kind.OR, [false, false, *any_of]))
    result = solver.check_sat()
    if result not in (Result.SAT, Result.UNSAT):
        raise RuntimeError(f"the solver answers {result}")
    return solver if result == Result.SAT else None


if __name__ == "__main__":
    path, depth, seconds, *suspect = sys.argv[1:]
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_CPU, (int(seconds), int(seconds) + 1))
    print(json.dumps(decide(Path(path).read_text(), int(depth), *suspect)))
