"""What the steps of every run are made of."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.fixed.format import Format
from fdsic_hw.hardware.wrapper.address_map import WORD_BYTES, AddressMap, Bank, Register
from fdsic_hw.hardware.wrapper.beats import data_bits, fields, pack
from fdsic_hw.hardware.wrapper.bench.script import Beat, BusAccess, Pace, Step
from fdsic_hw.spec import Role, Spec
from fdsic_hw.verification.suite.material import scaled
from fdsic_hw.verification.vectors.contents import columns
from fdsic_hw.verification.vectors.stimulus import Draw, corner_codes, random_codes

IDENTITY = (Register.MAGIC, Register.SPEC_HASH, Register.INITIAL_HASH)
OVERFULL = 2**7 + 12  # more samples than the wrapper takes at its default QUEUE_BITS
_STREAMING_RUN, _EXACT_RUN, _LEAST_RUN = 24, 6, 3  # samples in a step


def reads(addresses: Iterable[int]) -> list[BusAccess]:
    return [BusAccess(address) for address in addresses]


def quiet(name: str, accesses: Sequence[BusAccess], **more: Any) -> Step:
    """With no sample in flight."""
    return Step(name=name, groups=[accesses], **more)


def any_codes(rng: np.random.Generator, fmt: Format, shape: tuple[int, ...]) -> Codes:
    """Every bit is as likely 0 as 1."""
    return rng.integers(fmt.low, fmt.high, shape, endpoint=True)


class Steps:
    def __init__(self, spec: Spec, rng: np.random.Generator, user_bits: int = 1) -> None:
        self.spec, self.rng, self.regmap = spec, rng, AddressMap(spec)
        self.run = max(scaled(spec, _STREAMING_RUN if spec.streaming else _EXACT_RUN), _LEAST_RUN)
        self.long = [bank for bank in self.regmap.banks if bank.stride > WORD_BYTES]
        self.meters, self.settings = self.regmap.meters, self.regmap.settings
        self._user_bits, self._sent = user_bits, len(spec.signals["tx"].columns)
        where = fields(spec, Role.INPUT)
        self._padding = sum(
            (1 << field.width) - (1 << column.format.width) << field.lsb
            for column in columns(spec, (Role.INPUT,))
            for field in [where[column.name]]
        )

    def delayed(self, delay: int) -> list[BusAccess]:
        """Each further transmitter gets a delay beside it, so that crossed wires show."""
        each = enumerate(self.regmap.delays)
        return [BusAccess(address, delay + (t if delay < t else -t)) for t, address in each]

    def read(self, bank: Bank, value: int = 0) -> list[BusAccess]:
        return reads(bank.addresses(value))

    def write(self, bank: Bank, value: int = 0, draw: Draw = random_codes) -> list[BusAccess]:
        codes = draw(self.rng, bank.format, (bank.info.kind.parts,)).tolist()
        if draw is not corner_codes:  # noise in the bits that are ignored
            codes = [
                code + (int(self.rng.integers(1 << 62)) << bank.format.width) for code in codes
            ]
        return list(map(BusAccess, bank.addresses(value), bank.words(codes)))

    def drawn(self, name: str, draw: Draw, count: int, **more: Any) -> Step:
        shapes = {info.name: (count, len(info.columns)) for info in self.spec.with_role(Role.INPUT)}
        rows = [draw(self.rng, self.spec.formats[name], shape) for name, shape in shapes.items()]
        return Step(name=name, beats=self.beats(np.hstack(rows)), **more)

    def blocked(self, **more: Any) -> Step:
        """Until the wrapper refuses input. An exact core holds one or two samples."""
        count = OVERFULL if self.spec.streaming else _EXACT_RUN
        return self.drawn("blocked output", random_codes, count, pace=Pace.BLOCKED, **more)

    def beats(self, rows: Codes) -> list[Beat]:
        """With noise in the padding, tlast and tuser."""
        rng, count, size = self.rng, len(rows), data_bits(self.spec, Role.INPUT) // 8
        words = pack(
            self.spec, Role.INPUT, {"tx": rows[:, : self._sent], "rx": rows[:, self._sent :]}
        )
        noise = rng.bytes(count + size)
        words = [
            word ^ self._padding & int.from_bytes(noise[i : i + size])
            for i, word in enumerate(words)
        ]
        lasts, users = rng.random(count) < 0.3, rng.integers(1 << self._user_bits, size=count)
        return list(map(Beat, words, lasts.astype(int).tolist(), users.tolist()))
