"""The same bits with the compiler switched off, and with private parts of it gone."""

import json
import os
import subprocess
import sys

import pytest

from support import plain_python
from support.cli import fdsic_json

SLOW = pytest.mark.slow
PLAIN = {"NUMBA_DISABLE_JIT": "1"}
NOTICE = "NUMBA_DISABLE_JIT is set"


def python(*arguments, **variables):
    done = subprocess.run(
        [sys.executable, *map(str, arguments)],
        env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path), **variables},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout), done.stderr


@pytest.mark.parametrize("work", ["datapaths", pytest.param("whole_models", marks=SLOW)])
def test_plain_python_gives_the_same_codes(work):
    found, said = python("-c", f"from support.plain_python import *; report('{work}')", **PLAIN)
    assert found == list(getattr(plain_python, work)())
    assert said.count(NOTICE) == 1


def test_a_run_in_plain_python_says_so_in_one_line():
    arguments = ["run", "--canceller", "mbnn-live", "--order", 3, "--samples", 100]
    found, said = python("-m", "fdsic_hw", *arguments, "--json", **PLAIN)
    assert found["fixed_db"] == fdsic_json(*arguments)["fixed_db"]
    assert NOTICE in said and len(said.splitlines()) == 1


@SLOW
def test_so_does_a_study_whose_workers_alone_run_kernels(tmp_path):
    small = "--taps 1 --beta 0.99 --far-end -10 --samples 20 --set transceiver.static_samples=100"
    arguments = ["study", "--quick", "--canceller", "linear-lms", *small.split(), "--out", tmp_path]
    _, said = python("-m", "fdsic_hw", *arguments, "--json", **PLAIN)
    assert said.startswith(f"fdsic: warning: {NOTICE}") and len(said.splitlines()) == 1


@SLOW
def test_a_kernel_compiles_without_the_private_option_and_the_private_iterator(tmp_path):
    script = """
import numba.core.cpu, numba.core.imputils, numba.core.options, numba.core.registry
numba.core.registry.cpu_target.target_context.refresh()  # Numba itself still needs them
kept = numba.core.imputils.iternext_impl, numba.core.cpu.CPUTargetOptions
del numba.core.imputils.iternext_impl, numba.core.cpu.CPUTargetOptions
from fdsic_hw import cli
from fdsic_hw.base.compiling import jit
from fdsic_hw.fixed import lowering
assert lowering.LANE_COUNT == 1 and "_nrt" not in jit.INLINED
numba.core.imputils.iternext_impl = kept[0]
cli.main()
"""
    arguments = ["run", "--canceller", "wlmp-lms", "--samples", 2_000_000]
    found, _ = python("-c", script, *arguments, "--json", NUMBA_CACHE_DIR=str(tmp_path))
    assert found["fixed_db"] == fdsic_json(*arguments)["fixed_db"]
