"""How long each preset's datapath takes to recover, as a distribution over seeds.

The upsets are those of the scenarios, and three that are far harsher. Each is followed by the
synthetic input at slow drift, and judged as `fdsic run` does, against a twin that was left alone.
"""

import argparse
import math
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from fdsic_hw import Scenario, Spec, Synthetic, load_spec
from fdsic_hw.base.arrays import from_pairs
from fdsic_hw.base.progress import SILENT
from fdsic_hw.base.workers.evaluator import Evaluator
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.models.runtime.converters import Fixed
from fdsic_hw.models.scoring.recovery import RecoveryWatch, pieces, recovery_watch, undisturbed
from fdsic_hw.models.scoring.scores import fixed_errors, target_of
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.report.tables import aligned
from fdsic_hw.spec import FORMS

WATCHED = 200_000
SEEDS = range(60)


def long_silence(spec: Spec, seed: int) -> Pair:
    return Pair(*np.zeros((2, 100_000), dtype=np.complex128))


def full_scale(spec: Spec, seed: int) -> Pair:
    """1,000 samples in which each part of tx and of rx is at either end of its range."""
    rng, formats = np.random.default_rng(seed), (spec.formats[name] for name in Pair._fields)
    return Pair(*(from_pairs(f.decode(rng.choice([f.low, f.high], (1000, 2)))) for f in formats))


def another_radio(spec: Spec, seed: int) -> Pair:
    tx, rx = next(Synthetic(seed=seed + 10**6, samples=50_000).record(3, 5).scored())
    return Pair(tx, 1j * rx)  # every seed's strongest path has much the same phase


HARSH: dict[str, Callable[[Spec, int], Pair]] = {
    "long silence": long_silence,
    "full scale": full_scale,
    "another radio": another_radio,
}
UPSETS = ("cold-start", "channel-jump", "silence", "burst", *HARSH)


def recovery_samples(spec: Spec, upset: str, seed: int, watched: int = WATCHED) -> float:
    """Infinity if it has not recovered within the `watched` samples."""
    scenario = Scenario() if upset in HARSH else Scenario(upset)
    trial = Trial.prepare(spec, Synthetic(seed=seed, samples=watched), scenario=scenario)
    fixed, watch = trial.fixed(), recovery_watch(trial) or RecoveryWatch(0, watched)
    if upset in HARSH:
        fixed.process(HARSH[upset](trial.spec, seed))
        _refill(fixed, trial)
    for scene, calm in zip(pieces(trial.scenes()), undisturbed(trial), strict=True):
        watch.add(target_of(scene, 0j), fixed_errors(fixed, scene, 0j)[0], *calm)
        if watch.done:
            break
    assert watch.result
    return math.inf if watch.result.samples is None else watch.result.samples


def _refill(fixed: Fixed, trial: Trial) -> None:
    """Put the samples before the scored period back into the delay lines, without learning."""
    fixed.machine.load({"adapt": np.array(0)})
    fixed.process(trial.recording.training.part(-trial.trained.filling, None))
    fixed.machine.load({"adapt": np.array(1)})


def prepare(context: Any) -> Callable[[dict[str, Any]], float]:
    return lambda task: recovery_samples(load_spec(**task["form"]), task["upset"], task["seed"])


def summary(times: Sequence[float]) -> str:
    """The median and the ninth tenth, in thousands of samples; and how many never recovered."""
    middle, most = (np.quantile(times, share, method="inverted_cdf") for share in (0.5, 0.9))
    text = " / ".join("no" if math.isinf(time) else f"{time / 1000:.3g}" for time in (middle, most))
    return text + (f" ({lost})" if (lost := np.isinf(times).sum()) else "")


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.recovery", description=__doc__)
    parser.add_argument("--out", type=Path, default="out/recovery", help="lets a run resume")
    folder = parser.parse_args(arguments).out
    folder.mkdir(parents=True, exist_ok=True)
    rows = []
    with Evaluator("benchmarks.recovery", {"watched": WATCHED}, folder, None, SILENT) as evaluator:
        for form in FORMS:
            rows.append([str(form)])
            for upset in UPSETS:
                tasks = [{"form": form._asdict(), "upset": upset, "seed": seed} for seed in SEEDS]
                rows[-1].append(summary(evaluator.map(upset, tasks)))
    print(aligned(["thousands of samples", *UPSETS], rows))


if __name__ == "__main__":
    main()
