"""Plays a script on the radio wrapper with cocotbext-axi's masters, and records what comes back."""

import logging
import random
from collections.abc import Iterator
from itertools import groupby
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge, Timer, gather, select
from cocotbext.axi import (
    AxiLiteBus,
    AxiLiteMaster,
    AxiStreamBus,
    AxiStreamFrame,
    AxiStreamSink,
    AxiStreamSource,
)

from fdsic_hw.hdl.job import Job
from fdsic_hw.radio.script import (
    RECORDING,
    SCRIPT,
    Access,
    Answer,
    Beat,
    Counts,
    Exchange,
    Pace,
    Record,
    Recording,
    Script,
    Step,
)

SETTLING_CLOCKS = 3  # for the meters, after the last result
FILLING_CLOCKS = 30  # for a blocked core to fill up
WATCHDOG_CLOCKS = 500


@cocotb.test()
async def play(dut: Any) -> None:
    logging.getLogger(f"cocotb.{dut._name}").setLevel(logging.ERROR)
    job = Job.current()
    script = Script.model_validate_json((job.folder / SCRIPT).read_bytes())
    player, recording = Player(dut, job), Recording()

    async def steps() -> None:
        await player.power_up()
        for step in script.steps:
            recording.records.append(await player.play(step))
        while not int(dut.parts_checked.value):
            await RisingEdge(dut.clk)
        recording.parts_checked = int(dut.parts_checked.value)

    async def watchdog() -> None:
        seen = waited = 0
        while waited < script.patience and not dut.broken.value:
            await Timer(player.period * WATCHDOG_CLOCKS, "ps")
            waited = waited + WATCHDOG_CLOCKS if int(dut.transfers.value) == seen else 0
            seen = int(dut.transfers.value)
            job.heartbeat.write_bytes(b"%d" % len(recording.records))
        recording.stalled = waited >= script.patience

    try:
        await select(steps(), watchdog())
    finally:
        recording.broken = bool(dut.broken.value)
        (job.folder / RECORDING).write_text(recording.model_dump_json(), encoding="utf-8")


class Player:
    def __init__(self, dut: Any, job: Job) -> None:
        self._dut, self._rng = dut, random.Random(job.seed)
        self._reset_clocks = job.design.interface.reset_clocks
        self.period = 2 * job.design.interface.half_period_ps
        self._start = Counts(0, 0, 0, 0, 0)

    async def power_up(self) -> None:
        dut = self._dut
        Clock(dut.clk, self.period, "ps", impl="gpi").start(start_high=False)
        await self._reset()
        self._source = AxiStreamSource(
            AxiStreamBus.from_prefix(dut, "s_axis"), dut.clk, dut.rst, byte_lanes=1
        )
        self._sink = AxiStreamSink(
            AxiStreamBus.from_prefix(dut, "m_axis"), dut.clk, dut.rst, byte_lanes=1
        )
        self._host = AxiLiteMaster(AxiLiteBus.from_prefix(dut, "s_axil"), dut.clk, dut.rst)

    async def play(self, step: Step) -> Record:
        dut = self._dut
        if step.overflow:
            dut.overflow.value = step.overflow
            cocotb.start_soon(self._release(dut.s_axil_bvalid if step.lasting else dut.clk))
        taken, hindered = int(dut.taken.value), int(dut.hindered.value)
        self._start = Counts(taken, taken, taken, taken, hindered)
        self._set_pace(step.pace)
        work = gather(self._stream(step.beats), self._groups(step))
        if step.reset_after is not None:
            await select(work, ClockCycles(dut.clk, step.reset_after))
            self._source.clear()
            await self._reset()
            self._sink.clear()
            return Record()
        beats, exchanges = await work
        await ClockCycles(dut.clk, SETTLING_CLOCKS if beats else 1)
        return Record(beats=beats, exchanges=exchanges, hindered=self._counts().hindered)

    async def _release(self, signal: Any) -> None:
        await RisingEdge(signal)
        self._dut.overflow.value = 0

    async def _reset(self) -> None:
        self._dut.rst.value = 1
        await ClockCycles(self._dut.clk, self._reset_clocks)
        self._dut.rst.value = 0
        await Timer(1, "ps")  # the masters see it, and start again

    def _set_pace(self, pace: Pace) -> None:
        writes, reads = self._host.write_if, self._host.read_if
        channels = [self._source, self._sink, reads.ar_channel, reads.r_channel]
        for channel in (*channels, writes.aw_channel, writes.w_channel, writes.b_channel):
            channel.set_pause_generator(self._pauses() if pace is Pace.PAUSED else None)
            channel.pause = pace is Pace.BLOCKED and channel is self._sink

    def _pauses(self) -> Iterator[bool]:
        while True:
            yield from [False] * self._rng.choice((1, 1, 2, 6))
            yield from [True] * self._rng.choice((1, 1, 2, 3, 12))

    def _counts(self) -> Counts:
        now = (int(getattr(self._dut, name).value) for name in Counts._fields)
        return Counts(*(count - start for count, start in zip(now, self._start, strict=True)))

    async def _stream(self, beats: list[Beat]) -> list[Beat]:
        frame: list[Beat] = []
        for beat in beats:
            frame.append(beat)
            if beat.last:
                data, _, users = map(list, zip(*frame, strict=True))
                self._source.send_nowait(AxiStreamFrame(data, tuser=users))
                frame = []
        results: list[Beat] = []
        while len(results) < len(beats):
            got = await self._sink.recv(compact=False)
            lasts = [0] * (len(got.tdata) - 1) + [1]
            results += map(Beat, got.tdata, lasts, got.tuser)
        return results

    async def _groups(self, step: Step) -> list[Exchange]:
        if step.pace is Pace.BLOCKED:
            await ClockCycles(self._dut.clk, FILLING_CLOCKS)
        if step.together:
            exchanges = list(await gather(*map(self._group, step.groups)))
        else:
            exchanges = []
            for number, group in enumerate(step.groups, 1):  # spread over the beats
                due = number * len(step.beats) // (2 * len(step.groups) + 2)
                while step.pace is not Pace.BLOCKED and self._counts().taken < due:
                    await RisingEdge(self._dut.clk)
                exchanges.append(await self._group(group))
        if step.pace is Pace.BLOCKED:
            self._sink.pause = False
        return exchanges

    async def _group(self, group: list[Access]) -> Exchange:
        before, started = self._counts(), bool(self._dut.started.value)
        answers: list[Answer] = []
        for _, run in groupby(group, lambda access: access.word is None):
            answers += await gather(*map(self._access, run))  # several are outstanding
        ended = started, bool(self._dut.started.value)
        await Timer(1, "ps")  # the counts of this edge
        return Exchange(answers=answers, before=before, after=self._counts(), started=ended)

    async def _access(self, access: Access) -> Answer:
        if access.word is None:
            read = await self._host.read(access.address, 4)
            return Answer(read.resp, int.from_bytes(read.data, "little"))
        # The master makes the strobes from a range of bytes. An empty one must not be aligned.
        lanes = [lane for lane in range(4) if access.strobes >> lane & 1]
        first = lanes[0] if lanes else 1
        data = access.word.to_bytes(4, "little")[first : first + len(lanes)]
        return Answer((await self._host.write(access.address + first, data)).resp)
