"""The wrapper around the stand-in core: every counter and memory goes past its end."""

from collections.abc import Collection, Iterator
from typing import Any

import numpy as np

from fdsic_hw.hardware.wrapper.address_map import (
    INITIAL_WINDOW,
    MAX_DELAY,
    MAX_WINDOW,
    PAGE_BYTES,
    WORD_BITS,
    WORD_BYTES,
    Bank,
    Register,
)
from fdsic_hw.hardware.wrapper.bench.partners import Partnered
from fdsic_hw.hardware.wrapper.bench.script import BusAccess, Counter, Pace, Step
from fdsic_hw.hardware.wrapper.bench.steps import (
    IDENTITY,
    OVERFULL,
    any_codes,
    quiet,
    reads,
)
from fdsic_hw.spec import Role, Spec
from fdsic_hw.verification.suite.material import state_words
from fdsic_hw.verification.vectors.contents import columns

# A register that the bench does not know may count anything. It is run past its end twice, as far
# as this many bits allow.
MOST_COUNTED_BITS = 16
MOST_VALUES_A_BANK = 128
MOST_EMPTY_WORDS = 1024
_LEAST_STALL_BITS = 8
_RESET_WORDS = 1500  # of the state, that may be loaded again over all resets


class Endurance(Partnered):
    def __init__(
        self, spec: Spec, rng: np.random.Generator, counters: Collection[Counter], unknown_bits: int
    ) -> None:
        """`counters` are those that can be set forward. `unknown_bits` is the width of the widest
        register that an export has not."""
        super().__init__(spec, rng)
        self._counters = counters
        self._bits = min(unknown_bits, MOST_COUNTED_BITS)
        self.stall = 2 ** max(self._bits, _LEAST_STALL_BITS) + 8
        self.longest = max(3 * MAX_DELAY, 2 ** (self._bits + 1)) + MAX_DELAY // 8
        space = range(0, 1 << self.regmap.address_bits, WORD_BYTES)
        pages = range(
            self.regmap.flag_addresses[-1] + WORD_BYTES, self.regmap.state_start, WORD_BYTES
        )
        status = [address for address in pages if address not in self.settings + self.meters]
        banks = self.regmap.banks
        starts = [*(bank.address for bank in banks[1:]), space.stop]
        gaps = [range(b.stop, start, WORD_BYTES) for b, start in zip(banks, starts, strict=True)]
        self.empty = [address for gap in (status, *gaps) for address in gap]

    def steps(self) -> Iterator[Step]:
        yield from self._long_run()
        yield from self._queue()
        yield from self._windows()
        yield from self._counts_of_windows()
        yield from self._state()
        yield from self._interruptions()
        yield from super().steps()
        yield from self._long_stalls()
        yield from self._resets()

    def _long_run(self) -> Iterator[Step]:
        """With no reset: the delay line fills, and its head wraps three times."""
        name, meters, sent = "filling the delay line", reads(self.meters), 0
        for delay in (2**bit + 1 for bit in range(1, MAX_DELAY.bit_length() - 1)):
            # The first sample comes out of the line in the middle of this step.
            yield quiet(name, self.delayed(delay))
            yield self._noise(name, delay + 1 - sent)
            sent = delay + 1
        longest = [BusAccess(address, MAX_DELAY) for address in self.regmap.delays]
        yield quiet("the window after a reset", [*meters, *longest])

        # Every word of the line is read, while the bus tries the addresses that hold nothing.
        empty = self.rng.permutation(self.empty)[:MOST_EMPTY_WORDS].tolist()
        empty += [
            a for a in self.empty if PAGE_BYTES <= a < self.regmap.state_start and a not in empty
        ]
        refused = reads(empty)
        refused += [
            BusAccess(a, 1) for a in (*empty, *self.meters, *range(0, Register.BYPASS, WORD_BYTES))
        ]
        yield quiet(name, [BusAccess(Register.WINDOW, self.longest - sent - 1)])
        count = self.longest - sent
        yield self._noise("a long run at the longest delay", count, groups=[refused])
        yield quiet("a long window", [*meters, *reads(self.settings)])

        drawn = self.rng.integers(MAX_DELAY, size=8).tolist()
        delays = [0, MAX_DELAY - 1, *(1 << bit for bit in range(MAX_DELAY.bit_length())), *drawn]
        groups = [[access] for delay in delays for access in self.delayed(delay)]
        yield self._noise("delays in a full line", 16 * len(groups), groups=groups)

    def _queue(self) -> Iterator[Step]:
        """The stand-in holds more than the queue, so the queue is what fills."""
        name, bypass = "a full queue", [[BusAccess(Register.BYPASS, word)] for word in (1, 0)]
        yield self._noise(
            name, 2 * OVERFULL, pace=Pace.BLOCKED, groups=bypass[:1], stall=self.stall
        )
        yield self._noise(name, 3 * OVERFULL, pace=Pace.READY_AFTER_VALID, groups=bypass[1:])

    def _windows(self) -> Iterator[Step]:
        """A window that ends just past each power of two, with sums that pass one too."""
        inputs = columns(self.spec, (Role.INPUT,))
        loudest = self.beats(np.array([[c.format.low * (c.signal.name == "rx") for c in inputs]]))
        sums = {Counter.RX_SUM: "rx", Counter.RESIDUAL_SUM: "residual"}
        squares = {key: 2 * self.spec.formats[name].low ** 2 for key, name in sums.items()}
        yield quiet("windows", [BusAccess(address, 0) for address in self.regmap.delays])
        for window in (*(2**bit + 2 for bit in range(2, MAX_WINDOW.bit_length())), MAX_WINDOW):
            name, skipped = f"a window of {window:,}", max(window - 10, 0)
            yield quiet(name, [BusAccess(Register.WINDOW, window)])
            # These three would end it, if its top bit were lost.
            yield Step(name=name, beats=[*loudest * 2, *self._noise(name, 1).beats])
            # As after that many of the loudest samples. The wrapper makes each carry itself.
            amounts = {key: skipped * square for key, square in squares.items()}
            skip = self._skip({Counter.PLACE: skipped, **amounts})
            yield Step(name=f"{name}, set forward", beats=loudest * 8, skip=skip)
            yield quiet(f"{name}, set forward", reads(self.meters))
        for pace in (Pace.FULL, Pace.PAUSED):
            name = "a new window in mid-stream"
            yield self._noise(name, 24, pace=pace, groups=[[BusAccess(Register.WINDOW, 5)]])
            yield quiet(name, reads(self.meters))

    def _counts_of_windows(self) -> Iterator[Step]:
        """A carry into each bit of WINDOWS, and out of the last one twice."""
        name, count = "WINDOWS, set forward", 0
        yield quiet(name, [BusAccess(Register.WINDOW, 1)])
        for edge in (*(2**bit for bit in range(2, WORD_BITS + 1)), 2 << WORD_BITS):
            skip = self._skip({Counter.WINDOWS: edge - 2 - count})
            yield self._noise(name, 1, skip=skip)
            yield quiet(name, reads(self.meters[:1]))
            yield self._noise(name, 1)
            yield quiet(name, reads(self.meters[:1]))
            count = edge

    def _state(self) -> Iterator[Step]:
        """Each value is written before any is read, so two that share a place show."""
        values = [(bank, value) for bank in self.regmap.banks for value in self._values(bank)]
        group = [access for bank, value in values for access in self.write(bank, value, any_codes)]
        group += [access for bank, value in values for access in self.read(bank, value)]
        yield quiet("every value of the state", group)

    def _interruptions(self) -> Iterator[Step]:
        """Each other access, ahead of the words of a whole value and between them. Every sample
        changes the meters and the state, so a copy that is taken too soon or too late shows."""
        name, bank, regmap = "an access between the words of a value", self.long[-1], self.regmap
        status = [*IDENTITY, Register.READY, *self.settings, *regmap.flag_addresses]
        addresses = [*status, self.meters[0], self.meters[-1], *self.empty[:1], *self.empty[-1:]]
        addresses += [regmap.banks[0].address, bank.addresses(bank.info.count - 1)[-1]]
        others = [*reads(addresses), *(BusAccess(address, 1) for address in addresses)]
        others += [BusAccess(Register.WINDOW, 0), BusAccess(Register.WINDOW, 1, 0)]
        yield quiet(name, [BusAccess(Register.WINDOW, 1)])
        for other in others:
            (first, *rest), (early, *late) = self.read(bank), self.write(bank, 0, any_codes)
            for group in ([], [BusAccess(self.meters[0]), first, early]):
                yield quiet(name, [*group, other])
                yield self._noise(name, 1)
            yield quiet(name, [*reads(self.meters[1::4]), *rest, *late])

    def _long_stalls(self) -> Iterator[Step]:
        """Of one access, with a read and a write waiting behind it."""
        groups = [[BusAccess(Register.DELAY, 2), BusAccess(Register.MAGIC, 2)], reads(IDENTITY[:2])]
        for pace in (Pace.READY_LATE, Pace.ADDRESS_FIRST, Pace.DATA_FIRST):
            name = f"a long stall: {pace}"
            yield Step(name=name, groups=groups, together=True, pace=pace, stall=self.stall)
            yield quiet(name, reads([Register.DELAY]))

    def _resets(self) -> Iterator[Step]:
        """At each clock of an access beside samples, as far as the time of a load allows."""
        name, bank = "after a reset in mid-stream", self.long[-1]
        every = (1 << len(self.regmap.flags)) - 1
        (first, *rest), (early, *late) = self.read(bank), self.write(bank, 0, any_codes)
        unsettled = [BusAccess(Register.WINDOW, 1), BusAccess(Register.BYPASS, 1), early, first]
        status = reads([*self.settings, *self.meters[::4], *self.regmap.flag_addresses])
        moments = self.rng.permutation(range(4, 16))[: _RESET_WORDS // state_words(self.spec)]
        for clocks in (*moments.tolist(), 3):
            pace = (Pace.FULL, Pace.BLOCKED, Pace.READY_AFTER_VALID)[clocks % 3]
            yield quiet(name, [*self.delayed(3), *unsettled], overflow=every)
            yield self._noise(
                name,
                20,
                groups=[late if clocks % 2 else [first]],
                together=True,
                pace=pace,
                reset_after=clocks,
                reset_clocks=1 + 4 * (clocks == 9),
            )
            yield quiet(name, [BusAccess(Register.DELAY, 2), *rest, *late, *status[2:], status[0]])
            yield self._noise(name, 4)
        # What was on its way to the meters must not count.
        skip = self._skip({Counter.PLACE: INITIAL_WINDOW - 8})
        yield self._noise(name, 4 if skip else INITIAL_WINDOW, skip=skip)
        yield quiet(name, reads(self.meters))

    def _values(self, bank: Bank) -> list[int]:
        """All, or else those at each power of two, the last, and others at random."""
        count = bank.info.count
        edges = [0, count - 1, *(1 << bit for bit in range((count - 1).bit_length()))]
        values = dict.fromkeys([*edges, *self.rng.permutation(count).tolist()])
        return list(values)[:MOST_VALUES_A_BANK]

    def _skip(self, amounts: dict[Counter, int]) -> dict[Counter, int]:
        return {key: amount for key, amount in amounts.items() if key in self._counters}

    def _noise(self, name: str, count: int, **more: Any) -> Step:
        return self.drawn(name, any_codes, count, **more)
