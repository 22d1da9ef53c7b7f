"""The steps of the wrapper's sign-off. They suit any initial state, which the first one reads."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from fdsic_hw.arrays import Codes
from fdsic_hw.hdl import pace
from fdsic_hw.radio.beats import data_bits, fields, pack
from fdsic_hw.radio.layout import (
    MAX_DELAY,
    MAX_WINDOW,
    METERS,
    STATE_START,
    WORD_BYTES,
    WORD_MASK,
    Bank,
    Layout,
    Register,
)
from fdsic_hw.radio.script import USER_BITS, Access, Beat, Pace, Step
from fdsic_hw.spec import Role, Spec
from fdsic_hw.suite.material import Material, scaled, state_words
from fdsic_hw.vectors.layout import columns
from fdsic_hw.vectors.stimulus import Draw, corner_codes, random_codes

# Samples in a step. A streaming core gets more than its own queue holds.
_STREAMING_RUN, _EXACT_RUN, _LEAST_RUN = 24, 6, 3
_VALUES_A_BANK = 3  # that are written, and read again: its first, its last, and one between
_DELAYS = (0, 3, *(1 << bit for bit in range(MAX_DELAY.bit_length())))
_SETTINGS = (Register.BYPASS, Register.DELAY, Register.WINDOW)
_IDENTITY = (Register.MAGIC, Register.SPEC_HASH, Register.INITIAL_HASH)
_LOADING_CLOCKS_A_WORD = 8


def patience(spec: Spec) -> int:
    return pace.patience(spec) + _LOADING_CLOCKS_A_WORD * state_words(spec)


def reads(addresses: Iterable[int]) -> list[Access]:
    return [Access(address) for address in addresses]


def start_up(layout: Layout) -> Step:
    """Reads all that a reset loads, and begins while it is being loaded."""
    state = (a for bank in layout.banks for a in range(bank.address, bank.stop, WORD_BYTES))
    ready, rest = reads([Register.READY]), [*_SETTINGS, *METERS, *layout.flag_addresses]
    return Step(name="start-up", groups=[ready, reads(state), reads([*_IDENTITY, *rest]), ready])


class Plan:
    def __init__(self, material: Material) -> None:
        self._material, self._rng, self._spec = material, material.rng, material.spec
        self._layout = Layout(self._spec)
        run = _STREAMING_RUN if self._spec.streaming else _EXACT_RUN
        self._run = max(scaled(self._spec, run), _LEAST_RUN)
        banks = self._layout.banks
        self._long = [bank for bank in banks if bank.stride > WORD_BYTES]
        self._values = [
            (bank, value) for bank in banks for value in self._some_values(bank.info.count)
        ]

    def steps(self) -> list[Step]:
        return [
            start_up(self._layout),
            *self._streams(),
            *self._delays(),
            *self._changes_in_mid_stream(),
            *self._whole_values(),
            *self._meters(),
            *self._made_up_states(),
            *self._flags(),
            *self._refusals(),
            *self._resets(),
        ]

    def _streams(self) -> Iterator[Step]:
        status = reads([*_IDENTITY, *self._layout.flag_addresses, *_SETTINGS])
        yield self._real("no register write", groups=[status])
        yield _quiet("delay", [Access(Register.DELAY, 0)])
        yield self._real("back-pressure", 2, pace=Pace.PAUSED)
        yield self._real("blocked output", pace=Pace.BLOCKED, groups=[self._read(self._long[-1])])
        values = [self._read(bank) for bank in self._long]
        yield self._real("state read in mid-stream", 2, groups=values)

    def _delays(self) -> Iterator[Step]:
        """Each bit of the register. The harness runs the line alone, at its full length."""
        for delay in _DELAYS:
            yield _quiet("delay", [Access(Register.DELAY, delay), Access(Register.DELAY)])
            yield Step(name=f"delay {delay}", beats=self._beats(self._material.real(1)))
        yield _quiet("delay", [Access(Register.DELAY, 1)])

    def _changes_in_mid_stream(self) -> Iterator[Step]:
        settings = [(Register.BYPASS, 1), (Register.BYPASS, 2), (Register.DELAY, 2)]
        yield self._real("settings in mid-stream", groups=[[Access(*s)] for s in settings])
        yield self._real("state written in mid-stream", groups=[self._write(self._long[0])])

    def _whole_values(self) -> Iterator[Step]:
        """With samples between the words of a value."""
        name = "whole values"
        for bank in {bank.stride: bank for bank in self._long[::-1]}.values():
            (first, *rest), (early, *late) = self._read(bank), self._write(bank)
            yield _quiet(name, [early, first, Access(Register.BYPASS, 0), Access(METERS[0])])
            yield self._drawn(name, random_codes, 1)
            yield _quiet(name, [*rest, rest[-1], first, *late, *rest, late[-1]])
            elsewhere = self._write(self._long[-1], self._long[-1].info.count - 1)
            yield _quiet(name, [early, elsewhere[-1], *late, first, *rest])
        for bank in self._long[1:]:  # the copy is used, and then it is not
            first, *rest = self._read(bank)
            yield _quiet(name, [rest[-1], first])
            for group in (rest, [rest[-1]]):
                yield self._drawn(name, random_codes, 1)
                yield _quiet(name, group)

    def _meters(self) -> Iterator[Step]:
        name, meters = "meters", reads(METERS)
        yield _quiet(name, [Access(Register.WINDOW, 1)])
        yield self._real("meters read in mid-stream", 2, groups=[meters, meters])
        lowest = [column.format.low for column in columns(self._spec, (Role.INPUT,))]
        yield _quiet(name, [meters[0], Access(Register.WINDOW, 2), *meters[1:], meters[0]])
        yield _quiet(name, [Access(Register.BYPASS, 1)])
        yield Step(name="the lowest codes", beats=self._beats(np.array([lowest] * 3)))
        yield _quiet(name, [*meters, Access(Register.WINDOW, self._run), *meters[:2]])
        yield self._drawn("corners in bypass", corner_codes, self._run, pace=Pace.PAUSED)
        yield _quiet(name, [*meters[2:], meters[-4], *meters, Access(Register.BYPASS, 0)])

    def _made_up_states(self) -> Iterator[Step]:
        """They raise the core's own flags, and show tx even if the initial weights are zero."""
        name, flags = "made-up states", self._layout.flag_addresses
        clear = [Access(address, WORD_MASK) for address in flags]
        for draw in (random_codes, corner_codes):
            state = [a for bank, value in self._values for a in self._write(bank, value, draw)]
            yield _quiet(name, [*state, *self._adapting(), *reads(flags), *clear])
            for samples in (random_codes, corner_codes):
                yield self._drawn(name, samples, max(self._run // 3, 2))
                yield _quiet(name, [*self._drained(), *reads(flags), *clear])
            if draw is random_codes:
                yield from self._delays()
        yield _quiet(name, [a for bank, value in self._values for a in self._read(bank, value)])

    def _flags(self) -> Iterator[Step]:
        """Every flag by itself, whether or not a sample can raise it."""
        count, flags = len(self._layout.flags), self._layout.flag_addresses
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
        layout, settings = self._layout, reads(_SETTINGS)
        bounds = {Register.DELAY: MAX_DELAY, Register.WINDOW: MAX_WINDOW}
        group = [
            access
            for register, most in bounds.items()
            for word in (0, most, most + 1, 1 << 31 | 1, 0x555555 & most - 1, 0xAAAAAA & most - 1)
            for access in (Access(register, word), Access(register))
        ]
        yield _quiet("limits", group)

        first = self._long[0].addresses(0)
        group = [*(Access(address, WORD_MASK) for address in first), *reads(first)]
        group += [Access(Register.DELAY, 1, strobes) for strobes in (0, 1, 0b1110, 0b0111)]
        group += [Access(address, 1, 0b0011) for address in first]
        group += [Access(address, 1) for address in (*_IDENTITY, Register.READY, *METERS[::4])]
        bits = range(STATE_START.bit_length(), layout.address_bits)
        aliases = (known | 1 << bit for known in (Register.DELAY, first[0]) for bit in bits)
        beyond = [bank.stop for bank in layout.banks] + [layout.flag_addresses[-1] + WORD_BYTES]
        for address in sorted({*aliases, *beyond, STATE_START - WORD_BYTES}):
            if address < 1 << layout.address_bits and not layout.bank_at(address):
                group += [Access(address), Access(address, 1)]
        yield Step(name="refusals", groups=[group, settings, reads(first)], pace=Pace.PAUSED)

        groups = [[Access(Register.DELAY, delay) for delay in range(5)], reads(_IDENTITY * 2)]
        yield Step(name="reads beside writes", groups=groups, together=True)

    def _resets(self) -> Iterator[Step]:
        """With all that a reset must undo, and in the middle of transfers and of the load."""
        bank, flags = self._long[0], self._layout.flag_addresses
        (first, *rest), (early, *late) = self._read(bank), self._write(bank)
        name, every = "before a reset", (1 << len(self._layout.flags)) - 1
        busy = [reads(_IDENTITY * 4), [Access(Register.DELAY, 5)] * 12]
        for clocks in range(3, 9):
            yield Step(name=name, groups=[busy[clocks % 2]], reset_after=clocks)
        yield Step(name=name, groups=[[first]], reset_after=9)
        yield self._drawn("after a reset", random_codes, 2)

        unsettled = [Access(Register.BYPASS, 1), Access(Register.WINDOW, 1)]
        unsettled += [*self._write(bank), early, first]
        yield Step(name=name, overflow=every, groups=[unsettled])
        yield self._real(name, groups=busy, together=True, pace=Pace.BLOCKED, reset_after=40)
        yield self._real("after a reset", groups=[reads([Register.READY])])
        yield _quiet("after a reset", [*late, *rest, *reads([*_SETTINGS, *METERS, *flags])])

    def _some_values(self, count: int) -> list[int]:
        drawn = self._rng.integers(count, size=_VALUES_A_BANK - 2).tolist()
        return sorted({0, count - 1, *drawn})

    def _read(self, bank: Bank, value: int = 0) -> list[Access]:
        return reads(bank.addresses(value))

    def _write(self, bank: Bank, value: int = 0, draw: Draw = random_codes) -> list[Access]:
        codes = draw(self._rng, bank.format, (bank.info.kind.parts,)).tolist()
        if draw is random_codes:  # in the bits that are ignored
            codes = [
                code + (int(self._rng.integers(1 << 62)) << bank.format.width) for code in codes
            ]
        return list(map(Access, bank.addresses(value), bank.words(codes)))

    def _adapting(self) -> list[Access]:
        return [Access(b.address, 1) for b in self._layout.banks if b.info.name == "adapt"]

    def _drained(self) -> list[Access]:
        """The core answers once the last update is done, which may yet raise a flag."""
        return self._read(self._layout.banks[0])

    def _real(self, name: str, runs: int = 1, **more: Any) -> Step:
        return Step(name=name, beats=self._beats(self._material.real(runs * self._run)), **more)

    def _drawn(self, name: str, draw: Draw, count: int, **more: Any) -> Step:
        rows = self._material.drawn(draw, Role.INPUT, count)
        return Step(name=name, beats=self._beats(rows), **more)

    def _beats(self, rows: Codes) -> list[Beat]:
        """With noise in the padding, tlast and tuser."""
        spec, rng = self._spec, self._rng
        words = pack(spec, Role.INPUT, {"tx": rows[:, :2], "rx": rows[:, 2:]})
        padding = sum(
            (1 << field.width) - (1 << column.format.width) << field.lsb
            for column in columns(spec, (Role.INPUT,))
            for field in [fields(spec, Role.INPUT)[column.name]]
        )
        beats = [
            Beat(
                word ^ padding & int.from_bytes(rng.bytes(data_bits(spec, Role.INPUT) // 8)),
                int(rng.random() < 0.3),
                int(rng.integers(1 << USER_BITS)),
            )
            for word in words
        ]
        return [*beats[:-1], beats[-1]._replace(last=1)]


def _quiet(name: str, accesses: list[Access]) -> Step:
    """With no sample in flight."""
    return Step(name=name, groups=[accesses])
