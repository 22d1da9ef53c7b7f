"""What a user waits for, beyond the datapath.

Usage: python -m benchmarks.whole [CHECKOUT [--explore]]. With another checkout of the project, it
also times the same jobs there. The searches take ten minutes.
"""

import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from benchmarks.libraries import ApyTypes
from benchmarks.speed import OURS, SAMPLES, contenders
from fdsic_hw import Canceller, Synthetic, load_spec, run
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.report.tables import aligned
from fdsic_hw.spec import Form

_HERE = Path(__file__).parents[1]
_FORM = Form("wlmp-lms")
_LONG, _IN_A_LIBRARY = 2_000_000, 20_000
_TRIALS = 15
_LONG_RUNS = (Form("wlmp-lms"), Form("mbnn-live", True), Form("mbnn-chain", True))
_RLS = """
import time
from fdsic_hw import Canceller, Synthetic, load_spec
model = Canceller(load_spec(canceller="wlmp-rls"), Synthetic(samples=200_000))
inputs = model.inputs()
model.process(*(samples[:{before}] for samples in inputs))
start = time.thread_time()
model.process(*inputs)
print(time.thread_time() - start)
"""

Job = Callable[[], float]
"""Returns the processor seconds that it took."""


def _best(jobs: Sequence[Job], trials: int = _TRIALS) -> list[float]:
    """The jobs take turns, so that all meet one machine."""
    return [
        min(times) for times in zip(*([job() for job in jobs] for _ in range(trials)), strict=True)
    ]


def _timed(function: Callable[..., object], *arguments: object) -> Job:
    def job() -> float:
        start = time.thread_time()
        function(*arguments)
        return time.thread_time() - start

    return job


def _python(checkout: Path, *arguments: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        environment = {**os.environ, "PYTHONPATH": str(checkout.resolve())}
        command = [sys.executable, *arguments]
        return subprocess.check_output(command, cwd=folder, env=environment, text=True)


def _command(checkout: Path, *arguments: str) -> float:
    """Its workers included."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    _python(checkout, "-m", "fdsic_hw", *arguments)
    return float(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)


def _rls(before: int, checkout: Path) -> float:
    return float(_python(checkout, "-c", _RLS.format(before=before)))


def within_this_checkout() -> list[list[str]]:
    spec, found = load_spec(**_FORM._asdict()), contenders(_FORM)
    model = Canceller(spec, Synthetic(samples=SAMPLES))
    whole, library, process, datapath = _best(
        [
            _timed(run, spec, Synthetic(samples=_LONG)),
            _timed(found[ApyTypes.name], _IN_A_LIBRARY),
            _timed(model.process, *model.inputs()),
            _timed(found[OURS], SAMPLES),
        ]
    )
    faster = library / _IN_A_LIBRARY / (whole / _LONG)
    return [
        [f"APyTypes' bare loop, against a whole run of {_FORM}", f"{faster:.1f}"],
        ["Canceller.process, against its datapath", f"{process / datapath:.2f}"],
    ]


def long_run(form: Form) -> list[str]:
    """A whole long run with given settings, as a multiple of its datapath; and where it goes."""
    trial = Trial.prepare(load_spec(**form._asdict()), Synthetic(samples=SAMPLES))
    pairs = list(trial.inputs())

    def golden_alone() -> None:
        model = trial.golden()
        for pair in pairs:
            model.process(pair, adapt=True)

    seconds = _best(
        [
            _timed(run, trial.spec, Synthetic(samples=_LONG)),
            _timed(contenders(form)[OURS], SAMPLES),
            _timed(golden_alone),
        ]
    )
    whole, datapath, golden = seconds[0] / _LONG, seconds[1] / SAMPLES, seconds[2] / SAMPLES
    parts = whole, datapath, golden, whole - datapath - golden
    return [str(form), f"{whole / datapath:.1f}", *(f"{part * 1e6:.3f}" for part in parts)]


def against(other: Path, explore: bool) -> list[list[str]]:
    jobs: dict[str, tuple[Callable[[Path], float], int]] = {
        "a warm run of 100 samples": (lambda at: _command(at, "run", "--samples", "100"), 5),
        "wlmp-rls over its first 200,000 samples": (partial(_rls, 1), 5),
        "wlmp-rls over 200,000 later samples": (partial(_rls, 50_000), 5),
    }
    if explore:
        search = ("explore", "--max-loss", "0.1", "--out", "out")
        jobs["the default explore of mbnn-ftrl"] = (lambda at: _command(at, *search), 1)
    rows = []
    for name, (job, trials) in jobs.items():
        here, there = _best([partial(job, _HERE), partial(job, other)], trials)
        rows.append([f"{name}, against the other checkout's {there:.1f} s", f"{here / there:.2f}"])
    return rows


def main(other: Path | None = None, explore: bool = False) -> None:
    rows = within_this_checkout() + (against(other, explore) if other else [])
    print(aligned(["processor time", "ratio"], rows))
    titles = ["a long run of", "times its datapath", "us a sample", "datapath", "golden", "rest"]
    print("\n" + aligned(titles, [long_run(form) for form in _LONG_RUNS]))


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else None, "--explore" in sys.argv)
