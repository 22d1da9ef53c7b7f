"""A driver and a scoreboard for users' own cocotb benches."""

import random
from collections import deque
from collections.abc import Awaitable, Iterator, Mapping
from typing import Any, TypeVar

import cocotb
import numpy as np
from cocotb.queue import Queue
from cocotb.task import Task
from cocotb.triggers import ClockCycles, select
from fxpmath import Fxp
from numpy.typing import ArrayLike, NDArray

from fdsic_hw.base.errors import InputError
from fdsic_hw.hardware.simulation import pace
from fdsic_hw.hardware.simulation.drivers import (
    Pins,
    ProtocolError,
    RegisterPort,
    pauses,
    port_faults,
)
from fdsic_hw.hardware.simulation.portmap import MapSource, read_map
from fdsic_hw.inputs.capture.values import (
    decode,
    decode_stream,
    encode_samples,
    encode_state,
    exact_values,
)
from fdsic_hw.jobs.model import Canceller
from fdsic_hw.spec import Role, Spec
from fdsic_hw.verification.vectors.contents import columns, register_bases

Result = TypeVar("Result")


class Driver:
    """Drives a canceller core in a cocotb test, with random gaps and back-pressure.

    The test starts the clock. `port_map` is as for `simulate`, except that its parameters are the
    build's to set. A stall, an X, or an output that changes while held back fails the test.
    """

    def __init__(
        self,
        dut: Any,
        spec: Spec,
        port_map: MapSource = None,
        *,
        seed: int = 0,
        stalls: bool = True,
    ) -> None:
        mapped, rng = read_map(port_map, spec), random.Random(seed)
        for port, value in mapped.constants.items():
            getattr(dut, port).value = value
        for name, width in port_faults(dut, mapped.interface):
            expected = mapped.interface.ports[name].width
            found = f"has {width} bits, not {expected}" if width else "is missing"
            raise InputError(f"{dut._name}: the port {name} {found}; correct the port map")
        self._spec = spec
        self._pins = Pins(dut, mapped.interface, rng)
        self._gaps, self._holds = (pauses(rng) if stalls else iter(int, 1) for _ in range(2))
        self._outputs: Queue[dict[str, str]] = Queue()
        self._unanswered = 0
        self._listener: Task[None] | None = None

    async def reset(self) -> None:
        """Call it first. It drops the outputs that have not been received."""
        if self._listener:
            self._listener.cancel()
        self._outputs, self._unanswered = Queue(), 0
        await self._pins.reset()
        self._listener = cocotb.start_soon(self._listen())

    async def load(self, state: Mapping[str, ArrayLike | Fxp]) -> None:
        """Write registers, such as those of `Canceller.state`."""
        for name, codes in encode_state(self._spec, state).items():
            for address, code in zip(self._addresses(name), codes.ravel().tolist(), strict=True):
                await self._in_time(self._registers.write(address, code))

    async def read_state(self) -> dict[str, NDArray[Any]]:
        """Every register, as `Canceller.state` gives them."""
        state = {}
        for info in self._spec.with_role(Role.STATE):
            words = [
                await self._in_time(self._registers.read(a)) for a in self._addresses(info.name)
            ]
            codes = np.array([self._code(info.name, bits) for bits in words])
            state[info.name] = decode(self._spec, info.name, codes.reshape(info.count, -1))
        return state

    async def send(self, tx: ArrayLike | Fxp, rx: ArrayLike | Fxp) -> None:
        """One sample, or many, with a column for each antenna. Their outputs wait for `receive`."""
        codes = encode_samples(self._spec, tx, rx)
        inputs = list(columns(self._spec, (Role.INPUT,)))
        for sample in zip(
            *(c.of(codes[c.signal.name]).ravel().tolist() for c in inputs), strict=True
        ):
            row = {column.name: code for column, code in zip(inputs, sample, strict=True)}
            self._unanswered += 1
            await self._in_time(self._pins.source.send(row, next(self._gaps)))
        self._pins.source.rest()

    async def receive(self, count: int = 1) -> dict[str, NDArray[Any]]:
        """The next `count` values of `estimate` and `residual`, where the core has them."""
        rows = [await self._in_time(self._outputs.get()) for _ in range(count)]
        return {
            info.name: decode_stream(
                self._spec,
                info.name,
                np.array([[self._code(info.name, row[c]) for c in info.columns] for row in rows]),
            )
            for info in self._spec.with_role(Role.OUTPUT)
            if rows and rows[0].keys() >= set(info.columns)
        }

    @property
    def _registers(self) -> RegisterPort:
        if self._pins.registers is None:
            raise InputError("the port map says registers = false, so the state cannot be reached")
        return self._pins.registers

    def _addresses(self, name: str) -> Iterator[int]:
        info, base = self._spec.signals[name], register_bases(self._spec)[name]
        yield from range(base, base + info.count * info.kind.parts)

    def _code(self, name: str, bits: str) -> int:
        if bits.strip("01"):
            raise ProtocolError(f"{name}: got 0b{bits} (X or Z)")
        negative = self._spec.format_of(name).signed and bits[0] == "1"
        return int(bits, 2) - (negative << len(bits))

    async def _listen(self) -> None:
        while True:
            bits = await self._pins.sink.receive(next(self._holds))
            if self._unanswered == 0:
                raise ProtocolError("an output appeared that no input asked for")
            self._unanswered -= 1
            self._outputs.put_nowait(bits)

    async def _in_time(self, step: Awaitable[Result]) -> Result:
        if self._listener is None:
            raise InputError("the driver has not reset the core; await its reset() first")
        clocks = pace.patience(self._spec)
        first, result = await select(step, ClockCycles(self._pins.clock, clocks))
        if first != 0:
            raise ProtocolError(f"timed out: the design stalled for {clocks} clocks")
        return result  # type: ignore[return-value]


