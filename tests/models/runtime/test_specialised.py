"""Whichever machine code runs, it gives the oracle's bits. Nothing here is timed."""

import math
import sys

import numpy as np
import pytest
from numba.core.codegen import CPUCodeLibrary

from fdsic_hw import Canceller, Synthetic, load_spec
from fdsic_hw.fixed.format import Overflow, Rounding
from fdsic_hw.fixed.lowering import NARROW_LANES
from fdsic_hw.fixed.word import NarrowWord
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.models.runtime import machine as machines
from fdsic_hw.models.runtime import runner, specialised
from fdsic_hw.models.runtime.converters import Fixed
from fdsic_hw.models.runtime.machine import Machine, exact_bits, word_of
from fdsic_hw.spec import FORMS, UNITS, Role
from fdsic_hw.verification.vectors.stimulus import corner_codes
from oracle.numbers import Fractions
from support.machines import assert_equals_oracle, draw, random_machine
from support.specs import STYLES, random_spec, unit_spec
from support.subsets import first_quick, quick_forms


@pytest.fixture
def patience(monkeypatch):
    """Sets the seconds that the general kernel gets, and returns the runners that are then made."""

    def set_to(seconds):
        made = {}

        def runner_for(loop, constants):
            return made.setdefault((loop, constants), runner.Runner(loop, seconds))

        monkeypatch.setattr(machines, "runner_for", runner_for)
        return made.values()

    return set_to


@pytest.mark.parametrize("seed", first_quick(1, range(6)))
@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("form", FORMS, ids=str)
def test_a_specialised_kernel_equals_the_oracle(patience, form, style, seed):
    runners, rng = patience(0), np.random.default_rng(seed)
    spec = random_spec(form, seed, style)
    assert_equals_oracle(random_machine(spec, rng), draw(spec, Role.INPUT, rng, 6), Fractions)
    assert [bool(found.specialised) for found in runners] == [True]


@pytest.mark.parametrize("unit", UNITS)
def test_a_specialised_unit_equals_the_oracle(patience, unit):
    patience(0)
    spec = random_spec("mbnn-ftrl", 0, "near-preset", unit)
    inputs = draw(spec, Role.INPUT, np.random.default_rng(0), 200, codes=corner_codes)
    assert_equals_oracle(Machine(spec), inputs, Fractions)


@pytest.mark.parametrize("form", quick_forms(), ids=str)
def test_the_change_of_kernel_in_mid_run_changes_no_bit(patience, form):
    """A second machine then takes the first one's code, with cells of its own."""
    spec = load_spec(**form._asdict(), order=3)

    def outcome():
        model = Canceller(spec, Synthetic(beta=0.99, samples=9000))
        return model.process(*model.inputs()), model.state, model.overflows

    runners = patience(math.inf)
    general = outcome()
    assert [bool(found.specialised) for found in runners] == [False]
    runners = patience(1e-9)
    np.testing.assert_equal([outcome(), outcome()], [general, general])
    assert [bool(found.specialised) for found in runners] == [True]


@pytest.mark.parametrize("change", ["import", "method", "meaning"])
def test_the_general_kernel_carries_on_when_numba_has_changed(patience, change, monkeypatch):
    spec, rng = load_spec(canceller="linear-lms"), np.random.default_rng(0)
    random_machine(spec, rng).run(draw(spec, Role.INPUT, rng, 1))
    monkeypatch.setattr(runner.Runner, "can_specialise", True)
    if change == "import":
        monkeypatch.delitem(sys.modules, specialised.__name__)
        monkeypatch.delattr("numba.core.cgutils.make_bytearray")
    elif change == "method":
        monkeypatch.delattr(CPUCodeLibrary, "_get_module_for_linking")
    else:  # it compiles, with tables that point elsewhere
        usual = specialised.make_bytearray
        monkeypatch.setattr(specialised, "make_bytearray", lambda table: usual(bytes(len(table))))
    with pytest.warns(UserWarning, match="no kernel can be specialised with Numba") as said:
        for _ in range(2):
            runners, inputs = patience(0), draw(spec, Role.INPUT, rng, 6)
            assert_equals_oracle(random_machine(spec, rng), inputs, Fractions)
            assert [found.specialised for found in runners] == [None]
    assert len(said) == 1


