"""The steps that every bench is made of: reset, load, stream, compare, and a watchdog over all."""

import random
import time
from collections import deque
from collections.abc import Coroutine, Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import repeat
from typing import Any, NamedTuple

from cocotb.clock import Clock
from cocotb.simtime import get_sim_time
from cocotb.triggers import ClockCycles, Event, Timer, gather, select

from fdsic_hw.fixed.format import Format
from fdsic_hw.hardware.simulation import pace
from fdsic_hw.hardware.simulation.drivers import Pins, ProtocolError, pauses, port_faults
from fdsic_hw.hardware.simulation.job import BenchReport, Design, Job
from fdsic_hw.hardware.simulation.transcript import REFUSAL, VALID_IN_RESET, WRONG_WIDTH
from fdsic_hw.spec import Role
from fdsic_hw.verification.vectors.compare import Comparison
from fdsic_hw.verification.vectors.contents import INITIAL, Column, columns, register_bases
from fdsic_hw.verification.vectors.read import read_set

_UNMAPPED = Format(False, 64, 0)
_WATCHDOG_TICK = 1000
_HEARTBEAT_SECONDS = 0.2


class Cut(NamedTuple):
    samples: int  # sent at full rate
    clocks: int  # that then pass before the reset


class Bench:
    """Replays the current job's vector set on `dut`."""

    def __init__(self, dut: Any) -> None:
        self.job = Job.current()
        self.vectors = read_set(self.job.vectors)
        self.spec = self.vectors.spec
        self.rng = random.Random(self.job.seed)
        self.board = Comparison(self.vectors.samples)
        self.interface = self.job.design.interface
        _connect(dut, self.job.design)
        self.pins = Pins(dut, self.interface, self.rng)
        self._period = 2 * self.interface.half_period_ps
        self._patience = pace.patience(self.spec)
        self._activity = self._sent = 0
        self._beat = 0.0
        self.first_sent, self.all_sent = Event(), Event()
        self._sent_at: deque[int] = deque()
        self._interval: int | None = None
        self._latency: int | None = None
        self._stall = pace.Stall(self._clock_count)

    async def run(self, steps: Coroutine[Any, Any, None]) -> None:
        """Run `steps` under the watchdog, save the outcome, and fail unless all was well."""
        Clock(self.pins.clock, self._period, "ps", impl="gpi").start(start_high=False)
        try:
            await select(steps, self._watchdog())
        except ProtocolError as error:
            self.board.fault(f"sample {self.board.compared}: {error}")
        outcome = BenchReport(
            compared=self.board.compared,
            mismatches=self.board.mismatches,
            messages=self.board.messages,
            clocks_per_sample=self._interval,
            latency=self._latency,
            filled=self._stall.filled,
        )
        self.job.outcome.write_text(outcome.model_dump_json(), encoding="utf-8")
        assert self.board.passed, "\n".join(self.board.messages)

    async def reset(self, quiet: bool = True) -> None:
        await self.pins.reset(quiet)

    async def expect_silence(self) -> None:
        await self.pins.sink.expect_silence(pace.QUIET_CLOCKS)

    async def reset_with_output_waiting(self) -> None:
        await self.pins.source.send(next(self.rows(Role.INPUT, 1)))
        self.pins.source.rest()
        await self.pins.sink.await_offer()
        if await self.pins.reset() and self.interface.is_axi:
            print(f"WARNING: {self.interface.outputs.valid} {VALID_IN_RESET}", flush=True)

    async def stream(self) -> None:
        """Every sample and event, under random gaps and back-pressure; then nothing may come."""
        self.board.compared = 0
        self.first_sent.clear()

        async def send() -> None:
            await self._send(self.vectors.samples, whole=True)
            self.all_sent.set()

        await gather(send(), self._receive(self.vectors.samples, whole=True))
        await self.expect_silence()

    async def stream_until_cut(self, cut: Cut | None = None) -> None:
        """Start the stream, and leave it with work in flight: at `cut`, or at a random moment."""
        most, compared = pace.samples_before_reset(self.spec), self.board.compared
        count = min(cut.samples if cut else self.rng.randint(most // 2, most), self.vectors.samples)

        async def send_then_wait() -> None:
            await self._send(count, pausing=not cut)
            clocks = cut.clocks if cut else self.rng.randint(1, self._interval or 1)
            await ClockCycles(self.pins.clock, clocks)

        async def receive_all_but_one() -> None:
            await self._receive(count - 1, pausing=not cut)
            await Timer(self._period * self._patience, "ps")

        await select(send_then_wait(), receive_all_but_one())
        self.board.compared = compared

    def cuts(self) -> Iterator[Cut]:
        """At one clock of a sample's work after another. Stream first, which shows their number."""
        span = (self._interval or 0) + 1
        count = min(max(span, pace.LEAST_RESETS), pace.most_resets(len(self._names)))
        for number in range(count):
            samples = 2 if span > pace.PIPELINED + 1 else pace.FILL - number
            yield Cut(samples, (number * span + self.rng.randrange(span)) // count)

    async def exchange(self, row: dict[str, int]) -> dict[str, str]:
        """One sample in, and its result out."""

        async def send() -> None:
            await self.pins.source.send(row)
            self.pins.source.rest()

        _, bits = await gather(send(), self.pins.sink.receive())
        self.pins.sink.rest()
        self._alive()
        return bits

    async def load_state(self, only: str | None = None) -> None:
        """After a reset, zeros need no loading, if the design can say when it is ready."""
        words = list(self._words(INITIAL, only))
        blank = not only and self.interface.inputs.ready and not any(code for *_, code in words)
        if not self.pins.registers or blank:
            return
        for _, _, address, code in words:
            with self._beside_the_stream():
                await self.pins.registers.write(address, code)
            if not only:
                self._alive()

    async def check_state(self, where: str, prefix: str | None, only: str | None = None) -> None:
        """Read the state back, and compare it with a snapshot, or with zero if there is none."""
        if not self.pins.registers:
            return
        for column, index, address, code in self._words(prefix or INITIAL, only):
            name = _word_name(column, index)
            with self._beside_the_stream():
                bits = await self.pins.registers.read(address)
            self.board.check(where, name, column.format, code if prefix else 0, bits)
            if not only:  # reads beside a stream must not hide its stall from the watchdog
                self._alive()

    @contextmanager
    def _beside_the_stream(self) -> Iterator[None]:
        sent_before = self._sent
        with self._stall.offering(is_input=False):
            yield
        if self._sent - sent_before > pace.MOST_OVERTAKING:
            raise ProtocolError("the stream kept a register read waiting")

    async def idle(self, most: int) -> None:
        await Timer(self._period * self.rng.randint(1, most) - 1, "ps")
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
        interface = self.interface
        names = list((interface.inputs if role is Role.INPUT else interface.outputs).fields)
        table = [self.vectors.codes(name)[:count].tolist() for name in names]
        return (dict(zip(names, row, strict=True)) for row in zip(*table, strict=True))

    async def _send(self, count: int, whole: bool = False, pausing: bool = True) -> None:
        self._sent_at.clear()
        gaps, last = pauses(self.rng) if pausing else repeat(0), None
        events = deque(zip(*(field.tolist() for field in self.vectors.events), strict=True))
        for sample, row in enumerate(self.rows(Role.INPUT, count)):
            while events and events[0][0] == sample:
                await self._access(*events.popleft())
            hurried = self._stall.is_pressing or (whole and sample < pace.OPENING)
            gap = 0 if hurried else next(gaps)
            with self._stall.offering(is_input=True):
                await self.pins.source.send(row, gap)
            self._sent += 1
            self.first_sent.set()
            now = self._clock_count()
            # An event may freeze the core, which is then quicker.
            if last is not None and len(events) == self.vectors.events.size:
                self._interval = min(now - last, self._interval or now)
            self._sent_at.append(last := now)
        self.pins.source.rest()
        while events and whole:
            await self._access(*events.popleft())

    async def _access(self, sample: int, write: int, address: int, data: int) -> None:
        port = self.pins.registers
        assert port, "simulate refuses events for a core without registers"
        self.pins.source.rest()
        if self.rng.randrange(pace.ACCESS_GAP_ODDS) == 0:
            await ClockCycles(self.pins.clock, 1)
        with self._stall.offering(is_input=False):
            bits = await (port.write(address, data) if write else port.read(address))
        if bits is not None:
            name, fmt = self._names.get(address, (f"unmapped 0x{address:08x}", _UNMAPPED))
            self.board.check(f"before sample {sample}", name, fmt, data, bits)
        self._alive()

    @cached_property
    def _names(self) -> dict[int, tuple[str, Format]]:
        return {
            address: (_word_name(column, index), column.format)
            for column, index, address, _ in self._words(INITIAL)
        }

    async def _receive(self, count: int, pausing: bool = True, whole: bool = False) -> None:
        sink, can_wait = self.pins.sink, bool(self.interface.outputs.ready)
        holds = pauses(self.rng) if pausing and can_wait else repeat(0)
        for sample, row in enumerate(self.rows(Role.OUTPUT, count)):
            due = whole and can_wait and sample % pace.STALL_PERIOD == pace.FIRST_STALL
            if due and not self.all_sent.is_set():
                await self._stall_until_full()
            hold = 0 if whole and sample < pace.OPENING else next(holds)
            if self._stall.crawls():
                bits = await sink.receive(hold := (self._interval or 0) + 1)
            elif hold and self.rng.randrange(pace.FLICKER_ODDS) == 0:
                bits, hold = await sink.flicker(self.rng), 0
            else:
                bits = await sink.receive(hold)
            if self._sent_at:
                took = self._clock_count() - hold - self._sent_at.popleft()
                self._latency = min(took, self._latency or took)
            for name, code in row.items():
                fmt = self.vectors.columns[name].format
                self.board.check(f"sample {sample}", name, fmt, code, bits[name])
            self.board.compared = sample + 1
            self._alive()
            if self.board.mismatches >= pace.GIVE_UP_MISMATCHES:
                raise ProtocolError("gave up")
        self.pins.sink.rest()

    async def _stall_until_full(self) -> None:
        def lasts() -> bool:
            self._alive()
            return self._stall.lasts()

        self._stall.begin()
        await self.pins.sink.hold_while(lasts, pace.LONGEST_PAUSE)
        self._stall.end(len(self._sent_at))

    async def _watchdog(self) -> None:
        seen, waited = self._activity, 0
        while waited < self._patience:
            await Timer(self._period * _WATCHDOG_TICK, "ps")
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

    def _clock_count(self) -> int:
        return int(get_sim_time("ps")) // self._period


def _word_name(column: Column, index: int) -> str:
    return f"{column.name.removeprefix(column.prefix)}[{index}]"


def _connect(dut: Any, design: Design) -> None:
    """What a wrapper does for a Verilog core: check the ports, and tie off the constants."""
    missing = "{} has no port {}; if its ports are not the reference core's, name them with --map"
    faults = [
        WRONG_WIDTH.format(name, width, design.interface.ports[name].width)
        if width
        else missing.format(design.top, name)
        for name, width in port_faults(dut, design.interface)
    ]
    faults += [missing.format(design.top, n) for n in design.constants if not hasattr(dut, n)]
    if faults:
        print(REFUSAL + faults[0], flush=True)
        raise ProtocolError(faults[0])
    for name, value in design.constants.items():
        getattr(dut, name).value = value
