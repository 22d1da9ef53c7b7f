"""A datapath left to itself: through the scenarios in turn, and from random states.

Recovery is judged as in docs/reference/scenarios.md, against a twin that starts from a static fit.
"""

import argparse
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import cycle
from typing import NamedTuple

import numpy as np

from benchmarks.chain import CHAIN, FIRST_SEED, LIVE
from benchmarks.radios import radio
from benchmarks.recovery import summary
from fdsic_hw import Scenario, Spec, Synthetic, load_spec
from fdsic_hw.inputs.scenarios.catalogue import CONDITIONS, USUAL
from fdsic_hw.models.runtime.converters import Fixed
from fdsic_hw.models.scoring.meter import cancellation_db, energy
from fdsic_hw.models.scoring.recovery import RecoveryWatch, pieces
from fdsic_hw.models.scoring.scores import fixed_errors, target_of
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.report.tables import aligned
from fdsic_hw.spec.blocks.mbnn_chain import CLEARING_SIZE

SETTINGS = {
    *("adapt", "dc", "whitening", "boost", "gain"),
    *("leak", "crest", "centre", "coupling", "scale", "backoff", "headroom", "middle", "floor"),
}
LEARNT = ("weight", "curve", "offset", "distortion")
STRETCH = 250_000
WATCHED = 2_000_000  # after a random state
_STATES_A_RADIO = 20
_FIRST_WHOLE_STATE = 200  # the curve's overflow mode was chosen on those before
SETTLED = 50_000  # a stretch is scored from this sample on


class Stretch(NamedTuple):
    recovery: float  # samples; infinite if it never came
    db: float
    worst_db: float  # of any piece of some thousand samples, once settled


def follow(fixed: Fixed, trial: Trial, to_the_end: bool = True) -> Stretch:
    twin, watch = trial.fixed(), RecoveryWatch(0, trial.stage.samples)
    energies, done = [], 0
    for scene in pieces(trial.scenes()):
        target, miss = target_of(scene, 0j), fixed_errors(fixed, scene, 0j)[0]
        if not watch.done:
            watch.add(target, miss, target, fixed_errors(twin, scene, 0j)[0])
        elif not to_the_end:
            break
        if done >= SETTLED:
            energies.append((energy(target), energy(miss)))
        done += len(target)
    assert watch.result
    recovery = math.inf if watch.result.samples is None else watch.result.samples
    if not to_the_end:
        return Stretch(recovery, math.nan, math.nan)
    worst = min(cancellation_db(*piece) for piece in energies)
    return Stretch(recovery, float(cancellation_db(*np.sum(energies, axis=0))), float(worst))


def through_every_scenario(
    spec: Spec, samples: int, names: Sequence[str] = USUAL
) -> Iterator[tuple[str, Stretch]]:
    """One core with one set of settings, which only `cold-start` resets. Each stretch has a new
    seed, and so begins with the jump to another transceiver."""
    fixed = Trial.prepare(spec, Synthetic(), scenario=Scenario("cold-start")).fixed()
    after_reset = fixed.machine.state
    for seed, name in zip(range(samples // STRETCH), cycle(names), strict=False):
        cold = CONDITIONS[name].cold
        if cold:
            fixed.machine.load(after_reset)
        source = Synthetic(seed=seed, samples=STRETCH)
        scenario = Scenario() if cold else Scenario(name)
        yield name, follow(fixed, Trial.prepare(spec, source, scenario=scenario))


def from_a_random_state(trial: Trial, seed: int) -> float:
    """Every word but the settings is drawn evenly from its whole range. Such weights are so large
    that they always cause a restart, so those of other seeds are up to 128 times smaller."""
    fixed, rng = trial.fixed(), np.random.default_rng(seed)
    for name, codes in fixed.machine.state.items():
        if name not in SETTINGS:
            fmt = trial.spec.format_of(name)
            drawn = rng.integers(fmt.low, fmt.high, codes.shape, endpoint=True)
            if name.endswith("_size"):  # a clearing one would do the restart's work
                drawn = np.maximum(drawn, CLEARING_SIZE + 1)
            fixed.machine.load({name: drawn >> (seed % 8 if name in LEARNT else 0)})
    return follow(fixed, trial, to_the_end=False).recovery


def on_the_synthetic_input(spec: Spec, seed: int) -> float:
    return from_a_random_state(Trial.prepare(spec, Synthetic(seed=seed, samples=WATCHED)), seed)


@lru_cache(1)
def _whole_radio(seed: int, spec: Spec) -> Trial:
    made = radio(FIRST_SEED + seed, ("image", "paths", "receiver"), samples=100_000)
    trial = Trial.prepare(spec, made.capture())
    return replace(trial, stage=replace(trial.stage, length=WATCHED))


def on_a_whole_radio(spec: Spec, seed: int) -> float:
    """A radio with every part. Twenty states in a row share one."""
    return from_a_random_state(_whole_radio(seed - seed % _STATES_A_RADIO, spec), seed)


def _say(label: str, times: Sequence[float]) -> None:
    print(f"random states, {label}: {summary(times)}; the longest {max(times):,}", flush=True)


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.endurance", description=__doc__)
    parser.add_argument("canceller", choices=(LIVE, CHAIN))
    parser.add_argument("--samples", type=int, default=100_000_000)
    parser.add_argument("--states", type=int, default=200)
    options = parser.parse_args(arguments)
    for taps in (3, 13):
        spec = load_spec(canceller=options.canceller, taps=taps)
        _say(f"{taps} taps", [on_the_synthetic_input(spec, s) for s in range(options.states)])
    if chained := options.canceller == CHAIN:
        spec, states = load_spec(canceller=CHAIN), range(options.states)
        _say("every part", [on_a_whole_radio(spec, _FIRST_WHOLE_STATE + s) for s in states])
    spec, names = load_spec(canceller=options.canceller), tuple(CONDITIONS) if chained else USUAL
    found = defaultdict(list)
    for name, stretch in through_every_scenario(spec, options.samples, names):
        found[name].append(stretch)
    rows = []
    for name, stretches in found.items():
        times, dbs, worst = np.transpose(stretches)
        figures = (f"{db:.1f}" for db in (dbs.mean(), dbs.min(), worst.min()))
        rows.append([name, summary(times), f"{times.max():,.0f}", *figures])
    print(aligned(["", "recovery", "longest", "dB", "worst stretch", "worst piece"], rows))


if __name__ == "__main__":
    main()
