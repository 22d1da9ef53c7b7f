"""Replays a canceller's vector set on its core. `fdsic sim` runs it."""

from typing import Any

import cocotb
from cocotb.triggers import gather, select

from fdsic_hw.hardware.simulation.bench import Bench
from fdsic_hw.hardware.simulation.pace import LEARNT_SIGNAL, STEADY_SIGNAL
from fdsic_hw.verification.vectors.contents import FINAL, INITIAL

READS_MID_STREAM = 8


@cocotb.test()
async def replay(dut: Any) -> None:
    bench = Bench(dut)
    await bench.run(steps(bench))


async def steps(bench: Bench) -> None:
    await bench.reset()
    if not bench.pins.registers:  # it brings its own initial state, and so has only one start
        await bench.stream()
        return
    await bench.load_state()
    await bench.stream_until_cut()

    # A read, and then a write or a sample, is offered in the first clock after a reset.
    await bench.reset(quiet=False)
    await bench.check_state("after reset", None)
    await bench.expect_silence()
    await bench.reset(quiet=False)
    await bench.load_state()
    if bench.vectors.events.size:  # they have the register port to themselves
        await bench.stream()
    else:
        await gather(bench.stream(), read_mid_stream(bench))
    await bench.check_state("final state", FINAL)

    await bench.reset_with_output_waiting()
    await bench.check_state("after reset", None)

    for cut in bench.cuts() if bench.vectors.events.size else ():
        await bench.load_state()
        await bench.stream_until_cut(cut)
        await bench.reset()
        await bench.check_state("after reset", None)


async def read_mid_stream(bench: Bench) -> None:
    """The register port and the stream compete for the core, and neither may disturb the other."""
    await bench.first_sent.wait()
    for number in range(READS_MID_STREAM):
        if bench.all_sent.is_set():
            break
        if number % 3 == 1:
            await bench.load_state(only=STEADY_SIGNAL)
        await bench.check_state("mid-stream", INITIAL, only=STEADY_SIGNAL)
        await select(bench.idle(200), bench.all_sent.wait())
    await bench.all_sent.wait()
    await bench.check_state("after the last input", FINAL, only=LEARNT_SIGNAL)
