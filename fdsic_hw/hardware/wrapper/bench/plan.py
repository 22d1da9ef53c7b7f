"""The wrapper around its real core. The steps suit any initial state, which the first one reads."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from fdsic_hw.hardware.wrapper.address_map import (
    MAX_DELAY,
    MAX_WINDOW,
    METERS,
    STATE_START,
    WORD_BYTES,
    WORD_MASK,
    Layout,
    Register,
)
from fdsic_hw.hardware.wrapper.bench.script import WIDE_USER_BITS, Access, Pace, Step
from fdsic_hw.hardware.wrapper.bench.steps import IDENTITY, SETTINGS, Steps, quiet, reads
from fdsic_hw.spec import Role
from fdsic_hw.verification.suite.material import Material
from fdsic_hw.verification.vectors.contents import columns
from fdsic_hw.verification.vectors.stimulus import corner_codes, random_codes

_VALUES_A_BANK = 3  # that are written, and read again: its first, its last, and one between
_DELAYS = (0, 3, *(1 << bit for bit in range(MAX_DELAY.bit_length())))


def start_up(layout: Layout) -> Step:
    """Reads all that a reset loads, and begins while it is being loaded."""
    state = (a for bank in layout.banks for a in range(bank.address, bank.stop, WORD_BYTES))
    ready, rest = reads([Register.READY]), [*SETTINGS, *METERS, *layout.flag_addresses]
    return Step(name="start-up", groups=[ready, reads(state), reads([*IDENTITY, *rest]), ready])


class Plan(Steps):
    def __init__(self, material: Material) -> None:
        super().__init__(material.spec, material.rng, WIDE_USER_BITS)
        self._material, banks = material, self.layout.banks
        self._values = [
            (bank, value) for bank in banks for value in self._some_values(bank.info.count)
        ]

    def steps(self) -> list[Step]:
        return [
            start_up(self.layout),
            *self._streams(),
            *self._delays(),
            *self._changes_in_mid_stream(),
            *self._whole_values(),
            *self._meters(),
            self._spare_bits(),
            *self._made_up_states(),
            *self._flags(),
            *self._refusals(),
            *self._resets(),
        ]

    def _streams(self) -> Iterator[Step]:
        status = reads([*IDENTITY, *self.layout.flag_addresses, *SETTINGS])
        yield self._real("no register write", groups=[status])
        yield quiet("delay", [Access(Register.DELAY, 0)])
        yield self._real("back-pressure", 2, pace=Pace.PAUSED)
        yield self._real(
            "a sink that waits for valid", pace=Pace.READY_AFTER_VALID, groups=[status]
        )
        yield self.blocked(groups=[self.read(self.long[-1])])
        values = [self.read(bank) for bank in self.long]
        yield self._real("state read in mid-stream", 2, groups=values)

    def _delays(self) -> Iterator[Step]:
        """Each bit of the register."""
        for delay in _DELAYS:
            yield quiet("delay", [Access(Register.DELAY, delay), Access(Register.DELAY)])
            yield Step(name=f"delay {delay}", beats=self.beats(self._material.real(1)))
        yield quiet("delay", [Access(Register.DELAY, 1)])

    def _changes_in_mid_stream(self) -> Iterator[Step]:
        settings = [(Register.BYPASS, 1), (Register.BYPASS, 2), (Register.DELAY, 2)]
        yield self._real("settings in mid-stream", groups=[[Access(*s)] for s in settings])
        yield self._real("state written in mid-stream", groups=[self.write(self.long[0])])

    def _whole_values(self) -> Iterator[Step]:
        """With samples between the words of a value."""
        name = "whole values"
        for bank in {bank.stride: bank for bank in self.long[::-1]}.values():
            (first, *rest), (early, *late) = self.read(bank), self.write(bank)
            yield quiet(name, [early, first, Access(Register.BYPASS, 0), Access(METERS[0])])
            yield self.drawn(name, random_codes, 1)
            yield quiet(name, [*rest, rest[-1], first, *late, *rest, late[-1]])
            elsewhere = self.write(self.long[-1], self.long[-1].info.count - 1)
            yield quiet(name, [early, elsewhere[-1], *late, first, *rest])
        for bank in self.long[1:]:  # the copy is used, and then it is not
            first, *rest = self.read(bank)
            yield quiet(name, [rest[-1], first])
            for group in (rest, [rest[-1]]):
                yield self.drawn(name, random_codes, 1)
                yield quiet(name, group)

    def _meters(self) -> Iterator[Step]:
        name, meters = "meters", reads(METERS)
        yield quiet(name, [Access(Register.WINDOW, 1)])
        yield self._real("meters read in mid-stream", 2, groups=[meters, meters])
        lowest = [column.format.low for column in columns(self.spec, (Role.INPUT,))]
        yield quiet(name, [meters[0], Access(Register.WINDOW, 2), *meters[1:], meters[0]])
        yield quiet(name, [Access(Register.BYPASS, 1)])
        yield Step(name="the lowest codes", beats=self.beats(np.array([lowest] * 3)))
        yield quiet(name, [*meters, Access(Register.WINDOW, self.run), *meters[:2]])
        yield self.drawn("corners in bypass", corner_codes, self.run, pace=Pace.PAUSED)
        yield quiet(name, [*meters[2:], meters[-4], *meters, Access(Register.BYPASS, 0)])

    def _spare_bits(self) -> Step:
        """All set, above a signal's highest code: a register that is too wide reads wrongly."""
        group: list[Access] = []
        for bank in self.layout.banks:
            code = bank.format.high - (1 << bank.format.width)
            group += map(Access, bank.addresses(0), bank.words([code] * bank.info.kind.parts))
            group += self.read(bank)
        return quiet("spare bits", group)

    def _made_up_states(self) -> Iterator[Step]:
        """They raise the core's own flags, and show tx even if the initial weights are zero."""
        name, flags = "made-up states", self.layout.flag_addresses
        clear = [Access(address, WORD_MASK) for address in flags]
        for draw in (random_codes, corner_codes):
            state = [a for bank, value in self._values for a in self.write(bank, value, draw)]
            yield quiet(name, [*state, *self._adapting(), *reads(flags), *clear])
            for samples in (random_codes, corner_codes):
                yield self.drawn(name, samples, max(self.run // 3, 2))
                yield quiet(name, [*self._drained(), *reads(flags), *clear])
            if draw is random_codes:
                yield from self._delays()
        yield quiet(name, self._all_read())

    def _flags(self) -> Iterator[Step]:
        """Every flag by itself, whether or not a sample can raise it."""
        count, flags = len(self.layout.flags), self.layout.flag_addresses
        every = (1 << count) - 1
        digits = range(count.bit_length())
        for mask in (sum((i + 1 >> bit & 1) << i for i in range(count)) for bit in digits):
            yield Step(name="flags", overflow=mask, groups=[reads(flags)])
            clear = [Access(a, mask >> 8 * (a - flags[0]) & WORD_MASK) for a in flags]
            rest = [Access(address, WORD_MASK) for address in flags]
            group = [Access(Register.BYPASS, WORD_MASK - 1), *clear, *reads(flags), *rest]
            yield Step(name="flags", overflow=every, groups=[group])
        for address in flags:
            groups = [[Access(address, WORD_MASK)], reads(flags)]
            yield Step(name="a flag as it is cleared", overflow=every, lasting=True, groups=groups)

    def _refusals(self) -> Iterator[Step]:
        layout, settings = self.layout, reads(SETTINGS)
        bounds = {Register.DELAY: MAX_DELAY, Register.WINDOW: MAX_WINDOW}
        group = [
            access
            for register, most in bounds.items()
            for word in (0, most, most + 1, 1 << 31 | 1, 0x555555 & most - 1, 0xAAAAAA & most - 1)
            for access in (Access(register, word), Access(register))
        ]
        yield quiet("limits", group)

        first = self.long[0].addresses(0)
        group = [*(Access(address, WORD_MASK) for address in first), *reads(first)]
        group += [Access(Register.DELAY, 1, strobes) for strobes in (0, 1, 0b1110, 0b0111)]
        group += [Access(address, 1, 0b0011) for address in first]
        group += [Access(address, 1) for address in (*IDENTITY, Register.READY, *METERS[::4])]
        bits = range(STATE_START.bit_length(), layout.address_bits)
        aliases = (known | 1 << bit for known in (Register.DELAY, first[0]) for bit in bits)
        beyond = [bank.stop for bank in layout.banks] + [layout.flag_addresses[-1] + WORD_BYTES]
        for address in sorted({*aliases, *beyond, STATE_START - WORD_BYTES}):
            if address < 1 << layout.address_bits and not layout.bank_at(address):
                group += [Access(address), Access(address, 1)]
        yield Step(name="refusals", groups=[group, settings, reads(first)], pace=Pace.PAUSED)

        groups = [[Access(Register.DELAY, delay) for delay in range(5)], reads(IDENTITY * 2)]
        yield Step(name="reads beside writes", groups=groups, together=True)

    def _resets(self) -> Iterator[Step]:
        """With all that a reset must undo, and in the middle of transfers and of the load."""
        bank, flags = self.long[0], self.layout.flag_addresses
        (first, *rest), (early, *late) = self.read(bank), self.write(bank)
        name, every = "before a reset", (1 << len(self.layout.flags)) - 1
        busy = [reads(IDENTITY * 4), [Access(Register.DELAY, 5)] * 12]
        for clocks in range(3, 9):
            yield Step(name=name, groups=[busy[clocks % 2]], reset_after=clocks)
        yield Step(name=name, groups=[[first]], reset_after=9)
        yield self.drawn("after a reset", random_codes, 2)

        unsettled = [Access(Register.BYPASS, 1), Access(Register.WINDOW, 1)]
        unsettled += [*self.write(bank), early, first]
        yield Step(name=name, overflow=every, groups=[unsettled])
        yield self._real(name, groups=busy, together=True, pace=Pace.BLOCKED, reset_after=40)
        yield self._real("after a reset", groups=[reads([Register.READY])])
        yield quiet("after a reset", [*late, *rest, *reads([*SETTINGS, *METERS, *flags])])
        yield quiet("after a reset", self._all_read())

    def _some_values(self, count: int) -> list[int]:
        drawn = self.rng.integers(count, size=_VALUES_A_BANK - 2).tolist()
        return sorted({0, count - 1, *drawn})

    def _all_read(self) -> list[Access]:
        return [access for bank, value in self._values for access in self.read(bank, value)]

    def _adapting(self) -> list[Access]:
        return [Access(b.address, 1) for b in self.layout.banks if b.info.name == "adapt"]

    def _drained(self) -> list[Access]:
        """The core answers once the last update is done, which may yet raise a flag."""
        return self.read(self.layout.banks[0])

    def _real(self, name: str, runs: int = 1, **more: Any) -> Step:
        return Step(name=name, beats=self.beats(self._material.real(runs * self.run)), **more)
