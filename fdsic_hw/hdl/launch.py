"""Builds a design and runs its bench. `simulate` starts this in a process of its own."""

import sys

from cocotb_tools.runner import Verilog, get_runner

from fdsic_hw.hdl.job import BUILD_FAILED, Job
from fdsic_hw.hdl.sources import BENCHES


def main() -> None:
    job = Job.current()
    sys.path.insert(0, str(BENCHES))  # the runner hands this path on to the simulator
    runner = get_runner("icarus")
    try:
        runner.build(
            sources=[Verilog(path) for path in job.sources],
            includes=job.includes,
            hdl_toplevel=job.top,
            build_dir=job.build,
            timescale=("1ns", "1ns"),
            waves=job.waves is not None,
            always=True,
        )
    except (RuntimeError, SystemExit):
        sys.exit(BUILD_FAILED)
    runner.test(
        test_module=job.bench,
        hdl_toplevel=job.top,
        seed=job.seed,
        waves=job.waves is not None,
        # Otherwise pytest rewrites the assertions of every module imported, which takes seconds.
        extra_env={"COCOTB_REWRITE_ASSERTION_FILES": ""},
        results_xml=str(job.results),
    )


if __name__ == "__main__":
    main()
