"""Time and peak memory of `run` and `vectors` as the input grows, each in a process of its own."""

import os
import subprocess
import sys
import tempfile

from fdsic_hw.report.tables import aligned

_LENGTHS = (1_000, 1_000_000, 10_000_000)
_MAXRSS_BYTES = 1 if sys.platform == "darwin" else 1024


def measure(*arguments: str) -> tuple[float, float]:
    """Processor seconds, and megabytes at the peak."""
    process = subprocess.Popen(
        [sys.executable, "-m", "fdsic_hw", *arguments], stdout=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"fdsic {arguments[0]} failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * _MAXRSS_BYTES / 1e6


def main() -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for command in (["run"], ["vectors", "--out", folder]):
            measure(*command, "--samples", "10")  # compiles, if nothing has yet
            (start, _), (short, _), (long, peak) = (
                measure(*command, "--samples", str(length)) for length in _LENGTHS
            )
            rows.append([command[0], f"{(long - start) / (short - start):.1f}", f"{peak:.0f}"])
    print("10,000,000 samples of mbnn-ftrl against 1,000,000, start-up taken off.")
    print(aligned(["command", "time, as a multiple", "peak memory, MB"], rows))


if __name__ == "__main__":
    main()
