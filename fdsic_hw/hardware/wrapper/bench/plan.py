"""The wrapper around its real core. The steps suit any initial state, which the first one reads."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from fdsic_hw.hardware.wrapper.address_map import (
    MAX_DELAY,
    MAX_WINDOW,
    PAGE_BYTES,
    WORD_BYTES,
    WORD_MASK,
    AddressMap,
    Register,
)
from fdsic_hw.hardware.wrapper.bench.script import WIDE_USER_BITS, BusAccess, Pace, Step
from fdsic_hw.hardware.wrapper.bench.steps import IDENTITY, Steps, quiet, reads
from fdsic_hw.spec import Role
from fdsic_hw.verification.suite.material import Material
from fdsic_hw.verification.vectors.contents import columns
from fdsic_hw.verification.vectors.stimulus import corner_codes, random_codes

_VALUES_A_BANK = 3  # that are written, and read again: its first, its last, and one between
_DELAYS = (0, 3, *(1 << bit for bit in range(MAX_DELAY.bit_length())))


def start_up(regmap: AddressMap) -> Step:
    """Reads all that a reset loads, and begins while it is being loaded."""
    state = (a for bank in regmap.banks for a in range(bank.address, bank.stop, WORD_BYTES))
    ready, rest = (
        reads([Register.READY]),
        [*regmap.settings, *regmap.meters, *regmap.flag_addresses],
    )
    return Step(name="start-up", groups=[ready, reads(state), reads([*IDENTITY, *rest]), ready])


class CoreSteps(Steps):
    def __init__(self, material: Material) -> None:
        super().__init__(material.spec, material.rng, WIDE_USER_BITS)
        self._material, banks = material, self.regmap.banks
        self._values = [
            (bank, value) for bank in banks for value in self._some_values(bank.info.count)
        ]

    def steps(self) -> list[Step]:
        return [
            start_up(self.regmap),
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
        status = reads([*IDENTITY, *self.regmap.flag_addresses, *self.settings])
        yield self._real("no register write", groups=[status])
        yield quiet("delay", self.delayed(0))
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
            yield quiet("delay", [*self.delayed(delay), *reads(self.regmap.delays)])
            yield Step(name=f"delay {delay}", beats=self.beats(self._material.real(1)))
        yield quiet("delay", self.delayed(1))

    def _changes_in_mid_stream(self) -> Iterator[Step]:
        settings: list[tuple[int, int]] = [(Register.BYPASS, 1), (Register.BYPASS, 2)]
        settings += [(address, 2) for address in self.regmap.delays]
        yield self._real("settings in mid-stream", groups=[[BusAccess(*s)] for s in settings])
        yield self._real("state written in mid-stream", groups=[self.write(self.long[0])])

    def _whole_values(self) -> Iterator[Step]:
        """With samples between the words of a value."""
        name = "whole values"
        for bank in {bank.stride: bank for bank in self.long[::-1]}.values():
            (first, *rest), (early, *late) = self.read(bank), self.write(bank)
            yield quiet(
                name, [early, first, BusAccess(Register.BYPASS, 0), BusAccess(self.meters[0])]
            )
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
        name, meters = "meters", reads(self.meters)
        yield quiet(name, [BusAccess(Register.WINDOW, 1)])
        yield self._real("meters read in mid-stream", 2, groups=[meters, meters])
        lowest = [column.format.low for column in columns(self.spec, (Role.INPUT,))]
        yield quiet(name, [meters[0], BusAccess(Register.WINDOW, 2), *meters[1:], meters[0]])
        yield quiet(name, [BusAccess(Register.BYPASS, 1)])
        yield Step(name="the lowest codes", beats=self.beats(np.array([lowest] * 3)))
        yield quiet(name, [*meters, BusAccess(Register.WINDOW, self.run), *meters[:2]])
        yield self.drawn("corners in bypass", corner_codes, self.run, pace=Pace.PAUSED)
        yield quiet(name, [*meters[2:], meters[-4], *meters, BusAccess(Register.BYPASS, 0)])

    def _spare_bits(self) -> Step:
        """All set, above a signal's highest code: a register that is too wide reads wrongly."""
        group: list[BusAccess] = []
        for bank in self.regmap.banks:
            code = bank.format.high - (1 << bank.format.width)
            group += map(BusAccess, bank.addresses(0), bank.words([code] * bank.info.kind.parts))
            group += self.read(bank)
        return quiet("spare bits", group)

    def _made_up_states(self) -> Iterator[Step]:
        """They raise the core's own flags, and show tx even if the initial weights are zero."""
        name, flags = "made-up states", self.regmap.flag_addresses
        clear = [BusAccess(address, WORD_MASK) for address in flags]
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
        count, flags = len(self.regmap.flags), self.regmap.flag_addresses
        every = (1 << count) - 1
        digits = range(count.bit_length())
        for mask in (sum((i + 1 >> bit & 1) << i for i in range(count)) for bit in digits):
            yield Step(name="flags", overflow=mask, groups=[reads(flags)])
            clear = [BusAccess(a, mask >> 8 * (a - flags[0]) & WORD_MASK) for a in flags]
            rest = [BusAccess(address, WORD_MASK) for address in flags]
            group = [BusAccess(Register.BYPASS, WORD_MASK - 1), *clear, *reads(flags), *rest]
            yield Step(name="flags", overflow=every, groups=[group])
        for address in flags:
            groups = [[BusAccess(address, WORD_MASK)], reads(flags)]
            yield Step(name="a flag as it is cleared", overflow=every, lasting=True, groups=groups)

    def _refusals(self) -> Iterator[Step]:
        regmap, settings = self.regmap, reads(self.settings)
        bounds = dict.fromkeys(regmap.delays, MAX_DELAY) | {Register.WINDOW: MAX_WINDOW}
        group = [
            access
            for register, most in bounds.items()
            for word in (0, most, most + 1, 1 << 31 | 1, 0x555555 & most - 1, 0xAAAAAA & most - 1)
            for access in (BusAccess(register, word), BusAccess(register))
        ]
        yield quiet("limits", group)

        first = self.long[0].addresses(0)
        group = [*(BusAccess(address, WORD_MASK) for address in first), *reads(first)]
        group += [BusAccess(Register.DELAY, 1, strobes) for strobes in (0, 1, 0b1110, 0b0111)]
        group += [BusAccess(address, 1, 0b0011) for address in first]
        group += [
            BusAccess(address, 1) for address in (*IDENTITY, Register.READY, *self.meters[::4])
        ]
        bits = range(PAGE_BYTES.bit_length(), regmap.address_bits)
        aliases = (known | 1 << bit for known in (Register.DELAY, first[0]) for bit in bits)
        beyond = [bank.stop for bank in regmap.banks] + [regmap.flag_addresses[-1] + WORD_BYTES]
        for address in sorted({*aliases, *beyond, regmap.state_start - WORD_BYTES}):
            known = regmap.bank_at(address) or address in regmap.delays + regmap.meters
            if address < 1 << regmap.address_bits and not known:
                group += [BusAccess(address), BusAccess(address, 1)]
        yield Step(name="refusals", groups=[group, settings, reads(first)], pace=Pace.PAUSED)

        groups = [[BusAccess(Register.DELAY, delay) for delay in range(5)], reads(IDENTITY * 2)]
        yield Step(name="reads beside writes", groups=groups, together=True)

    def _resets(self) -> Iterator[Step]:
        """With all that a reset must undo, and in the middle of transfers and of the load."""
        bank, flags = self.long[0], self.regmap.flag_addresses
        (first, *rest), (early, *late) = self.read(bank), self.write(bank)
        name, every = "before a reset", (1 << len(self.regmap.flags)) - 1
        busy = [reads(IDENTITY * 4), [BusAccess(Register.DELAY, 5)] * 12]
        for clocks in range(3, 9):
            yield Step(name=name, groups=[busy[clocks % 2]], reset_after=clocks)
        yield Step(name=name, groups=[[first]], reset_after=9)
        yield self.drawn("after a reset", random_codes, 2)

        unsettled = [BusAccess(Register.BYPASS, 1), BusAccess(Register.WINDOW, 1)]
        unsettled += [*self.delayed(9)[1:], *self.write(bank), early, first]
        yield Step(name=name, overflow=every, groups=[unsettled])
        yield self._real(name, groups=busy, together=True, pace=Pace.BLOCKED, reset_after=40)
        yield self._real("after a reset", groups=[reads([Register.READY])])
        yield quiet("after a reset", [*late, *rest, *reads([*self.settings, *self.meters, *flags])])
        yield quiet("after a reset", self._all_read())

    def _some_values(self, count: int) -> list[int]:
        drawn = self.rng.integers(count, size=_VALUES_A_BANK - 2).tolist()
        return sorted({0, count - 1, *drawn})

    def _all_read(self) -> list[BusAccess]:
        return [access for bank, value in self._values for access in self.read(bank, value)]

    def _adapting(self) -> list[BusAccess]:
        return [BusAccess(b.address, 1) for b in self.regmap.banks if b.info.name == "adapt"]

    def _drained(self) -> list[BusAccess]:
        """The core answers once the last update is done, which may yet raise a flag."""
        return self.read(self.regmap.banks[0])

    def _real(self, name: str, runs: int = 1, **more: Any) -> Step:
        return Step(name=name, beats=self.beats(self._material.real(runs * self.run)), **more)
