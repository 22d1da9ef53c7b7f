"""cocotb drivers for valid/ready streams and the register port.

An exact core is busy for most clocks. These drivers sleep until its handshake moves, where a
general AXI4-Stream driver would wake Python on every clock and dominate the run time.
"""

import random
from collections.abc import Callable, Iterator, Mapping
from itertools import count
from typing import Any

from cocotb.triggers import ClockCycles, First, RisingEdge

from fdsic_hw.hardware.rtl.ports import Interface, Stream
from fdsic_hw.hardware.simulation import pace

_FLICKERS = 12  # clocks; each wakes Python


class ProtocolError(Exception):
    """The design broke a handshake, so comparing further would mean nothing."""


def pauses(rng: random.Random) -> Iterator[int]:
    """Clocks to wait before each transfer: stretches at full rate, with short stalls, and with
    rare long ones."""
    chance, stretch = 0.0, 0
    for sample in count():
        if stretch == 0:
            chance, stretch = rng.choice((0.0, 0.3, 0.8)), rng.randint(1, 16)
        stretch -= 1
        limit = pace.LONGEST_PAUSE if rng.random() < 0.1 else 3
        may_pause = sample % pace.PAUSE_PERIOD < pace.PAUSE_PERIOD - pace.FULL_RATE
        yield rng.randint(1, limit) if may_pause and rng.random() < chance else 0


def level(handle: Any) -> bool:
    text = str(handle.value)
    if text not in ("0", "1"):
        raise ProtocolError(f"{handle._name}: expected 0 or 1, got {text} (X or Z)")
    return text == "1"


async def edge_with(clock: Any, flag: Any) -> None:
    """Return at the next rising edge that sees `flag` high."""
    await RisingEdge(clock)
    while not level(flag):
        # This very edge may raise the flag. The change then follows, and wakes us at once.
        await flag.value_change
        await RisingEdge(clock)


class StreamSource:
    def __init__(
        self, dut: Any, clock: Any, stream: Stream, rng: random.Random, spacing: int
    ) -> None:
        self._clock = clock
        self._valid = getattr(dut, stream.valid)
        self._ready = getattr(dut, stream.ready) if stream.ready else None
        self._fields = stream.fields
        self._ports = {field.port: getattr(dut, field.port) for field in stream.fields.values()}
        self._rng = rng
        self._least_pause = spacing - 1
        self.rest()

    def rest(self) -> None:
        """Offer nothing. The data lines carry noise, which the design must ignore."""
        self._valid.value = 0
        for handle in self._ports.values():
            handle.value = self._rng.getrandbits(len(handle))

    async def send(self, codes: Mapping[str, int], pause: int = 0) -> None:
        """Return at the edge that takes the sample. Send again, or call `rest`, straight after."""
        if pause := max(pause, self._least_pause):
            self.rest()
            await ClockCycles(self._clock, pause)
        words = dict.fromkeys(self._ports, 0)
        for name, field in self._fields.items():
            words[field.port] |= (codes[name] & ((1 << field.width) - 1)) << field.lsb
        for port, word in words.items():
            self._ports[port].value = word
        self._valid.value = 1
        await (
            RisingEdge(self._clock) if self._ready is None else edge_with(self._clock, self._ready)
        )


