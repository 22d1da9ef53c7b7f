"""The commands that build a design, and start its simulator with cocotb inside.

cocotb's runner would do this too, but it takes its settings from the environment and cannot be
watched, so it needs a Python process of its own. That doubles the time of a short simulation.
"""

import os
import sys
from functools import cache

from fdsic_hw.base.errors import InputError
from fdsic_hw.base.process import Command, Launch
from fdsic_hw.base.writing import write_text
from fdsic_hw.hardware.rtl.library import BENCHES
from fdsic_hw.hardware.rtl.sources import ICARUS_OPTIONS
from fdsic_hw.hardware.simulation.job import JOB_VARIABLE, TIMESCALE, Job

# VHDL-2008, and the liberties that vendors' tools allow.
_GHDL_OPTIONS = ("--std=08", "-frelaxed", "-fsynopsys")
# These could swap the bench, or filter it away.
_FOREIGN_PREFIXES = ("COCOTB_", "GPI_", "PYGPI_", "PYTEST_")
_FOREIGN_NAMES = ("MODULE", "TESTCASE", "TOPLEVEL", "RANDOM_SEED")
_DUMP = 'module fdsic_dump; initial begin $dumpfile("{}"); $dumpvars(0, {}); end endmodule\n'


def launches(job: Job) -> list[Launch]:
    """The steps of the build, and last the simulation. They share the job's log."""
    write_text(job.folder / "job.json", job.model_dump_json())
    *building, running = _for_ghdl(job) if job.design.vhdl else _for_icarus(job)
    place = job.work if job.design.vhdl else job.design.build
    steps = [Launch(command, job.log, None, place, append=True) for command in building]
    return [*steps, Launch(running, job.log, _environment(job), job.work, append=True)]


def _for_icarus(job: Job) -> list[Command]:
    from cocotb_tools.config import lib_entry

    design, program = job.design, job.design.build / "sim.vvp"
    write_text(design.build / "options", f"+timescale+{'/'.join(TIMESCALE)}\n")
    build = ["iverilog", "-g2012", *ICARUS_OPTIONS, "-f", "options", "-o", program.name]
    build += ["-s", design.top, *(f"-I{path}" for path in design.includes)]
    build += map(str, design.sources)
    if job.waves:
        write_text(design.build / "dump.v", _DUMP.format(job.waves.name, design.top))
        build += ["-s", "fdsic_dump", "dump.v"]
    # Unbuffered, so that the bench's text cannot split the design's.
    run = ["vvp", "-i", "-m", lib_entry("vpi", "icarus"), str(program)]
    return [build, [*run, "-fst" if job.waves else "-none"]]


def _for_ghdl(job: Job) -> list[Command]:
    from cocotb_tools.config import lib_entry

    design = job.design
    run = [f"--vpi={lib_entry('vpi', 'ghdl')}", "--ieee-asserts=disable-at-0"]
    run += [f"--fst={job.waves.name}"] if job.waves else []
    run += [f"-g{name}={value}" for name, value in design.generics.items()]
    steps = {"-i": list(map(str, design.sources)), "-m": [design.top], "-r": [design.top, *run]}
    return [["ghdl", step, *_GHDL_OPTIONS, *rest] for step, rest in steps.items()]


def _environment(job: Job) -> dict[str, str]:
    kept = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(_FOREIGN_PREFIXES) and name not in _FOREIGN_NAMES
    }
    return kept | {
        JOB_VARIABLE: str(job.folder / "job.json"),
        "PYTHONPATH": os.pathsep.join(
            map(os.path.abspath, [str(BENCHES), *filter(None, sys.path)])
        ),
        "PYGPI_PYTHON_BIN": sys.executable,
        "GPI_USERS": _python_libraries(),
        "COCOTB_TOPLEVEL": job.design.top,
        "COCOTB_TEST_MODULES": job.bench,
        "COCOTB_RANDOM_SEED": str(job.seed),
        "COCOTB_RESULTS_FILE": str(job.results),
        "COCOTB_TRUST_INERTIAL_WRITES": str(int(job.design.vhdl)),
        # Otherwise pytest rewrites the assertions of every module imported, which takes seconds.
        "COCOTB_REWRITE_ASSERTION_FILES": "",
    }


@cache
def _python_libraries() -> str:
    from cocotb_tools.config import pygpi_entry_point
    from find_libpython import find_libpython

    if not (library := os.environ.get("LIBPYTHON_LOC") or find_libpython()):
        raise InputError(
            f"cocotb needs the shared library of {sys.executable}, and none was found; install "
            "it, or set LIBPYTHON_LOC to its path"
        )
    return f"{library};{pygpi_entry_point()}"
