"""Each datapath against its oracle. A new canceller is covered as soon as it is registered."""

from dataclasses import replace

import numpy as np
import pytest

from fdsic_hw import Synthetic, load_spec
from fdsic_hw.models.runtime.machine import exact_bits
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.spec import FORMS, Role
from fdsic_hw.spec.model import with_formats
from fdsic_hw.verification.vectors.stimulus import corner_codes, random_codes
from oracle.numbers import Fractions, FxpMath
from support.machines import assert_equals_oracle, draw, random_machine
from support.specs import STYLES, random_spec
from support.subsets import first_quick, quick_forms

every_form = pytest.mark.parametrize("form", FORMS, ids=str)
on_fxpmath = pytest.mark.parametrize("form", quick_forms(), ids=str)  # which is slow


def on_a_real_signal(spec, samples, numbers):
    trial = Trial.prepare(spec, Synthetic(beta=0.99, samples=samples))
    fixed = trial.fixed()
    before = fixed.machine.state["weight"]
    assert_equals_oracle(fixed.machine, fixed.encode(next(trial.recording.scored())), numbers)
    assert (fixed.machine.state["weight"] != before).any()


@on_fxpmath
def test_the_preset_equals_fxpmath(form):
    spec = load_spec(**form._asdict(), taps=2)
    if exact_bits(spec) > 64:  # too wide for fxpmath as it stands
        short = {
            name: replace(f, width=f.width - 18, frac=f.frac - 18)
            for name, f in spec.formats.items()
            if f.width > 34
        }
        spec = with_formats(replace(spec, taps=1, order=3), short)
    on_a_real_signal(spec, 8, FxpMath)


@every_form
def test_the_preset_equals_fractions(form):
    on_a_real_signal(load_spec(**form._asdict()), 30, Fractions)


@pytest.mark.parametrize("seed", first_quick(1, range(4)))
@on_fxpmath
def test_narrow_specs_equal_fxpmath(form, seed):
    spec = random_spec(form, seed, "narrow", most_words=70, sizes=[(1, 5), (2, 3), (3, 1)])
    rng = np.random.default_rng(seed)
    machine = random_machine(spec, rng)
    assert_equals_oracle(machine, draw(spec, Role.INPUT, rng, 10), FxpMath)
    assert sum(machine.overflows.values()) > 0


@pytest.mark.parametrize("codes", [random_codes, corner_codes])
@pytest.mark.parametrize("seed", first_quick(2, range(3)))
@pytest.mark.parametrize("style", STYLES)
@every_form
def test_random_specs_equal_fractions(form, style, seed, codes):
    spec, rng = random_spec(form, seed, style), np.random.default_rng(seed)
    assert style != "wide" or exact_bits(spec) > 64
    inputs = draw(spec, Role.INPUT, rng, 8, codes=codes)
    assert_equals_oracle(random_machine(spec, rng, codes), inputs, Fractions)


@pytest.mark.parametrize("style", ["narrow", "wide"])
@every_form
def test_the_most_negative_value_everywhere(form, style):
    """It is negated, conjugated and squared on the way."""

    def lowest(rng, fmt, shape):
        return np.full(shape, fmt.low if fmt.signed else fmt.high)

    spec = random_spec(form, 0, style, most_words=300, sizes=[(2, 5)])
    inputs = draw(spec, Role.INPUT, None, 3, codes=lowest)
    assert_equals_oracle(random_machine(spec, None, lowest), inputs, Fractions)


@every_form
def test_frozen(form):
    spec, rng = random_spec(form, 0, "narrow"), np.random.default_rng(0)
    machine = random_machine(spec, rng)
    machine.load({"adapt": np.array(0)})
    before = machine.state["weight"]
    assert_equals_oracle(machine, draw(spec, Role.INPUT, rng, 8), Fractions)
    assert (machine.state["weight"] == before).all()
