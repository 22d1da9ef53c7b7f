"""What each preset's datapath cancels in the four harsh scenarios, and how soon it recovers.

The input is the synthetic one at slow drift. Two more columns give what to compare with.
"""

import argparse
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from benchmarks.recovery import summary
from fdsic_hw import Scenario, Spec, Synthetic, load_spec
from fdsic_hw.models.scoring.meter import energy, fixed_cancellation_db
from fdsic_hw.models.scoring.recovery import pieces, recovery_watch, undisturbed
from fdsic_hw.models.scoring.scores import fixed_errors, target_of
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.report.tables import aligned
from fdsic_hw.spec import FORMS

SAMPLES = 100_000
SEEDS = range(20)
COLUMNS = {
    "steady": Scenario(),
    "gain-step": Scenario("gain-step"),
    "tone": Scenario("tone"),
    "tone, from cold": Scenario("tone", start="cold"),
    "gaps": Scenario("gaps"),
    "far end at 0 dB": Scenario(far_end=0),
    "shared-preamble": Scenario("shared-preamble"),
}


class Outcome(NamedTuple):
    db: float
    recovery: float  # samples; infinite if it never came, and NaN if nothing upset it


def outcome(spec: Spec, scenario: Scenario, seed: int) -> Outcome:
    trial = Trial.prepare(spec, Synthetic(seed=seed, samples=SAMPLES), scenario=scenario)
    fixed, watch, calm = trial.fixed(), recovery_watch(trial), undisturbed(trial)
    energies = np.zeros(3)
    for scene in pieces(trial.scenes()):
        target, errors = target_of(scene, 0j), fixed_errors(fixed, scene, 0j)
        energies += [energy(x) for x in (target, *errors)]
        if watch and not watch.done:
            watch.add(target, errors[0], *next(calm))
    db = float(fixed_cancellation_db(*energies))
    if not watch or not watch.result:
        return Outcome(db, math.nan)
    return Outcome(db, math.inf if watch.result.samples is None else watch.result.samples)


def main(arguments: Sequence[str] | None = None) -> None:
    argparse.ArgumentParser("python -m benchmarks.harsh", description=__doc__).parse_args(arguments)
    levels, recoveries = [], []
    for form in FORMS:
        spec = load_spec(**form._asdict())
        found = np.array([[outcome(spec, each, s) for s in SEEDS] for each in COLUMNS.values()])
        dbs, times = found[..., 0], found[..., 1]
        levels.append([str(form), *(f"{np.median(db):.1f} ({db.min():.1f})" for db in dbs)])
        recoveries.append([str(form), *("" if np.isnan(t[0]) else summary(t) for t in times)])
    print(aligned(["dB: median (worst)", *COLUMNS], levels), end="\n\n")
    print(aligned(["thousands of samples", *COLUMNS], recoveries))


if __name__ == "__main__":
    main()
