"""What a budget costs: alone, within a run, and in memory."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.scale import measure
from fdsic_hw import Capture, load_spec, run
from fdsic_hw.inputs.budget.allowance import appraised
from fdsic_hw.report.tables import aligned

_SHORT, _LONG = 300_000, 3_000_000
_RUNS = (("mbnn-live", 20, 9), ("mbnn-ftrl", 3, 5), ("linear-lms", 3, 1))


def write_captures(folder: Path) -> None:
    """A radio with an amplifier, a skewed image, a wall and a receiver that compresses."""
    rng = np.random.default_rng(0)
    tx, noise = rng.standard_normal((2, 2 * _LONG)).view(complex) / np.sqrt(2)
    tx = np.fft.ifft(np.fft.fft(tx) * (abs(np.fft.fftfreq(_LONG)) < 0.25)) * np.sqrt(2)
    z = tx + 0.02 * tx.conj() + 0.004 * np.roll(tx, 1).conj()
    sent = z / np.sqrt(1 + 0.05 * abs(z) ** 2)
    echo = np.roll(sent, 8) + 0.2j * np.roll(sent, 11) + 0.02 * np.roll(sent, 300)
    rx = echo * (1 - 0.003 * abs(echo) ** 2) + 0.001 * noise
    for length in (_SHORT, _LONG):
        np.savez(folder / f"{length}.npz", tx=tx[:length], rx=rx[:length])


def _seconds(job: Callable[[], object]) -> float:
    """The best of three, by the clock: idle threads of the linear algebra would count twice."""
    times = []
    for _ in range(3):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return min(times)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        # A child's peak starts at its parent's, so this process holds no samples until then.
        subprocess.run([sys.executable, "-m", __spec__.name, folder], check=True)
        short, long = (measure("budget", "--capture", f"{folder}/{n}.npz") for n in (_SHORT, _LONG))
        capture = Capture.read(f"{folder}/{_SHORT}.npz")
    each = 1e6 * (long[1] - short[1]) / (_LONG - _SHORT)
    print(f"fdsic budget: {short[0]:.1f} s and {short[1]:.0f} MB at {_SHORT:,} samples.")
    print(f"Ten times as many: {long[0] / short[0]:.1f} times as long, {each:.1f} bytes a sample.")

    excerpt = capture.record(3, 5).excerpts
    assert excerpt
    alone, rows = _seconds(lambda: appraised(excerpt()[0])), []
    for canceller, taps, order in _RUNS:
        # The capture keeps its ceiling, so all runs but the first are without it.
        rest = _seconds(
            partial(run, load_spec(canceller=canceller, taps=taps, order=order), capture)
        )
        rows.append(
            [f"{canceller}, M = {taps}", f"{rest:.2f}", f"{alone:.2f}", f"{alone / rest:.2f}"]
        )
    print(aligned(["run", "without its ceiling, s", "the ceiling, s", "ratio"], rows))


if __name__ == "__main__":
    write_captures(Path(sys.argv[1])) if len(sys.argv) > 1 else main()
