"""Builds a design and runs its bench. `simulate` starts this in a process of its own."""

import sys
from typing import Any

from cocotb_tools.runner import VHDL, Verilog, get_runner

from fdsic_hw.base.process import lost_an_include
from fdsic_hw.hardware.rtl.library import BENCHES
from fdsic_hw.hardware.rtl.sources import ICARUS_OPTIONS
from fdsic_hw.hardware.simulation.job import BUILD_FAILED, TIMESCALE, Job

# VHDL-2008, and the liberties that vendors' tools allow.
_GHDL_OPTIONS = ("--std=08", "-frelaxed", "-fsynopsys")

Options = dict[str, Any]


def _for_icarus(job: Job) -> tuple[Options, Options]:
    build = {
        "sources": [Verilog(path) for path in job.design.sources],
        "includes": job.design.includes,
        "build_args": ICARUS_OPTIONS,
        "build_dir": job.folder / "build",
        "timescale": TIMESCALE,
        "waves": job.waves is not None,
    }
    test = {
        "test_args": ["-i"],  # unbuffered, so that the bench's text cannot split the design's
        "waves": job.waves is not None,
        "plusargs": [f"+dumpfile_path={job.waves.name}"] if job.waves else [],
    }
    return build, test


def _for_ghdl(job: Job) -> tuple[Options, Options]:
    build = {
        "sources": [VHDL(path) for path in job.design.sources],
        "build_args": _GHDL_OPTIONS,
        "build_dir": job.work,
        "hdl_library": "work",
    }
    test = {
        "test_args": _GHDL_OPTIONS,
        "hdl_toplevel_library": "work",
        "parameters": job.design.generics,
        "plusargs": [
            "--ieee-asserts=disable-at-0",
            *([f"--fst={job.waves.name}"] if job.waves else []),
        ],
    }
    return build, test


def main() -> None:
    job = Job.current()
    sys.path.insert(0, str(BENCHES))  # the runner hands this path on to the simulator
    runner = get_runner("ghdl" if job.design.vhdl else "icarus")
    build, test = (_for_ghdl if job.design.vhdl else _for_icarus)(job)
    try:
        runner.build(hdl_toplevel=job.design.top, always=True, **build)
    except (RuntimeError, SystemExit):
        sys.exit(BUILD_FAILED)
    if lost_an_include(job.log):
        sys.exit(BUILD_FAILED)
    runner.test(
        test_module=job.bench,
        hdl_toplevel=job.design.top,
        test_dir=job.work,
        seed=job.seed,
        # Otherwise pytest rewrites the assertions of every module imported, which takes seconds.
        extra_env={"COCOTB_REWRITE_ASSERTION_FILES": ""},
        results_xml=str(job.results),
        **test,
    )


if __name__ == "__main__":
    main()
