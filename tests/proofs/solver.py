"""Usage: python -m proofs.solver FILE.btor CLOCKS SECONDS [CLAIM]. Prints a verdict as JSON.

It is a process of its own so that the system can end it after SECONDS of CPU time.
"""

import json
import resource
import sys
from collections.abc import Iterable
from pathlib import Path
import time,os
from bitwuzla import Bitwuzla, Kind, Option, Options, Result, Term

from proofs.circuit import CLAIM, GOAL, LAW, LEMMA, Circuit, Clock
from proofs.verdict import PROVED, REFUTED, UNPROVED, VACUOUS, Verdict, short_name

def T(n,t0):
    if os.environ.get("V") and time.time()-t0>float(os.environ["V"]): open("/tmp/px/trace","a").write(f"  {n} {time.time()-t0:.1f}\n")

def decide(model: str, depth: int, suspect: str | None = None) -> Verdict:
    """Prove every claim for all time, or refute one within `depth` clocks of power-up.

    With a `suspect`, only a run that breaks the claim of that name is a refutation.
    """
    exact = Circuit(model)
    for name, broken in exact.unroll(1)[0].broken[LAW].items():
        t0=time.time()
        if _satisfy(exact, [], [broken]):
            return Verdict(UNPROVED, [f"the law {name} is false"])
        T(name,t0)

    failed = _breaks_induction(Circuit(model, opaque=True))
    t0=time.time()
    run = exact.unroll(depth)
    T("unroll",t0)
    possible = run[0].initial + [premise for clock in run for premise in clock.premises]
    if failed:
        claims = [name for name in run[0].broken[CLAIM] if suspect in (None, short_name(name))]
        broken = [clock.broken[CLAIM][name] for clock in run for name in claims]
        if solver := _satisfy(exact, possible, broken):
            return Verdict(REFUTED, _trace(solver, run, claims))
        sought = suspect or "any claim"
        return Verdict(UNPROVED, [f"{failed} is not inductive, but no run breaks {sought}"])

    waiting = list(run[0].broken[GOAL])
    while waiting:
        t0=time.time()
        goal = waiting[0]
        solver = _satisfy(exact, possible, [clock.broken[GOAL][goal] for clock in run])
        if not solver:
            return Verdict(VACUOUS, [f"no run of {depth} clocks reaches {goal}"])
        waiting = [name for name in waiting[1:] if _first(solver, run, GOAL, [name]) is None]
        T("goal "+goal,t0)
    return Verdict(PROVED, [])


def _breaks_induction(circuit: Circuit) -> str | None:
    """A claim or lemma that can fail at power-up, or a clock after all of them held."""
    now, then = circuit.unroll(2)

    def holding(clock: Clock, *kinds: str) -> list[Term]:
        terms = (term for kind in kinds for term in clock.broken[kind].values())
        return [circuit.terms.mk_term(Kind.NOT, [term]) for term in terms]

    cases = [(now, now.initial + now.premises + holding(now, LAW))]
    if now.following:  # without registers, every clock is like the first
        before = now.premises + holding(now, LAW, LEMMA, CLAIM)
        cases.append((then, before + then.premises + holding(then, LAW)))
    for clock, given in cases:
        # The lemmas of a clock are proved without its claims, so the claims may lean on them.
        for kind, known in ((LEMMA, given), (CLAIM, given + holding(clock, LEMMA))):
            for name, broken in clock.broken[kind].items():
                t0=time.time()
                if _satisfy(circuit, known, [broken]):
                    return name
                T(name,t0)
    return None


def _satisfy(circuit: Circuit, all_of: list[Term], any_of: list[Term]) -> Bitwuzla | None:
    """The solver with its model, or None if it shows that there is none."""
    options = Options()
    options.set(Option.PRODUCE_MODELS, True)
    solver = Bitwuzla(circuit.terms, options)
    false = circuit.terms.mk_false()
    solver.assert_formula(*all_of, circuit.terms.mk_term(Kind.OR, [false, false, *any_of]))
    result = solver.check_sat()
    if result not in (Result.SAT, Result.UNSAT):
        raise RuntimeError(f"the solver answers {result}")
    return solver if result == Result.SAT else None


def _first(
    solver: Bitwuzla, run: list[Clock], kind: str, names: Iterable[str]
) -> tuple[int, str] | None:
    """The first clock of the solver's run that breaks one of those assertions, and which."""
    for number, clock in enumerate(run):
        for name in names:
            if solver.get_value(clock.broken[kind][name]).value():
                return number, name
    return None


def _trace(solver: Bitwuzla, run: list[Clock], claims: list[str]) -> list[str]:
    """The claim that fails first, and the inputs up to then, in hexadecimal."""
    last, claim = _first(solver, run, CLAIM, claims)
    lines = [f"{claim} fails in clock {last}"]
    for number, clock in enumerate(run[: last + 1]):
        values = (f"{name}={solver.get_value(t).value(16)}" for name, t in clock.inputs.items())
        lines.append(f"clock {number}: {' '.join(values)}")
    return lines


if __name__ == "__main__":
    path, depth, seconds, *suspect = sys.argv[1:]
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_CPU, (int(seconds), int(seconds) + 1))
    print(json.dumps(decide(Path(path).read_text(), int(depth), *suspect)))
