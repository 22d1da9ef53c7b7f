"""Every legal partner, on both streams and on the bus. These steps suit any core."""

from collections.abc import Iterator

from fdsic_hw.hardware.wrapper.address_map import (
    MAX_DELAY,
    MAX_WINDOW,
    WORD_BITS,
    WORD_BYTES,
    WORD_MASK,
    Register,
)
from fdsic_hw.hardware.wrapper.bench.script import ALL_STROBES, BusAccess, Pace, Step
from fdsic_hw.hardware.wrapper.bench.steps import (
    IDENTITY,
    OVERFULL,
    Steps,
    any_codes,
    quiet,
    reads,
)
from fdsic_hw.verification.vectors.stimulus import random_codes

_PARTIAL = range(ALL_STROBES)  # every pattern but the whole word


class Partnered(Steps):
    def cramped(self) -> Iterator[Step]:
        """For a queue so short that it is what fills."""
        yield self.drawn("a short queue", random_codes, self.run // 2 + 2)
        values = [self.read(self.long[0]), self.write(self.long[0])]
        yield self.drawn(
            "a short queue, blocked", random_codes, 8, pace=Pace.BLOCKED, groups=values
        )
        for pace in (Pace.PAUSED, Pace.READY_WITH_VALID, Pace.READY_BEFORE_VALID):
            yield self.drawn(f"a short queue, {pace}", random_codes, self.run // 2, pace=pace)
        yield quiet("a short queue", reads(self.meters))

    def roomy(self) -> Iterator[Step]:
        """For a queue of twice the default length, whose pointers then wrap twice."""
        yield self.drawn("a long queue", any_codes, 2 * OVERFULL, pace=Pace.BLOCKED)
        yield self.drawn("a long queue", any_codes, 6 * OVERFULL, pace=Pace.READY_AFTER_VALID)

    def steps(self) -> Iterator[Step]:
        yield quiet("partners", [BusAccess(Register.WINDOW, 3), *self.delayed(1)])
        for pace in Pace:
            yield from self._at(pace, 6)
        yield from self._strobes()
        yield from self._settings()

    def _at(self, pace: Pace, stall: int) -> Iterator[Step]:
        """Each kind of access and of answer: beside samples, and with the other kind waiting."""
        name, bank = f"partners: {pace}", self.long[-1]
        status = [reads(self.meters[:2]), *([BusAccess(Register.BYPASS, word)] for word in (1, 0))]
        state = [self.write(bank, 0, any_codes), self.read(bank)]
        for groups in () if pace is Pace.BLOCKED else (status, state):
            yield self.drawn(name, any_codes, self.run, pace=pace, stall=stall, groups=groups)
        yield self._contest(name, pace, stall)
        yield quiet(name, [*self.read(bank), *reads(self.settings)])

    def _contest(self, name: str, pace: Pace, stall: int) -> Step:
        writes = [BusAccess(Register.DELAY, 7), BusAccess(Register.MAGIC, 0)]
        writes += [BusAccess(Register.DELAY, 9, 0b0110), BusAccess(Register.DELAY, 9, 0)]
        writes += self.write(self.long[-1], 0, any_codes)
        others = reads([*IDENTITY, self.regmap.flag_addresses[-1] + WORD_BYTES, Register.BYPASS])
        others += self.read(self.regmap.banks[0])
        return Step(name=name, groups=[writes, others], together=True, pace=pace, stall=stall)

    def _strobes(self) -> Iterator[Step]:
        """All 16 patterns on each kind of register. Each would change every byte that it could."""
        name, regmap = "strobes", self.regmap
        words = dict.fromkeys([*regmap.flag_addresses, Register.MAGIC], WORD_MASK)
        words |= {Register.BYPASS: 1, **dict.fromkeys(regmap.delays, 0x0A0B)}
        words |= {Register.WINDOW: 0x0C0D0E}
        group = [BusAccess(address, word, n) for address, word in words.items() for n in _PARTIAL]
        group += reads([*words, *self.meters[:2]])
        yield quiet(name, group, overflow=(1 << len(regmap.flags)) - 1)
        for bank in {bank.stride: bank for bank in regmap.banks}.values():
            group = []
            for access in self.write(bank, 0, any_codes):  # so also in the middle of a value
                wrong = access._replace(word=~(access.word or 0) & WORD_MASK)
                partial = [wrong._replace(strobes=strobes) for strobes in _PARTIAL]
                group += [access, *partial]
            yield quiet(name, [*group, *self.read(bank)])

    def _settings(self) -> Iterator[Step]:
        """Each bit of a word alone: it is stored, or ignored, or refused."""
        limits = 0, *[MAX_DELAY] * len(self.regmap.delays), MAX_WINDOW
        for register, most in zip(self.settings, limits, strict=True):
            group = []
            for word in (1 << bit for bit in range(WORD_BITS)):
                group += [BusAccess(register, word | (0 < most < word))]
                group += reads([register] if word <= max(most, 1) else [])
            yield quiet("each bit of a setting", [*group, BusAccess(register)])
