"""A part of `make test-slow` cannot pass without running."""

import os
import subprocess
import sys

from support.paths import ROOT


def test_a_part_fails_without_the_outside_data(tmp_path):
    env = {
        name: value for name, value in os.environ.items() if not name.startswith(("CI", "PYTEST"))
    }
    test = "tests/search/words/test_explore.py"
    run = subprocess.run(
        [sys.executable, "-m", "pytest", "-x", "-m", "slow", "--part", "words-testbed", test],
        cwd=ROOT,
        env={**env, "FDSIC_DATA": str(tmp_path / "missing")},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 1 and "set FDSIC_DATA" in run.stdout