class StreamSink:
    def __init__(self, dut: Any, clock: Any, stream: Stream) -> None:
        self._clock = clock
        self._valid = getattr(dut, stream.valid)
        self._ready = getattr(dut, stream.ready) if stream.ready else None
        self._fields = stream.fields
        self._ports = {field.port: getattr(dut, field.port) for field in stream.fields.values()}
        self.rest()

    def rest(self) -> None:
        self._accept(False)

    async def receive(self, pause: int = 0) -> dict[str, str]:
        """The bits of each signal, after holding the output back for `pause` clocks."""
        pause = 0 if self._ready is None else pause
        self._accept(pause == 0)
        await edge_with(self._clock, self._valid)
        words = self._read()
        for left in reversed(range(pause)):
            self._accept(left == 0)
            await RisingEdge(self._clock)
            if not level(self._valid) or self._read() != words:
                raise ProtocolError("the output changed while it was held back")
        return self._fields_of(words)

    async def flicker(self, rng: random.Random) -> dict[str, str]:
        """As `receive`, with a ready that goes up and down before the output is offered."""
        for _ in range(_FLICKERS if self._ready is not None else 0):
            self._accept(ready := rng.random() < 0.5)
            await RisingEdge(self._clock)
            if level(self._valid) and ready:
                return self._fields_of(self._read())
            if level(self._valid):
                break
        return await self.receive(1)

    async def hold_while(self, wanted: Callable[[], bool], clocks: int) -> None:
        """Take nothing, and look every so many clocks whether to go on. An offer must stand."""
        await self.await_offer()
        words, watched = self._read(), (self._valid, *self._ports.values())
        while wanted():
            await First(ClockCycles(self._clock, clocks), *(port.value_change for port in watched))
            await RisingEdge(self._clock)
            if not level(self._valid) or self._read() != words:
                raise ProtocolError("the output changed while it was held back")

    async def await_offer(self) -> None:
        """Return at an edge that sees an output, and leave that waiting."""
        self._accept(False)
        await edge_with(self._clock, self._valid)

    def is_offering(self) -> bool:
        return str(self._valid.value) == "1"

    async def expect_silence(self, clocks: int) -> None:
        self._accept(True)
        for _ in range(clocks):
            await RisingEdge(self._clock)
            if level(self._valid):
                raise ProtocolError("an output appeared that no input asked for")
        self.rest()

    def _accept(self, ready: bool) -> None:
        if self._ready is not None:
            self._ready.value = int(ready)

    def _fields_of(self, words: Mapping[str, str]) -> dict[str, str]:
        return {
            name: words[field.port][::-1][field.lsb : field.lsb + field.width][::-1]
            for name, field in self._fields.items()
        }

    def _read(self) -> dict[str, str]:
        return {port: str(handle.value) for port, handle in self._ports.items()}


class RegisterPort:
    def __init__(self, dut: Any, clock: Any, names: Mapping[str, str], rng: random.Random) -> None:
        self._clock = clock
        self._rng = rng
        self._ports = {name: getattr(dut, port) for name, port in names.items()}
        self._ports["reg_addr"].value = 0
        self.rest()

    def rest(self) -> None:
        """Ask nothing. The other lines offer to write noise, which the design must ignore."""
        self._ports["reg_valid"].value = 0
        self._ports["reg_write"].value = self._rng.getrandbits(1)
        self._ports["reg_wdata"].value = self._rng.getrandbits(64)

    async def write(self, address: int, code: int) -> None:
        self._ports["reg_wdata"].value = code & ((1 << 64) - 1)
        await self._access(address, write=True)

    async def read(self, address: int) -> str:
        await self._access(address, write=False)
        return str(self._ports["reg_rdata"].value)

    async def _access(self, address: int, write: bool) -> None:
        self._ports["reg_addr"].value = address
        self._ports["reg_write"].value = int(write)
        self._ports["reg_valid"].value = 1
        await edge_with(self._clock, self._ports["reg_ready"])
        self.rest()


def port_faults(dut: Any, interface: Interface) -> Iterator[tuple[str, int | None]]:
    """The ports that are not as `interface` has them, each with its width, or None if missing."""
    for name, port in interface.ports.items():
        width = len(getattr(dut, name)) if hasattr(dut, name) else None
        if width != port.width:
            yield name, width


class Pins:
    """Every port of a design."""

    def __init__(self, dut: Any, interface: Interface, rng: random.Random) -> None:
        self.clock = getattr(dut, interface.clock)
        self.source = StreamSource(dut, self.clock, interface.inputs, rng, interface.spacing)
        self.sink = StreamSink(dut, self.clock, interface.outputs)
        ports = interface.register_ports
        self.registers = RegisterPort(dut, self.clock, ports, rng) if ports else None
        self._reset = getattr(dut, interface.reset)
        self._interface = interface
        self._reset.value = int(not interface.reset_low)

    async def reset(self, quiet: bool = True) -> bool:
        """The shortest reset that the design allows; if `quiet`, no output may follow it. Returns
        whether one was still on offer at its first edge."""
        self.source.rest()
        self.sink.rest()
        if self.registers:
            self.registers.rest()
        self._reset.value = int(not self._interface.reset_low)
        await RisingEdge(self.clock)
        offering = self.sink.is_offering()
        await ClockCycles(self.clock, self._interface.reset_clocks - 1)
        self._reset.value = int(self._interface.reset_low)
        if quiet:
            await self.sink.expect_silence(pace.QUIET_CLOCKS)
        return offering
