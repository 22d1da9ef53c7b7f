"""A core between cocotbext-axi's source and sink: a second opinion on its AXI4-Stream ports."""

from itertools import cycle
from typing import Any

import cocotb
from cocotbext.axi import AxiStreamBus, AxiStreamSink, AxiStreamSource

from fdsic_hw.hardware.simulation.bench import Bench
from fdsic_hw.spec import Role
from fdsic_hw.verification.vectors.contents import FINAL, columns


@cocotb.test()
async def replay(dut: Any) -> None:
    bench = Bench(dut)
    await bench.run(steps(bench, dut))


async def steps(bench: Bench, dut: Any) -> None:
    await bench.reset()
    await bench.load_state()
    source = AxiStreamSource(AxiStreamBus.from_prefix(dut, "s_axis"), dut.clk, dut.rst)
    sink = AxiStreamSink(AxiStreamBus.from_prefix(dut, "m_axis"), dut.clk, dut.rst)
    source.set_pause_generator(cycle([True, False, False]))
    sink.set_pause_generator(cycle([True] * 6 + [False]))

    def beat(role: Role, sample: int) -> bytes:
        return b"".join(
            int(bench.vectors.codes(c.name)[sample]).to_bytes(
                -(-c.format.width // 8), "little", signed=True
            )
            for c in columns(bench.spec, (role,))
        )

    for sample in range(bench.vectors.samples):
        await source.send(beat(Role.INPUT, sample))
    for sample in range(bench.vectors.samples):
        expected, got = beat(Role.OUTPUT, sample), bytes((await sink.recv()).tdata)
        if got != expected:
            bench.board.fault(f"sample {sample}: expected {expected.hex()}, got {got.hex()}")
        bench.board.compared += 1
    await bench.check_state("final state", FINAL)
