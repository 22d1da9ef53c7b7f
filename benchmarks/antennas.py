"""The figures of docs/evidence/antennas.md: `mbnn-chain`'s preset datapath with several antennas.

Its constants were chosen on seeds under 10.
"""

import argparse
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.chain import COLD, NOISE_DB, SAMPLES, SEEDS, SPEC, WINDOW, Course, summary
from benchmarks.radios import array
from fdsic_hw import Capture, Scenario, Synthetic, load_spec, run
from fdsic_hw.base.arrays import by_antenna
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.report.tables import aligned
from fdsic_hw.spec.blocks.chain_layout import ChainShape

SIZES = ((2, 1), (1, 2), (2, 2), (4, 4))
BEAM, BEAMS = 100_000, 8
_TIMED_SAMPLES, _TRIALS = 20_000, 15


class Figures(NamedTuple):
    """dB of the last tenth, at the worst receiver."""

    ceiling: float
    fitted: float
    loss: float  # of fixed point, from the static fit
    cold: float


def figures(capture: Capture) -> Figures:
    fitted, cold = (run(SPEC, capture, scenario=start).receivers for start in (Scenario(), COLD))
    return Figures(
        min(each["ceiling_db"] for each in fitted),
        min(each["fixed_db"] for each in fitted),
        max(each["loss_db"] for each in fitted),
        min(each["fixed_db"] for each in cold),
    )


class Start(NamedTuple):
    """Of a core that then meets one beam after another."""

    related_from: int  # before this sample the transmitters send independent signals
    trained: int  # samples
    scenario: Scenario = Scenario()


STARTS = {
    "a fit on independent signals": Start(BEAM, BEAM - WINDOW),
    "a fit on two beams": Start(0, 2 * BEAM - WINDOW),
    "a fit on one beam": Start(0, BEAM - WINDOW),
    "cold": Start(0, BEAM - WINDOW, COLD),
}


def over_the_noise(seed: int, start: Start, beams: int = BEAMS) -> list[float]:
    """dB at the worse receiver, at the end of each beam that began with a step."""
    samples = start.trained + WINDOW + beams * BEAM
    made = array(seed, samples=samples, noise_db=NOISE_DB, related_from=start.related_from)
    trial = Trial.prepare(
        SPEC, made.capture(train=start.trained / samples), scenario=start.scenario
    )
    scales = 2.0 ** np.array(trial.recording.alignment.rx_shifts)
    miss, noise = by_antenna(Course.of(trial).miss / scales), by_antenna(made.noise)
    # The last few samples belong to the next beam of a transmitter that is late.
    stops = -BEAM * np.arange(beams)[::-1] - 100
    windows = np.array([[x[:, n - WINDOW : n] for n in stops] for x in (miss, noise)])
    missed, floor = np.mean(abs(windows) ** 2, axis=-1)
    return list(10 * np.log10((missed / floor).max(axis=1)))


def seconds_a_weight(sizes: Sequence[tuple[int, int]]) -> list[float]:
    """Of the datapath, for each sample: the best of several trials, taken in turn."""
    runs, best = [], [np.inf] * len(sizes)
    for antennas in sizes:
        settings = {"antennas": list(antennas), "image_taps": 3}
        spec = load_spec(canceller=SPEC.canceller, taps=17, order=9, settings=settings)
        trial = Trial.prepare(spec, Synthetic(samples=_TIMED_SAMPLES))
        fixed, weights = trial.fixed(), sum(ChainShape.of(spec.shape).weight_counts.values())
        runs.append((partial(fixed.machine.run, fixed.encode(next(trial.inputs()))), weights))
    for _ in range(_TRIALS):
        for place, (once, weights) in enumerate(runs):
            start = time.thread_time()
            once()
            best[place] = min(best[place], (time.thread_time() - start) / _TIMED_SAMPLES / weights)
    return best


def _capture(seed: int, size: Sequence[int], related_from: int | None) -> Capture:
    made = array(seed, size, SAMPLES, NOISE_DB, related_from=related_from, beam_samples=SAMPLES)
    return made.capture()


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.antennas", description=__doc__)
    parser.add_argument("captures", nargs="*", type=Path, help="one row of these, and no more")
    captures = parser.parse_args(arguments).captures
    radios = {f"{t} x {r}": ((t, r), None) for t, r in SIZES}
    radios_in_a_beam = {f"2 x {r}, one beam": ((2, r), 0) for r in (1, 2)}
    kinds: dict[str, list[Callable[[], Capture]]] = {
        name: [partial(_capture, seed, *kind) for seed in SEEDS]
        for name, kind in (radios | radios_in_a_beam).items()
    }
    if captures:
        kinds = {"captures": [partial(Capture.read, path) for path in captures]}
    rows = [
        summary(name, (figures(read()) for read in each), (1, 1, -1, 1))
        for name, each in kinds.items()
    ]
    print(aligned(["dB: median (worst)", *Figures._fields], rows), flush=True)
    if captures:
        return

    rows = []
    for name, start in STARTS.items():
        over = np.array([over_the_noise(seed, start) for seed in SEEDS])
        ends = summary(name, zip(over[:, 0], over[:, -1], strict=True), (-1, -1))
        rows.append([*ends, f"{np.count_nonzero(over <= 3)} of {over.size}"])
    header = ["dB over the noise, from", "first step", "last step", "within 3 dB"]
    print(aligned(header, rows), flush=True)

    sizes = [(1, 1), *SIZES[:3], (3, 3), SIZES[3]]
    times = seconds_a_weight(sizes)
    rows = [[f"{t} x {r}", f"{s / times[0]:.2f}"] for (t, r), s in zip(sizes, times, strict=True)]
    print(aligned(["antennas", "time a weight, against 1 x 1"], rows))


if __name__ == "__main__":
    main()
