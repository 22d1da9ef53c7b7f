"""After a failure: feeds a core one sample at a time, to find the first signal that diverges.

`fdsic sim` runs it if the vector set has a trace. It only explains; it never changes the verdict.
"""

from typing import Any

import cocotb

from fdsic_hw.hardware.simulation.bench import Bench
from fdsic_hw.hardware.simulation.core import INSTANCE
from fdsic_hw.hardware.simulation.pace import QUIET_CLOCKS
from fdsic_hw.hardware.simulation.peek import Peek
from fdsic_hw.spec import Role
from fdsic_hw.verification.vectors.contents import register_bases

MOST_SAMPLES = 10_000


@cocotb.test()
async def replay(dut: Any) -> None:
    bench = Bench(dut)
    await bench.run(steps(bench, dut))


async def steps(bench: Bench, dut: Any) -> None:
    vectors, pins, board = bench.vectors, bench.pins, bench.board
    order = bench.job.write_order
    columns = [c for c in vectors.columns.values() if not c.prefix and c.signal.name in order]
    columns.sort(key=lambda column: order.index(column.signal.name))
    peek = Peek(getattr(dut, INSTANCE, dut), bench.job.design.traced, columns)
    expected = {c.name: vectors.codes(c.name).reshape(vectors.samples, -1) for c in columns}
    bases = register_bases(bench.spec)
    adapts = bench.spec.learning.adapt

    await bench.reset()
    await bench.load_state()
    for sample, row in enumerate(bench.rows(Role.INPUT, MOST_SAMPLES)):
        outputs = await bench.exchange(row)
        if pins.registers:
            await pins.registers.read(0)  # answered once the update is done
        else:
            await pins.sink.expect_silence(QUIET_CLOCKS)
        for column in columns:
            info = column.signal
            if column.name in outputs:
                words = [outputs[column.name]]
            elif column in peek and (adapts or expected[column.name].any()):
                words = peek.read(column)
            elif info.role is Role.STATE and pins.registers:
                first, step = bases[info.name] + column.part, info.kind.parts
                words = [await pins.registers.read(first + i * step) for i in range(info.count)]
            else:
                continue
            for index, bits in enumerate(words):
                name = f"{column.name}[{index}]" if column.words > 1 else column.name
                code = int(expected[column.name][sample, index])
                board.check(f"sample {sample}", name, column.format, code, bits)
            if board.mismatches:
                return
        board.compared += 1
