"""Compiled code on disk is never stale, is not thrown away needlessly, and can be done without."""

import json
import os
import resource
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest
from llvmlite.binding import ExecutionEngine
from numba.core import caching, codegen, event

import fdsic_hw
from fdsic_hw import load_spec
from fdsic_hw.base.compiling import jit, kernel_cache
from fdsic_hw.models.datapath.definition import Definition, definition_of
from fdsic_hw.models.runtime.machine import Machine
from fdsic_hw.spec import Role
from fdsic_hw.spec.blocks import mbnn_pnlms_streaming
from fdsic_hw.verification.coverage import rig
from support.cli import fdsic_json
from support.machines import draw

PACKAGE = Path(fdsic_hw.__file__).parent

TOY = {
    "base": "UNIT = 1",
    "plain": """
import collections, enum, numpy
from toy.base import UNIT
DERIVED = UNIT * 2
TABLE = numpy.array([3])
class Mode(enum.IntEnum):
    ONLY = 4
Pair = collections.namedtuple("Pair", "left right")
def computed():
    return 6
def unused():
    return 100
""",
    "dotted": "VALUE = 7",
    "deep": "from fdsic_hw.base.compiling.jit import called\n@called\ndef deep():\n    return 8",
    "near": """
from fdsic_hw.base.compiling.jit import inline
from toy.deep import deep
@inline
def near():
    return deep()
""",
    "methods": """
import typing
from fdsic_hw.base.compiling.jit import inline_methods
@inline_methods
class Box(typing.NamedTuple):
    size: int
    def toy_volume(self):
        return self.size * 9
""",
    "helper": "def while_compiling():\n    return 10",
    "lowered": """
from numba.extending import overload
from toy.helper import while_compiling
def special(): ...
@overload(special)
def _special():
    number = while_compiling()
    return lambda: number
""",
    "factory": """
from fdsic_hw.base.compiling.jit import kernel
from toy import dotted, lowered
from toy.methods import Box
from toy.plain import DERIVED, TABLE, Mode, Pair, computed, unused
def make(step):
    def total():
        plain = DERIVED + TABLE[0] + Mode.ONLY.value + Pair(5, 6).left + LATE + dotted.VALUE
        return plain + step() + Box(1).toy_volume() + lowered.special()
    return kernel(total)
LATE = computed()
""",
}
TOTAL = sum(range(2, 11))


@pytest.fixture
def toy(tmp_path, monkeypatch):
    """A package whose kernel adds up a number from each kind of place."""
    (tmp_path / "toy").mkdir()
    for name, text in TOY.items():
        write(tmp_path / "toy" / f"{name}.py", text)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(kernel_cache, "_said", [])
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    yield tmp_path / "toy"
    forget()


def write(path, text):
    """As if before this process began."""
    path.write_text(text)
    os.utime(path, (1e9, 1e9))


def edit(path, old, new):
    assert path.read_text().count(old) == 1
    write(path, path.read_text().replace(old, new))


def forget():
    for name in [name for name in sys.modules if name.split(".")[0] == "toy"]:
        del sys.modules[name]


def fresh_kernel():
    forget()
    return import_module("toy.factory").make(import_module("toy.near").near)


def compiles(function):
    """Its result, and the functions that Numba compiled for it."""
    with event.install_recorder("numba:compile") as recorder:
        result = function()
    return result, {happened.data["dispatcher"].py_func for _, happened in recorder.buffer}


def digest(kernel):
    found = jit.contents(kernel.__wrapped__).digest()
    assert found
    return found


def test_an_edit_to_anything_that_a_kernel_contains_is_compiled(toy):
    edits = [
        ("base", "1", "2", 2),
        ("plain", "[3]", "[4]", 1),
        ("plain", "= 4", "= 5", 1),
        ("plain", "left right", "right left", 1),
        ("plain", "return 6", "return 7", 1),
        ("dotted", "7", "8", 1),
        ("deep", "8", "9", 1),
        ("methods", "9", "10", 1),
        ("helper", "10", "11", 1),
    ]
    expected = TOTAL
    assert fresh_kernel()() == expected
    for name, old, new, more in edits:
        edit(toy / f"{name}.py", old, new)
        expected += more
        assert fresh_kernel()() == expected, (name, new)


def test_an_edit_to_anything_else_compiles_nothing(toy):
    assert compiles(fresh_kernel())[1]
    edit(toy / "plain.py", "100", "200")
    assert compiles(fresh_kernel()) == (TOTAL, set())


def test_code_that_was_imported_before_an_edit_is_not_kept_as_the_edited_code(toy):
    older = fresh_kernel()
    (toy / "deep.py").write_text(TOY["deep"].replace("8", "9"))
    assert older() == TOTAL
    os.utime(toy / "deep.py", (1e9, 1e9))
    assert fresh_kernel()() == TOTAL + 1


def test_a_constant_of_a_block_reaches_only_the_kernels_that_use_it(monkeypatch):
    steps = [
        definition_of(load_spec(canceller=name, streaming=True))
        for name in ("mbnn-pnlms", "linear-lms")
    ]
    golden = import_module("fdsic_hw.models.golden.mbnn_pnlms_streaming")
    kernels = [golden._run, *(k for d in steps for k in (d.loop, rig._player(d.step)))]
    before = [digest(kernel) for kernel in kernels]
    for module in (golden, sys.modules[steps[0].step.__module__]):
        monkeypatch.setattr(module, "LOWEST_OCTAVE", mbnn_pnlms_streaming.LOWEST_OCTAVE - 1)
    changed = [digest(kernel) != old for kernel, old in zip(kernels, before, strict=True)]
    assert changed == [True, True, True, False, False]