class Scoreboard:
    """Runs `model` in lockstep with a core, and raises AssertionError at the first difference.

    >>> from fdsic_hw import Canceller, Scoreboard, load_spec
    >>> spec = load_spec(canceller="linear-lms")
    >>> board, stand_in = Scoreboard(Canceller(spec)), Canceller(spec)
    >>> board.expect(0.5j, 0.25)
    >>> board.check(stand_in.process(0.5j, 0.25)._asdict())
    >>> board.finish()
    1
    """

    def __init__(self, model: Canceller) -> None:
        self.model = model
        self.compared = 0
        self._expected: deque[dict[str, list[complex]]] = deque()
        self._failure: str | None = None

    def expect(self, tx: ArrayLike | Fxp, rx: ArrayLike | Fxp) -> None:
        """Step the model over the samples that the core is sent."""
        output = self.model.process(tx, rx)
        rows = zip(*map(self._rows, output._fields, output), strict=True)
        self._expected.extend(dict(zip(output._fields, row, strict=True)) for row in rows)

    def check(self, outputs: Mapping[str, ArrayLike | Fxp]) -> None:
        """The core's next outputs, by name, as `Driver.receive` gives them."""
        known = [info.name for info in self.model.spec.with_role(Role.OUTPUT)]
        if not outputs or not outputs.keys() <= set(known):
            raise InputError(f"outputs: should hold {' or '.join(known)}, and nothing else")
        table = list(map(self._rows, outputs, outputs.values()))
        for row in zip(*table, strict=True):
            self._require(bool(self._expected), f"sample {self.compared}: no input asked for it")
            expected = self._expected.popleft()
            for name, own in zip(outputs, row, strict=True):
                stems = self.model.spec.signals[name].stems
                for stem, wanted, got in zip(stems, expected[name], own, strict=True):
                    self._same(f"sample {self.compared}, {stem}", name, wanted, got)
            self.compared += 1

    def check_state(self, state: Mapping[str, ArrayLike | Fxp]) -> None:
        """The core's registers, once it has been sent every expected sample."""
        expected = self.model.state
        if not state or not state.keys() <= expected.keys():
            raise InputError(f"state: should hold some of {', '.join(expected)}, and nothing else")
        for name, values in state.items():
            pairs = zip(expected[name], np.ravel(exact_values(values)), strict=True)
            for index, (wanted, got) in enumerate(pairs):
                self._same(f"state, {name}[{index}]", name, wanted, got)

    def finish(self) -> int:
        """The number of samples compared. Fails if that is none, or if some are still due."""
        self._require(not self._expected, f"{len(self._expected)} outputs never came")
        self._require(self.compared > 0, "nothing was compared")
        return self.compared

    def _rows(self, name: str, values: ArrayLike | Fxp) -> list[list[complex]]:
        found, count = exact_values(values), self.model.spec.signals[name].count
        if count > 1 and found.shape[-1:] != (count,):
            raise InputError(f"{name}: has shape {found.shape}; give a column for each receiver")
        rows: list[list[complex]] = found.reshape(-1, count).tolist()
        return rows

    def _same(self, place: str, name: str, expected: complex, got: complex) -> None:
        if got != expected:
            error = (got - expected) * 2.0 ** self.model.spec.format_of(name).frac
            self._require(False, f"{place}: expected {expected}, got {got}: {error:g} LSB off")

    def _require(self, condition: bool, message: str) -> None:
        """A failure stays, so that one caught on the way still fails `finish`."""
        self._failure = self._failure or (None if condition else message)
        if self._failure:
            raise AssertionError(self._failure)
