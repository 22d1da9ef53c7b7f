"""The wrapper between cocotbext-axi's masters: a second opinion on its three buses.

The job's folder holds a list of rounds, each with the model's answers: writes, a frame, then reads.
"""

import json
import logging
import random
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, gather
from cocotbext.axi import (
    AxiLiteBus,
    AxiLiteMaster,
    AxiStreamBus,
    AxiStreamFrame,
    AxiStreamSink,
    AxiStreamSource,
)

from fdsic_hw.hardware.simulation.job import Job


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def play(dut: Any) -> None:
    logging.getLogger(f"cocotb.{dut._name}").setLevel(logging.ERROR)
    job = Job.current()
    rng = random.Random(job.seed)
    Clock(dut.clk, 10, "ns", impl="gpi").start(start_high=False)
    dut.rst.value = 1
    await ClockCycles(dut.clk, 1)
    source = AxiStreamSource(AxiStreamBus.from_prefix(dut, "s_axis"), dut.clk, byte_lanes=1)
    sink = AxiStreamSink(AxiStreamBus.from_prefix(dut, "m_axis"), dut.clk, byte_lanes=1)
    host = AxiLiteMaster(AxiLiteBus.from_prefix(dut, "s_axil"), dut.clk)
    await ClockCycles(dut.clk, 1)
    dut.rst.value = 0
    writer, reader = host.write_if, host.read_if
    channels = [writer.aw_channel, writer.w_channel, writer.b_channel]
    for channel in (source, sink, *channels, reader.ar_channel, reader.r_channel):
        channel.set_pause_generator(iter(lambda: rng.random() < 0.4, None))

    for part in json.loads((job.folder / "rounds.json").read_bytes()):
        writes = (host.write(a, word.to_bytes(4, "little")) for a, word, _ in part["writes"])
        assert [done.resp for done in await gather(*writes)] == [w[2] for w in part["writes"]]
        await source.send(AxiStreamFrame(part["samples"], tuser=part["users"]))
        frame = await sink.recv(compact=False)
        assert (frame.tdata, frame.tuser) == (part["results"], part["users"])
        await ClockCycles(dut.clk, 3)  # for the meters
        answers = await gather(*(host.read(address, 4) for address, _, _ in part["reads"]))
        got = [[each.address, int.from_bytes(each.data, "little"), each.resp] for each in answers]
        assert got == part["reads"]
