"""Replays a unit's vector set. `fdsic sim` runs it."""

from typing import Any

import cocotb

from fdsic_hw.hardware.simulation.bench import Bench


@cocotb.test()
async def replay(dut: Any) -> None:
    bench = Bench(dut)
    await bench.run(steps(bench))


async def steps(bench: Bench) -> None:
    await bench.reset()
    await bench.stream_until_cut()
    await bench.reset()
    await bench.stream()
