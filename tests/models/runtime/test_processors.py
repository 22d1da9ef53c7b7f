"""The vector width follows the processor. The bits must not."""

import os
import platform
import subprocess
import sys

import pytest

from fdsic_hw.fixed.lowering import LANE_COUNT

SCRIPT = """
import sys
from fdsic_hw import Synthetic, load_spec, write_vectors
from fdsic_hw.fixed.lowering import LANE_COUNT
write_vectors(load_spec(taps=9), sys.argv[1], Synthetic(samples=50), stimulus="random", trace=True)
print(LANE_COUNT)
"""


def manifest(folder, **environment):
    command = [sys.executable, "-c", SCRIPT, str(folder)]
    lanes = subprocess.check_output(command, env={**os.environ, **environment})
    return int(lanes), (folder / "manifest.json").read_text()


@pytest.mark.parametrize(
    ("lanes", "features"), [(1, ""), pytest.param(4, "+avx2", marks=pytest.mark.slow)]
)
def test_a_plainer_processor_gives_the_same_vectors(tmp_path, lanes, features):
    if lanes > 1 and (platform.machine() != "x86_64" or LANE_COUNT == 1):
        pytest.skip("this processor has no AVX2")
    plain = manifest(tmp_path / "a", NUMBA_CPU_NAME="generic", NUMBA_CPU_FEATURES=features)
    assert plain == (lanes, manifest(tmp_path / "b")[1])


def test_a_second_run_compiles_nothing():
    command = [sys.executable, "-m", "fdsic_hw", "run", "--samples", "10"]
    subprocess.check_output(command)
    log = subprocess.check_output(command, env={**os.environ, "NUMBA_DEBUG_CACHE": "1"}, text=True)
    assert "data loaded" in log and "saved" not in log
