"""Usage: python -m proofs.solver FILE.btor SEARCHES SECONDS [CLAIM]. Prints a verdict as JSON.

It is a process of its own so that the system can end it after SECONDS of CPU time.
"""

import json
import resource
import sys
from pathlib import Path

from bitwuzla import Bitwuzla, Kind, Option, Options, Result, Term

from proofs.circuit import CLAIM, GOAL, LAW, Circuit, Clock
from proofs.induction import questions
from proofs.search import Search
from proofs.verdict import PROVED, REFUTED, UNPROVED, VACUOUS, Verdict, short_name


def decide(model: str, searches: list[Search], suspect: str | None = None) -> Verdict:
    """Prove every claim for all time, or refute one with a run that one of `searches` covers.

    With a `suspect`, only a run that breaks the claim of that name is a refutation.
    """
    exact, opaque = Circuit(model), Circuit(model, opaque=True)
    for name, broken in exact.unroll([{}])[0].broken[LAW].items():
        if _satisfy(exact, [], [broken]):
            return Verdict(UNPROVED, [f"the law {name} is false"])

    no_run = f"no run of {' or '.join(str(search.clocks) for search in searches)} clocks"
    for question in questions(opaque):
        if _satisfy(opaque, question.given, [question.broken]):
            for search in searches:
                if trace := _counterexample(exact, search, suspect):
                    return Verdict(REFUTED, trace)
            sought = f"{no_run} breaks {suspect or 'a claim'}"
            return Verdict(UNPROVED, [f"{question.name} is not inductive, but {sought}"])

    goals = list(exact.unroll([{}])[0].broken[GOAL])
    for search in searches:
        if not (goals := _out_of_reach(exact, search, goals)):
            return Verdict(PROVED, [])
    return Verdict(VACUOUS, [f"{no_run} reaches {', '.join(goals)}"])


def _counterexample(circuit: Circuit, search: Search, suspect: str | None) -> list[str]:
    """The claim that some run breaks, and the inputs up to then, in hexadecimal. Or nothing."""
    run = circuit.unroll(search.inputs())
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


def _out_of_reach(circuit: Circuit, search: Search, goals: list[str]) -> list[str]:
    """Those of the goals that no run reaches. One run often reaches several."""
    # To reset only once narrows the search, which matters where a shell clears for 666 clocks.
    first, *others = search.inputs()
    run = circuit.unroll([first, *({**inputs, "rst": 0} for inputs in others)])
    waiting = {name: [clock.broken[GOAL][name] for clock in run] for name in goals}
    given, missed = _from_power_up(run), []
    while waiting:
        goal, reached = waiting.popitem()
        solver = _satisfy(circuit, given, reached)
        if not solver:
            missed.append(goal)
            continue
        for name, terms in list(waiting.items()):
            if any(solver.get_value(term).value() for term in terms):
                del waiting[name]
    return missed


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
    path, listed, seconds, *suspect = sys.argv[1:]
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_CPU, (int(seconds), int(seconds) + 1))
    searches = [Search(*search) for search in json.loads(listed)]
    print(json.dumps(decide(Path(path).read_text(), searches, *suspect)))
