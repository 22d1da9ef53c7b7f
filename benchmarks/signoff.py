"""The time of `fdsic signoff` against that of one real signal under cocotb, on Icarus.

Usage: python -m benchmarks.signoff [CHECKOUT]. It compares with `fdsic verify --no-signoff`, or
with `fdsic verify` in another checkout of the project.
"""

import os
import subprocess
import sys
import tempfile
import time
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


def main(other: Path | None = None) -> None:
    verify = (other, ["verify"]) if other else (_HERE, ["verify", "--no-signoff"])
    rows = []
    for name in (form.canceller for form in FORMS if form.streaming):
        times = []
        for checkout, command in (verify, (_HERE, ["signoff"])):
            command = [*command, "--canceller", name, "--streaming"]
            _seconds(checkout, *command, "--taps", "1", "--samples", "100")  # fills Numba's cache
            times.append(_seconds(checkout, *command))
        rows.append([name, f"{times[0]:.1f}", f"{times[1] / times[0]:.2f}"])
    print(aligned(["streaming preset", "verify, s", "signoff, as a multiple"], rows))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:2]))
