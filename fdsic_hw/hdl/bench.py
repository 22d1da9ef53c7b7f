"""The steps that every bench is made of: reset, load, stream, compare, and a watchdog over all."""

import random
import time
from collections import deque
from collections.abc import Coroutine, Iterator
from typing import Any

from cocotb.clock import Clock
from cocotb.simtime import get_sim_time
from cocotb.triggers import ClockCycles, Event, Timer, gather, select

from fdsic_hw.hdl import pace
from fdsic_hw.hdl.drivers import Pins, ProtocolError, pauses
from fdsic_hw.hdl.job import Job, Outcome
from fdsic_hw.spec import Role
from fdsic_hw.vectors.compare import Scoreboard
from fdsic_hw.vectors.layout import INITIAL, Column, columns, register_bases
from fdsic_hw.vectors.read import read_set

_PERIOD_NS = 2
_WATCHDOG_TICK = 1000
_HEARTBEAT_SECONDS = 0.2


class Bench:
    """Replays the current job's vector set on `dut`."""

    def __init__(self, dut: Any) -> None:
        self.job = Job.current()
        self.vectors = read_set(self.job.vectors)
        self.spec = self.vectors.spec
        self.rng = random.Random(self.job.seed)
        self.board = Scoreboard(self.vectors.samples)
        self.pins = Pins(dut, self.job.interface, self.rng)
        self._patience = pace.patience(self.spec)
        self._activity = self._sent = 0
        self._beat = 0.0
        self.all_sent = Event()
        self._sent_at: deque[int] = deque()
        self._interval: int | None = None
        self._latency: int | None = None

    async def run(self, steps: Coroutine[Any, Any, None]) -> None:
        """Run `steps` under the watchdog, save the outcome, and fail unless all was well."""
        Clock(self.pins.clock, _PERIOD_NS, "ns", impl="gpi").start(start_high=False)
        try:
            await select(steps, self._watchdog())
        except ProtocolError as error:
            self.board.fault(f"sample {self.board.compared}: {error}")
        outcome = Outcome(
            compared=self.board.compared,
            mismatches=self.board.mismatches,
            messages=self.board.messages,
            clocks_per_sample=self._interval,
            latency=self._latency,
        )
        self.job.outcome.write_text(outcome.model_dump_json(), encoding="utf-8")
        assert self.board.passed, "\n".join(self.board.messages)

    async def reset(self) -> None:
        await self.pins.reset()

    async def stream(self) -> None:
        """Every sample, with random gaps and back-pressure; then nothing more may come."""
        self.board.compared = 0

        async def send() -> None:
            await self._send(self.vectors.samples)
            self.all_sent.set()

        await gather(send(), self._receive(self.vectors.samples))
        await self.pins.sink.expect_silence(pace.QUIET_CLOCKS)

    async def stream_until_cut(self) -> None:
        """Start the stream, and leave it at a random moment with work in flight."""
        most = pace.samples_before_reset(self.spec)
        count = min(self.rng.randint(most // 2, most), self.vectors.samples)

        async def send_then_wait() -> None:
            await self._send(count)
            await ClockCycles(self.pins.clock, self.rng.randint(1, self._interval or 1))

        async def receive_all_but_one() -> None:
            await self._receive(count - 1)
            await Timer(_PERIOD_NS * self._patience, "ns")

        await select(send_then_wait(), receive_all_but_one())

    async def exchange(self, row: dict[str, int]) -> dict[str, str]:
        """One sample in, and its result out."""

        async def send() -> None:
            await self.pins.source.send(row)
            self.pins.source.rest()

        _, bits = await gather(send(), self.pins.sink.receive())
        self.pins.sink.rest()
        self._alive()
        return bits

    async def load_state(self) -> None:
        if not self.pins.registers:
            return
        for _, _, address, code in self._words(INITIAL):
            await self.pins.registers.write(address, code)
            self._alive()

    async def check_state(self, where: str, prefix: str | None, only: str | None = None) -> None:
        """Read the state back, and compare it with a snapshot, or with zero if there is none."""
        if not self.pins.registers:
            return
        for column, index, address, code in self._words(prefix or INITIAL, only):
            name = f"{column.name.removeprefix(column.prefix)}[{index}]"
            sent_before = self._sent
            bits = await self.pins.registers.read(address)
            if self._sent - sent_before > pace.MOST_OVERTAKING:
                raise ProtocolError("the stream kept a register read waiting")
            self.board.check(where, name, column.format, code if prefix else 0, bits)
            if not only:  # reads beside a stream must not hide its stall from the watchdog
                self._alive()

    async def idle(self, most: int) -> None:
        await Timer(_PERIOD_NS * self.rng.randint(1, most) - 1, "ns")
        await ClockCycles(self.pins.clock, 1)

    def _words(
        self, prefix: str, only: str | None = None
    ) -> Iterator[tuple[Column, int, int, int]]:
        bases = register_bases(self.spec)
        for column in columns(self.spec, (Role.STATE,), prefix):
            if only in (None, column.signal.name):
                base, parts = bases[column.signal.name], column.signal.kind.parts
                for index, code in enumerate(self.vectors.codes(column.name).tolist()):
                    yield column, index, base + index * parts + column.part, code

    def rows(self, role: Role, count: int) -> Iterator[dict[str, int]]:
        """The first `count` samples of the signals that the design has ports for."""
        interface = self.job.interface
        names = list((interface.inputs if role is Role.INPUT else interface.outputs).fields)
        table = [self.vectors.codes(name)[:count].tolist() for name in names]
        return (dict(zip(names, row, strict=True)) for row in zip(*table, strict=True))

    async def _send(self, count: int) -> None:
        self._sent_at.clear()
        gaps, last = pauses(self.rng), None
        for row in self.rows(Role.INPUT, count):
            await self.pins.source.send(row, next(gaps))
            self._sent += 1
            now = _clock_count()
            if last is not None:
                self._interval = min(now - last, self._interval or now)
            self._sent_at.append(last := now)
        self.pins.source.rest()

    async def _receive(self, count: int) -> None:
        holds = pauses(self.rng)
        for sample, row in enumerate(self.rows(Role.OUTPUT, count)):
            hold = next(holds)
            hold *= bool(self.job.interface.outputs.ready)
            bits = await self.pins.sink.receive(hold)
            if self._sent_at:
                took = _clock_count() - hold - self._sent_at.popleft()
                self._latency = min(took, self._latency or took)
            for name, code in row.items():
                fmt = self.vectors.columns[name].format
                self.board.check(f"sample {sample}", name, fmt, code, bits[name])
            self.board.compared = sample + 1
            self._alive()
            if self.board.mismatches >= pace.GIVE_UP_MISMATCHES:
                raise ProtocolError("gave up")
        self.pins.sink.rest()

    async def _watchdog(self) -> None:
        seen, waited = self._activity, 0
        while waited < self._patience:
            await Timer(_PERIOD_NS * _WATCHDOG_TICK, "ns")
            waited = waited + _WATCHDOG_TICK if self._activity == seen else 0
            seen = self._activity
            self._heartbeat()
        raise ProtocolError(f"timed out: the design stalled for {waited} clocks")

    def _alive(self) -> None:
        self._activity += 1
        self._heartbeat()

    def _heartbeat(self) -> None:
        if time.monotonic() - self._beat > _HEARTBEAT_SECONDS:
            self._beat = time.monotonic()
            self.job.heartbeat.write_bytes(b"%d" % self.board.compared)


def _clock_count() -> int:
    return int(get_sim_time("ns")) // _PERIOD_NS
