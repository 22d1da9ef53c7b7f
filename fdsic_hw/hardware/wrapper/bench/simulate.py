"""Plays runs on a wrapper under Icarus Verilog, while the caller does other work."""

import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NoReturn, Self

from fdsic_hw.base.process import LOG, CompileError, Launch, compile_all, watching
from fdsic_hw.base.progress import Advance
from fdsic_hw.base.writing import write_text
from fdsic_hw.hardware.rtl.library import RTL, design_files
from fdsic_hw.hardware.rtl.sources import ICARUS_OPTIONS, TOP
from fdsic_hw.hardware.simulation.core import Core, interface_of
from fdsic_hw.hardware.wrapper.bench.harness import HARNESS, harness_files
from fdsic_hw.hardware.wrapper.bench.insides import Insides, read_insides
from fdsic_hw.hardware.wrapper.bench.result import WrapperResult
from fdsic_hw.hardware.wrapper.bench.runs import further_runs
from fdsic_hw.hardware.wrapper.bench.script import WIDE_USER_BITS, Run, Step
from fdsic_hw.hardware.wrapper.bench.stand_in import with_stand_in
from fdsic_hw.hardware.wrapper.bench.verdict import Playing, verdict
from fdsic_hw.hardware.wrapper.initial import Initial
from fdsic_hw.hardware.wrapper.top import WRAPPER, wrapper_module
from fdsic_hw.verification.vectors.naming import DEFAULT_NAME, named

_PROGRAM = "radio.vvp"


@dataclass(frozen=True)
class Wrapped:
    """A wrapper to simulate: that in a user's files, or else one made from the library `rtl`."""

    core: Core | None = None
    name: str = DEFAULT_NAME
    rtl: Path = RTL

    @classmethod
    def beside(cls, core: Core) -> Self | None:
        """The wrapper of the export whose top, or whose wrapper, is `core`'s top."""
        name = core.top.rpartition("_")[0]
        tops = {named(TOP, name), named(WRAPPER, name)}
        parts = any(module.startswith(_inner(f"{WRAPPER}_", name)) for module in core.modules)
        if core.top in tops and tops <= set(core.modules) and parts:
            return cls(core, name)
        return None

    @property
    def module(self) -> str:
        return named(WRAPPER, self.name)


def _inner(module: str, name: str) -> str:
    """A module of the library, as the export `name` calls it."""
    return module if name == DEFAULT_NAME else f"{name}_{module}"


@contextmanager
def playing(
    wrapped: Wrapped, initial: Initial, steps: Sequence[Step], seed: int, further: bool = True
) -> Iterator[Callable[[Advance], WrapperResult]]:
    """Starts the benches, and gives a function that waits for the verdict.

    `steps` are played around the real core, and begin with `start_up`, since a user's wrapper need
    not start from `initial`. `further` adds the other runs of a sign-off.
    """
    with tempfile.TemporaryDirectory(prefix="fdsic-radio-") as name, ExitStack() as stack:
        bench = _Bench(Path(name).resolve(), wrapped, initial, seed)
        more, untried = bench.further_runs() if further else ([], [])
        runs = [Run(steps=steps, parameters={"USER_BITS": WIDE_USER_BITS}), *more]
        plays = []
        for number, run in enumerate(runs):
            try:
                launch = bench.launch(run, number)
            except CompileError as error:  # it waits, so that a fault of the core is said first
                plays.append(Playing(run, Path(), partial(_raise, error)))
                break
            plays.append(Playing(run, launch.log, stack.enter_context(watching([launch]))))
        yield partial(verdict, wrapped.module, initial, plays, untried)


def _raise(error: Exception, _: Advance) -> NoReturn:
    raise error


class _Bench:
    def __init__(self, folder: Path, wrapped: Wrapped, initial: Initial, seed: int) -> None:
        self._folder, self._wrapped, self._initial, self._seed = folder, wrapped, initial, seed
        self._spec, core = initial.spec, wrapped.core
        self._includes = [f"-I{path}" for path in (core.includes if core else ())]
        self._sources = core.sources if core else self._exported("design", wrapped.rtl)
        self._core = _inner(self._spec.block.rtl_module, wrapped.name)
        self._standing_in = self._with_stand_in("stand-in", self._sources, self._core)
        self._found = self._insides(self._standing_in, wrapped.module, self._core)

    def further_runs(self) -> tuple[list[Run], list[str]]:
        exported, core = self._found, self._spec.block.rtl_module
        if self._found and (self._wrapped.core or self._wrapped.rtl != RTL):
            sources = self._with_stand_in("reference", self._exported("export", RTL), core)
            exported = self._insides(sources, WRAPPER, core)
        return further_runs(self._spec, self._seed, self._core, self._found, exported)

    def launch(self, run: Run, number: int) -> Launch:
        wrapped, place = self._wrapped, self._found.core if self._found else "core"
        interface = interface_of(self._spec, wrapped.core)
        files = harness_files(self._spec, run, wrapped.module, place, interface, self._seed)
        harness = self._written(f"run{number}", files)[0]
        sources = self._standing_in if run.stand_in else self._sources
        program = self._compiled([harness, *sources], HARNESS)
        (work := harness.with_name("work")).mkdir()
        return Launch(["vvp", "-n", program], harness.with_name(LOG), None, work)

    def _exported(self, name: str, rtl: Path) -> list[Path]:
        return self._written(name, design_files({WRAPPER: wrapper_module(self._initial)}, rtl=rtl))

    def _with_stand_in(self, name: str, sources: Sequence[Path], core: str) -> list[Path]:
        (folder := self._folder / name).mkdir()
        return with_stand_in(self._spec, sources, core, folder)

    def _insides(self, sources: Sequence[Path], top: str, core: str) -> Insides | None:
        try:
            return read_insides(self._compiled(sources, top), core)
        except CompileError:
            return None

    def _written(self, name: str, files: Mapping[str, str]) -> list[Path]:
        (folder := self._folder / name).mkdir()
        for file, text in files.items():
            write_text(folder / file, text)
        return [folder / file for file in files]

    def _compiled(self, sources: Sequence[Path], top: str) -> Path:
        """Beside the first source, which is one of ours."""
        log, program = sources[0].with_name("iverilog.log"), sources[0].with_name(_PROGRAM)
        options = ["-g2012", *ICARUS_OPTIONS, *self._includes, "-s", top, "-o", program.name]
        compile_all([Launch(["iverilog", *options, *sources], log)])
        return program
