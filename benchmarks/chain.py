"""The figures of docs/evidence/chain.md: `mbnn-chain`'s preset datapath, with all on "auto".

Its constants were chosen on seeds under 10, and with both measured captures in view.
"""

import argparse
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.radios import Made, radio
from fdsic_hw import Capture, Scenario, Spec, load_spec, run
from fdsic_hw.base.arrays import Floats, Samples
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.inputs.scenarios.stage import Stage
from fdsic_hw.models.scoring.meter import cancellation_db, energy
from fdsic_hw.models.scoring.scores import fixed_errors, target_of
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.report.tables import aligned
from fdsic_hw.spec.blocks.mbnn_live import RESTART

CHAIN, LIVE = "mbnn-chain", "mbnn-live"
SPEC, RIVAL = load_spec(canceller=CHAIN), load_spec(canceller=LIVE, taps=20, order=9)
COLD = Scenario(start="cold")
FIRST_SEED, SAMPLES, NOISE_DB = 100, 300_000, -65
SEEDS = range(FIRST_SEED, FIRST_SEED + 5)
EARLY, WINDOW = 50_000, 5000  # a figure at a sample is that of the window before it
UPSET_SAMPLES, BACK_BY = 200_000, 60_000
_WHOLE = ("image", "paths", "receiver")


def rounded(made: Made, bits: int = 12, full_scale: float = 4) -> Made:
    """Through converters, of which the receiver's may clip."""
    step = 2 * full_scale / 2**bits

    def converted(x: Samples) -> Samples:
        parts = (np.rint(x.view(float) / step) * step).clip(-full_scale, full_scale)
        return np.asarray(parts.view(complex))

    rx = converted(made.rx)
    return made._replace(rx=rx, noise=made.noise + rx - made.rx)


_radio = partial(radio, samples=SAMPLES, noise_db=NOISE_DB)
RADIOS: dict[str, Callable[[int], Made]] = {
    "plain": _radio,
    "a skewed image": lambda seed: _radio(seed, ["image"]),
    "a wall": lambda seed: _radio(seed, ["paths"]),
    "a receiver": lambda seed: _radio(seed, ["receiver"]),
    "all three, 12-bit rx": lambda seed: rounded(_radio(seed, _WHOLE)),
    "all three, noise at -70 dB": lambda seed: _radio(seed, _WHOLE, noise_db=-70),
    "4 times oversampled": lambda seed: _radio(seed, oversampling=4),
    "8 times oversampled": lambda seed: _radio(seed, oversampling=8),
    "tx clipped at 4 dB": lambda seed: _radio(seed, clip=1.6),
    "an amplifier with memory": lambda seed: _radio(seed, ["memory"]),
}


class Figures(NamedTuple):
    """dB of the last tenth, but for `early`."""

    ceiling: float
    fitted: float
    loss: float  # of fixed point, from the static fit
    cold: float
    early: float  # from cold, at sample EARLY
    rival: float  # `mbnn-live` at 20 taps and order 9, from its static fit


def figures(capture: Capture, spec: Spec = SPEC) -> Figures:
    fitted, cold = run(spec, capture), Trial.prepare(spec, capture, scenario=COLD)
    course = Course.of(cold)
    early = course.db(EARLY - WINDOW, EARLY) if cold.input_samples > EARLY else math.nan
    last = course.db(-cold.stage.samples, None)
    rival = run(RIVAL, capture).fixed_db
    return Figures(fitted.ceiling_db, fitted.fixed_db, fitted.loss_db, last, early, rival)


class Course(NamedTuple):
    """The datapath's way through a trial."""

    target: Samples
    miss: Samples

    @classmethod
    def of(cls, trial: Trial) -> "Course":
        fixed, dc = trial.fixed(), trial.recording.alignment.dc
        pieces = [(target_of(s, dc), fixed_errors(fixed, s, trial.dc)[0]) for s in trial.scenes()]
        return cls(*map(np.concatenate, zip(*pieces, strict=True)))

    def db(self, start: int, stop: int | None) -> float:
        return float(cancellation_db(*(energy(x[start:stop]) for x in self)))


class Upsets(NamedTuple):
    """The three in the middle are dB under a twin that was left alone, BACK_BY samples later."""

    far_end: float  # dB, with one at -30 dB
    gain_step: float
    reflection: float
    tone: float
    restarts: int  # under a far end at 0 dB that shares the preamble


def upsets(capture: Capture, spec: Spec = SPEC) -> Upsets:
    names = ("steady", "gain-step", "channel-jump", "tone", "shared-preamble")
    first = Trial.prepare_each(spec, capture, [Scenario(name) for name in names])[0]

    def trial(scenario: Scenario) -> Trial:
        return replace(first, stage=Stage(first.stage.radio, scenario, length=UPSET_SAMPLES))

    def under(name: str) -> float:
        upset = trial(Scenario(name))
        stop = upset.stage.timeline.end + BACK_BY
        calm, hit = (Course.of(t).db(stop - WINDOW, stop) for t in (upset.undisturbed(), upset))
        return calm - hit

    heard = Course.of(trial(Scenario(far_end=-30))).db(0, None)
    shared = restarts(trial(Scenario("shared-preamble")))
    return Upsets(heard, under("gain-step"), under("channel-jump"), under("tone"), shared)


def restarts(trial: Trial) -> int:
    fixed = trial.fixed()
    traces = (fixed.machine.run(fixed.encode(Pair(*pair)), ["harm"]) for pair in trial.inputs())
    return sum(int(np.count_nonzero(trace["harm"] == RESTART)) for trace in traces)


def summary(label: str, found: Iterable[Sequence[float]], signs: Sequence[int]) -> list[str]:
    """`signs` is 1 where more is better."""
    table: Floats = np.array(list(found), dtype=float)
    worst = (table * signs).min(axis=0) * signs
    cells = zip(np.median(table, axis=0), worst, strict=True)
    return [label, *(f"{a:z.2f}" + f" ({b:z.2f})" * (len(table) > 1) for a, b in cells)]


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.chain", description=__doc__)
    parser.add_argument(
        "captures", nargs="*", type=Path, help="in place of our radios; those of a name share a row"
    )
    parser.add_argument("--upset", default="a wall", help="the row that is upset")
    options = parser.parse_args(arguments)
    kinds: dict[str, list[Callable[[], Capture]]] = {}
    for path in options.captures:
        kinds.setdefault(path.stem, []).append(partial(Capture.read, path))
    for name, make in () if options.captures else RADIOS.items():
        kinds[name] = [partial(lambda m, s: m(s).capture(), make, seed) for seed in SEEDS]
    rows = [
        summary(name, (figures(read()) for read in each), (1, 1, -1, 1, 1, 1))
        for name, each in kinds.items()
    ]
    print(aligned(["dB: median (worst)", *Figures._fields], rows), flush=True)
    if each := kinds.get(options.upset):
        row = summary(options.upset, (upsets(read()) for read in each), (1, -1, -1, -1, -1))
        print(aligned(["", *Upsets._fields], [row]))


if __name__ == "__main__":
    main()
