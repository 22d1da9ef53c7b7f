"""The time of `fdsic signoff` on Icarus, for each streaming preset or for those that are named.

Usage: python -m benchmarks.signoff [CHECKOUT [CANCELLER...]]. It compares with the sign-off of
another checkout of the project, or else with `fdsic verify --no-signoff`.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from fdsic_hw.report.tables import aligned
from fdsic_hw.spec import FORMS

_HERE = Path(__file__).parents[1]


def _seconds(checkout: Path, *arguments: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "fdsic_hw", *arguments, "--out", "out"]
        environment = {**os.environ, "PYTHONPATH": str(checkout.resolve())}
        start = time.perf_counter()
        subprocess.run(command, cwd=folder, env=environment, check=True, stdout=subprocess.DEVNULL)
        return time.perf_counter() - start


def main(other: Path | None = None, names: Sequence[str] = ()) -> None:
    before = (other, ["signoff"]) if other else (_HERE, ["verify", "--no-signoff"])
    rows = []
    for name in names or [form.canceller for form in FORMS if form.streaming]:
        times = []
        for checkout, command in (before, (_HERE, ["signoff"])):
            command = [*command, "--canceller", name, "--streaming"]
            _seconds(checkout, *command, "--taps", "1", "--samples", "100")  # fills Numba's cache
            times.append(_seconds(checkout, *command))
        rows.append([name, f"{times[0]:.1f}", f"{times[1] / times[0]:.2f}"])
    header = ["streaming preset", "there, s" if other else "verify, s", "signoff, as a multiple"]
    print(aligned(header, rows))


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else None, sys.argv[2:])
