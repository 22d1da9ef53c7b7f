"""The short self-checking testbench that an export carries, with the model's answers in it."""

from collections.abc import Sequence

import numpy as np

from fdsic_hw.hardware.wrapper.address_map import Register
from fdsic_hw.hardware.wrapper.beats import data_bits, pack
from fdsic_hw.hardware.wrapper.bench.harness import patience
from fdsic_hw.hardware.wrapper.bench.script import Beat
from fdsic_hw.hardware.wrapper.initial import Initial
from fdsic_hw.hardware.wrapper.model import WrapperModel
from fdsic_hw.hardware.wrapper.rendering import render
from fdsic_hw.spec import Role
from fdsic_hw.verification.suite.material import scaled

_SAMPLES = 24  # in each of three parts


class Testbench:
    """Each call steps the model, and adds the same step to the testbench."""

    def __init__(self, initial: Initial) -> None:
        self.model = WrapperModel(initial)
        self._calls: list[str] = []
        self._samples = 0

    def stream(self, beats: Sequence[Beat]) -> list[Beat]:
        into, out = (data_bits(self.model.spec, role) for role in (Role.INPUT, Role.OUTPUT))
        results = self.model.stream(beats)
        self._calls += [
            f"send({beat.last}, {beat.user}, {into}'h{beat.data:x}, {out}'h{result.data:x})"
            for beat, result in zip(beats, results, strict=True)
        ]
        self._calls.append("drain")
        self._samples += len(beats)
        return results

    def write(self, address: int, word: int) -> None:
        self.model.write(address, word)
        self._calls.append(f"write('h{address:x}, {word})")

    def read(self, *addresses: int) -> None:
        self._calls += [f"read('h{a:x}, 32'h{self.model.read(a):x})" for a in addresses]

    def text(self, name: str) -> str:
        spec = self.model.spec
        return render(
            "radio_tb.sv",
            self.model.regmap,
            name=name,
            calls=self._calls,
            samples=self._samples,
            patience=patience(spec),
        )


def short_testbench(initial: Initial, name: str) -> str:
    """Noise as the wrapper starts, at another delay, and in bypass; then a word of each kind."""
    spec, bench, rng = initial.spec, Testbench(initial), np.random.default_rng(0)
    regmap, count = bench.model.regmap, scaled(spec, _SAMPLES)

    def noise() -> list[Beat]:
        sizes = {signal: max(spec.formats[signal].high // 4, 1) for signal in ("tx", "rx")}
        codes = {
            signal: rng.integers(-size, size, (count, len(spec.signals[signal].columns)))
            for signal, size in sizes.items()
        }
        words = pack(spec, Role.INPUT, codes)
        return [Beat(word, int(i == count - 1), i % 2) for i, word in enumerate(words)]

    bench.stream(noise())
    bench.read(Register.MAGIC, Register.SPEC_HASH, Register.INITIAL_HASH, *regmap.delays)
    for delay, address in enumerate(regmap.delays, 1):
        bench.write(address, delay)
    bench.write(Register.WINDOW, count)
    bench.stream(noise())
    bench.write(Register.BYPASS, 1)
    bench.stream(noise())
    bench.read(*(address for bank in regmap.banks for address in bank.addresses(0)))
    bench.read(*regmap.meters, *regmap.flag_addresses)
    return bench.text(name)
