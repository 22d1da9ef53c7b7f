"""A cocotb bench of one's own, with the model in lockstep. Run it as a script, in any folder.

It tests the reference core that `write_rtl` copies; put your sources and port map in its place.
"""

import sys
from pathlib import Path

import cocotb
from cocotb.clock import Clock
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

from fdsic_hw import Canceller, Driver, Scoreboard, Synthetic, load_spec, write_rtl

SPEC = load_spec(canceller="linear-lms")


@cocotb.test()
async def adapts_and_then_freezes(dut):
    model = Canceller(SPEC, Synthetic(samples=100))
    driver, board = Driver(dut, model.spec), Scoreboard(model)
    Clock(dut.clk, 10, "ns").start()
    await driver.reset()
    await driver.load(model.state)

    tx, rx = model.inputs()
    for part, adapt in ((slice(0, 50), 1), (slice(50, 100), 0)):
        model.load({"adapt": adapt})
        await driver.load({"adapt": adapt})
        board.expect(tx[part], rx[part])
        await driver.send(tx[part], rx[part])
        board.check(await driver.receive(50))

    board.check_state(await driver.read_state())
    assert board.finish() == 100


if __name__ == "__main__":
    core = Path("core").resolve()
    runner = get_runner("icarus")
    runner.build(
        sources=sys.argv[1:] or write_rtl(SPEC, core),
        includes=[core],
        hdl_toplevel="fdsic_top",
        timescale=("1ns", "1ns"),
        always=True,
    )
    results = runner.test(
        test_module=Path(__file__).stem,
        hdl_toplevel="fdsic_top",
        # By default cocotb rewrites the assertions of every module, Numba's too, which is slow.
        extra_env={"COCOTB_REWRITE_ASSERTION_FILES": "*_bench.py"},
    )
    sys.exit(get_results(results) != (1, 0))  # a failed test does not raise by itself