@pytest.mark.slow
@pytest.mark.parametrize("options", [{"streaming": True}, {"unit": "ftrl"}])
def test_every_function_that_numba_compiles_is_in_the_digest(options, monkeypatch):
    monkeypatch.setattr(caching.Cache, "_load_overload", lambda *_: None)
    spec = load_spec(settings=options)
    known = definition_of(spec)
    loop = Definition(known.signals, known.step).loop
    monkeypatch.setitem(vars(known), "loop", loop)
    machine = Machine(spec)
    inputs = draw(spec, Role.INPUT, np.random.default_rng(0), 1)
    compiled = {Path(f.__code__.co_filename) for f in compiles(lambda: machine.run(inputs))[1]}
    ours = {path for path in compiled if path.is_relative_to(PACKAGE)}
    assert ours and ours <= set(jit.contents(loop.__wrapped__).files.values())


def test_a_kernel_runs_when_the_disk_is_full(toy):
    kernel, limits = fresh_kernel(), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (0, limits[1]))
    try:
        with pytest.warns(UserWarning, match="set NUMBA_CACHE_DIR"):
            total = kernel()
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert total == TOTAL


@pytest.fixture
def twice(toy, monkeypatch):
    """Gives a small kernel as a new process would get it, with its cache under `toy`."""
    text = (
        "from fdsic_hw.base.compiling.jit import kernel\n@kernel\ndef twice(x):\n    return x + x"
    )
    write(toy / "small.py", text)
    monkeypatch.setattr(caching.config, "CACHE_DIR", "")

    def fresh():
        forget()
        return import_module("toy.small").twice

    return fresh


@pytest.mark.parametrize("cached", [False, True])
def test_ctrl_c_while_llvm_calls_back_is_not_lost(twice, cached, monkeypatch):
    """Lost, it ended a run with "RuntimeError: no compiled object yet"."""
    assert twice()(1.5) == 3 and (not cached or twice()(1) == 2)
    usual = ExecutionEngine._find_module_ptr

    def interrupted(engine, pointer):
        module = usual(engine, pointer)
        if "twice" in module.name:
            signal.raise_signal(signal.SIGINT)
        return module

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
            patch.setattr(ExecutionEngine, "_find_module_ptr", interrupted)
            (kernel := twice())(1)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert kernel(1) == 2


def test_a_kernel_that_cannot_be_saved_still_runs(twice, monkeypatch):
    lost = property(lambda _: None, lambda *_: None)
    monkeypatch.setattr(codegen.CodeLibrary, "_compiled_object", lost, raising=False)
    with pytest.warns(UserWarning, match="no compiled object yet") as said:
        assert (twice()(1), twice()(2)) == (2, 4)
    assert len(said) == 1


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
def test_a_damaged_cache_is_mended(twice, toy, pattern):
    twice()(1)
    [path] = toy.rglob(pattern)
    path.write_bytes(path.read_bytes()[:40])
    assert twice()(1) == 2
    assert compiles(lambda: twice()(1)) == (2, set())


def test_code_for_other_types_under_a_kernels_number_is_not_run(twice, toy):
    """As two processes leave it that save one kernel at once, each for its own kind of word."""
    assert (twice()(1), twice()(0.25)) == (2, 0.5)
    for_integers, for_floats = sorted(toy.rglob("*.nbc"))
    for_floats.write_bytes(for_integers.read_bytes())
    assert twice()(0.25) == 0.5


def test_threads_that_start_a_kernel_together_share_its_code(twice):
    kernel = twice()
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(kernel, [1, 0.25, 2, 0.5])) == [2, 0.5, 4, 1]
    assert jit.compiled(kernel, (1,)) is not jit.compiled(kernel, (0.25,))


def test_a_cache_with_other_insides_is_done_without(twice, toy, monkeypatch):
    monkeypatch.delattr(caching.IndexDataCacheFile, "load")
    with pytest.warns(UserWarning, match="cannot be kept on disk.* with Numba"):
        assert twice()(1) == 2
    assert not list(toy.rglob("*.nbc"))


def test_run_needs_no_writable_cache(tmp_path):
    # Permissions do not hold root back, but nobody can make a folder where a file is.
    copy = tmp_path / "fdsic_hw"
    shutil.copytree(PACKAGE, copy, ignore=shutil.ignore_patterns("__pycache__"))
    blocked = tmp_path / "file"
    for path in (blocked, *(init.with_name("__pycache__") for init in copy.rglob("__init__.py"))):
        path.touch()
    homes = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(blocked))
    arguments = ["run", "--canceller", "linear-lms", "--samples", "50"]
    done = subprocess.run(
        [sys.executable, "-m", "fdsic_hw", *arguments, "--json"],
        cwd=tmp_path,
        env={**os.environ, **homes},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert done.stderr.count("set NUMBA_CACHE_DIR") == 1
    assert json.loads(done.stdout)["fixed_db"] == fdsic_json(*arguments)["fixed_db"]
