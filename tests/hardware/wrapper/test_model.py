"""The wrapper's model, against `Canceller` and sums worked out here."""

import re

import numpy as np
import pytest

from fdsic_hw import Canceller, Synthetic, load_spec
from fdsic_hw.hardware.wrapper.address_map import (
    MEANINGS,
    AddressMap,
    Register,
    join,
    spec_hash,
)
from fdsic_hw.hardware.wrapper.initial import Initial
from fdsic_hw.hardware.wrapper.model import WrapperModel
from fdsic_hw.models.scoring.trial import Trial
from support.designs import every_core
from support.paths import DOCS
from support.wrappers import beats_of, values_of

SOURCE = Synthetic(samples=5000)
SPEC = load_spec(canceller="linear-lms", settings={"formats.estimate": "fxp-s14/12"})


@pytest.fixture
def both():
    return WrapperModel(Initial.of(Trial.prepare(SPEC, SOURCE))), Canceller(SPEC, SOURCE)


@pytest.mark.parametrize("delay", [0, 1, 4095, 4096])
def test_it_is_the_canceller_behind_a_delay(both, delay):
    model, canceller = both
    tx, rx = canceller.inputs()
    assert model.write(Register.DELAY, delay)
    beats = beats_of(SPEC, tx, rx)
    results = model.stream(beats[:10]) + model.stream(beats[10:])
    expected = canceller.process(np.r_[np.zeros(delay), tx][: len(tx)], rx)
    assert np.array_equal(values_of(SPEC, results), expected)
    assert [beat[1:] for beat in results] == [beat[1:] for beat in beats]


def test_the_flags_are_the_cancellers_and_stay_until_they_are_cleared(both):
    model, canceller = both
    tx, rx = canceller.inputs()
    before = canceller.overflows
    canceller.process(tx, rx)
    model.stream(beats_of(SPEC, tx, rx))
    word = model.read(Register.OVERFLOW)
    raised = {name for bit, name in enumerate(model.regmap.flags) if word >> bit & 1}
    assert raised == {n for n, count in canceller.overflows.items() if count > before[n]} != set()
    assert model.write(Register.OVERFLOW, ~word) and model.read(Register.OVERFLOW) == word
    assert model.write(Register.OVERFLOW, word) and model.read(Register.OVERFLOW) == 0


def test_in_bypass_the_core_goes_on_and_the_meters_show_its_residual(both):
    model, canceller = both
    tx, rx = (signal[:2100] for signal in canceller.inputs())
    rx = np.round(rx * 2**12) / 2**12
    model.write(Register.BYPASS, 1)
    assert np.array_equal(values_of(SPEC, model.stream(beats_of(SPEC, tx, rx))), [0 * rx, rx])
    windows, *words = map(model.read, model.regmap.meters)
    last = np.array([rx, canceller.process(tx, rx).residual])[:, 1024:2048] * 2**12
    powers = (last.real**2 + last.imag**2).sum(axis=1).tolist()
    assert (windows, [join(words[:4]), join(words[4:])]) == (2, powers)


def test_the_hash_follows_the_circuit_and_not_the_learning_settings():
    changes = [{"taps": 4}, {"formats.weight": "fxp-s24/19"}, {"rounding.weight": "floor"}]
    changes += [{"overflow.weight": "wrap"}, {"order_shift": 3}, {"order": 3}]
    specs = [*every_core().values(), *(load_spec(settings=change) for change in changes)]
    assert len(set(map(spec_hash, specs))) == len(specs)
    assert spec_hash(SPEC.with_learning(step=0.01, adapt=False)) == spec_hash(SPEC)


@pytest.mark.parametrize(("name", "spec"), every_core().items())
def test_the_map_is_compact_and_aligned(name, spec):
    banks = AddressMap(spec).banks
    assert all(bank.address % bank.stride == 0 for bank in banks)
    starts = [0x80, *(bank.stop for bank in banks)]
    assert all(0 <= b.address - start < b.stride for b, start in zip(banks, starts, strict=False))


def test_the_page_has_the_registers():
    page = (DOCS / "reference/wrapper.md").read_text()
    rows = re.findall(r"(?m)^\| 0x(\w\w) \| `(\w+)` \| (.*) \| (.*) \|$", page)
    assert rows == [(f"{r:02x}", r.name, *texts) for r, texts in MEANINGS.items()]