def test_specs_that_differ_in_one_mode_do_not_share_their_code(monkeypatch):
    monkeypatch.setattr(runner, "PATIENCE_SECONDS", 0)
    runner.runner_for.cache_clear()
    operand = np.array([[3, 0]])  # one array for both inputs
    formats = {"a": "fxp-s8/1", "b": "fxp-s8/0", "p": "fxp-s8/0"}
    products = [
        Machine(unit_spec("cmul3", mode, **formats)).run({"a": operand, "b": operand})["p"][0, 0, 0]
        for mode in ("floor", "half-up")
    ]
    runner.runner_for.cache_clear()
    assert products == [4, 5]


@pytest.mark.parametrize("width", range(28, 35))
def test_lanes_leave_a_factor_of_over_32_bits_alone(width):
    """The pre-adder of the weight adds a bit, and the most negative sum one more."""
    formats = dict.fromkeys(("basis", "tx", "envelope", "square", "correction"), "fxp-s6/4")
    formats |= {"envelope": "fxp-u6/4", "weight": f"fxp-s{width}/24", "estimate": "fxp-s40/28"}
    formats |= {"step": "fxp-u8/8"}
    spec = load_spec(canceller="wlmp-lms", settings={"formats": formats})
    assert exact_bits(spec) <= 64
    assert isinstance(word_of(spec), NarrowWord) == (NARROW_LANES and width <= 30)
    rng = np.random.default_rng(width)
    inputs = draw(spec, Role.INPUT, rng, 4, codes=corner_codes)
    assert_equals_oracle(random_machine(spec, rng, corner_codes), inputs, Fractions)


@pytest.mark.parametrize("frac", [0, 1, 2, 3])
def test_quotients_on_either_side_of_a_floats_precision(frac):
    """The scaled dividend has 51 + frac bits, and lies at or just below a multiple."""
    formats = {"dividend": "fxp-u48/0", "divisor": "fxp-u48/0", "quotient": f"fxp-u48/{frac + 1}"}
    rng = np.random.default_rng(frac)
    divisor = 1 + (rng.integers(2**47, size=300) >> rng.integers(47, size=300))
    dividend = rng.integers(2**47, 2**48, 300) // divisor * divisor - np.arange(300) % 2
    inputs = {"dividend": dividend[:, None, None], "divisor": divisor[:, None, None]}
    assert_equals_oracle(Machine(unit_spec("div", "floor", "wrap", **formats)), inputs, Fractions)


@pytest.mark.parametrize("frac", [0, 1, 2])
def test_roots_on_either_side_of_a_floats_precision(frac):
    roots = np.random.default_rng(frac).integers(2**23, 2**24, 300)
    inputs = {"radicand": (roots**2 - np.arange(300) % 2)[:, None, None]}
    spec = unit_spec("sqrt", "floor", radicand="fxp-u48/0", root=f"fxp-u48/{frac}")
    assert_equals_oracle(Machine(spec), inputs, Fractions)


@pytest.mark.parametrize("rounding", Rounding)
@pytest.mark.parametrize("overflow", Overflow)
@pytest.mark.parametrize("edge", [0, 7.5, -8.5, -8.5001, 1e308])
def test_the_converters_round_as_the_format_does(rounding, overflow, edge):
    modes = {"rounding.tx": rounding.label, "overflow.tx": overflow.label}
    spec = load_spec(canceller="linear-lms", settings={"formats.tx": "fxp-s4/0", **modes})
    values = np.r_[np.arange(-8, 7.1, 0.25), -1e-320, edge, 0]
    fixed, (expected, overflows) = Fixed.from_state(spec, {}), spec.formats["tx"].encode(values)
    codes = fixed.encode(Pair(values.view(complex), np.zeros(len(values) // 2, complex)))
    assert (codes["tx"].ravel() == expected).all() and fixed.overflows["tx"] == overflows
