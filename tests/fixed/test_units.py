"""Each unit against exact arithmetic."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fdsic_hw.models.runtime.machine import Machine, exact_bits
from fdsic_hw.spec import UNITS, Role
from fdsic_hw.verification.vectors.stimulus import corner_codes, random_codes
from oracle.numbers import Fractions, FxpMath
from support.machines import assert_equals_oracle, draw
from support.rounding import ROUNDED, VALUES
from support.specs import STYLES, random_spec, unit_spec

SMALL = [
    ("cmul3", {"a": "fxp-s3/1", "b": "fxp-s2/2", "p": "fxp-s3/1"}),
    ("cmul3", {"a": "fxp-s2/0", "b": "fxp-s3/1", "p": "fxp-s6/2"}),
    ("sqrt", {"radicand": "fxp-u9/4", "root": "fxp-u4/2"}),
    ("sqrt", {"radicand": "fxp-u9/7", "root": "fxp-u2/1"}),
    ("sqrt", {"radicand": "fxp-u6/-1", "root": "fxp-u10/6"}),
    ("div", {"dividend": "fxp-s5/2", "divisor": "fxp-s4/2", "quotient": "fxp-s5/2"}),
    ("div", {"dividend": "fxp-s6/5", "divisor": "fxp-u3/0", "quotient": "fxp-u3/2"}),
    ("div", {"dividend": "fxp-u4/0", "divisor": "fxp-s4/3", "quotient": "fxp-s9/3"}),
]
TINY_FTRL = {
    "gradient": "fxp-s2/1",
    "rate": "fxp-u2/2",
    "accumulator": "fxp-u2/1",
    "root": "fxp-u2/1",
    "linear": "fxp-s2/1",
    "weight": "fxp-s2/1",
}
MODES = list(product(ROUNDED, ("saturate", "wrap")))


def every_input(spec):
    inputs = spec.with_role(Role.INPUT)
    formats = [spec.format_of(info.name) for info in inputs for _ in info.columns]
    table = np.array(list(product(*(range(f.low, f.high + 1) for f in formats))))
    columns = iter(table.T)
    return {i.name: np.stack([next(columns) for _ in i.columns], -1)[:, None] for i in inputs}


def outputs(spec, **inputs):
    results = Machine(spec).run({name: np.array(codes) for name, codes in inputs.items()})
    return [codes.squeeze(1).squeeze().tolist() for codes in results.values()]


@pytest.mark.parametrize(("rounding", "overflow"), MODES)
@pytest.mark.parametrize(("unit", "formats"), SMALL)
def test_exhaustively_at_small_widths(unit, formats, rounding, overflow):
    spec = unit_spec(unit, rounding, overflow, **formats)
    assert_equals_oracle(Machine(spec), every_input(spec), Fractions)


@pytest.mark.slow
@pytest.mark.parametrize(("rounding", "overflow"), [("half-even", "saturate"), ("floor", "wrap")])
def test_ftrl_exhaustively_at_two_bits(rounding, overflow):
    spec = unit_spec("ftrl", rounding, overflow, **TINY_FTRL)
    assert_equals_oracle(Machine(spec), every_input(spec), Fractions)


@pytest.mark.parametrize("unit", UNITS)
@settings(max_examples=60)
@given(seed=st.integers(0, 2**32), style=st.sampled_from(STYLES))
def test_any_formats_up_to_the_widest(unit, seed, style):
    spec, rng = random_spec("mbnn-ftrl", seed, style, unit), np.random.default_rng(seed)
    for codes in (random_codes, corner_codes):
        assert_equals_oracle(Machine(spec), draw(spec, Role.INPUT, rng, 30, codes=codes), Fractions)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("unit", UNITS)
def test_against_fxpmath(unit, seed):
    spec = random_spec("mbnn-ftrl", seed, "narrow", unit)
    inputs = draw(spec, Role.INPUT, np.random.default_rng(seed), 40)
    assert_equals_oracle(Machine(spec), inputs, FxpMath)


@pytest.mark.parametrize("mode", ROUNDED)
def test_codes_round_as_the_table_says(mode):
    spec = unit_spec("cmul3", mode, a="fxp-s8/2", b="fxp-s2/0", p="fxp-s8/0")
    (p,) = outputs(spec, a=[[int(4 * v), 0] for v in VALUES], b=[[1, 0]] * len(VALUES))
    assert [re for re, _ in p] == ROUNDED[mode]


@pytest.mark.parametrize("width", [2, 16, 31, 32, 33, 48])
def test_the_most_negative_complex_value_squares_to_2j(width):
    operand, lowest = f"fxp-s{width}/{width - 1}", -(2 ** (width - 1))
    spec = unit_spec("cmul3", a=operand, b=operand, p="fxp-s8/4")
    assert outputs(spec, a=[[lowest, lowest]], b=[[lowest, lowest]]) == [[0, 32]]


def test_the_most_negative_value_over_minus_one():
    formats = {"dividend": "fxp-s48/0", "divisor": "fxp-s2/0", "quotient": "fxp-s48/0"}
    operands = {"dividend": [-(2**47)], "divisor": [-1]}
    assert outputs(unit_spec("div", **formats), **operands) == [2**47 - 1]
    assert outputs(unit_spec("div", overflow="wrap", **formats), **operands) == [-(2**47)]


@pytest.mark.parametrize("bits", [16, 17, 27, 28, 32, 33, 47])
def test_low_bits_survive_past_31_53_and_64_bits(bits):
    """(2^n - 1)^2 ends in 1 after a run of zeros, which a float or a short word loses."""
    wide = f"fxp-s{bits + 1}/0"
    spec = unit_spec("cmul3", overflow="wrap", a=wide, b=wide, p="fxp-s8/0")
    assert outputs(spec, a=[[2**bits - 1, 0]], b=[[2**bits - 1, 0]]) == [[1, 0]]


@pytest.mark.parametrize("frac", [0, 5, 6, 7, 8, 23])
def test_roots_just_below_and_at_a_square(frac):
    spec = unit_spec("sqrt", "floor", radicand="fxp-u48/0", root=f"fxp-u48/{frac}")
    root = 2**24 - 1
    assert outputs(spec, radicand=[root**2 - 1, root**2]) == [[(root << frac) - 1, root << frac]]


@pytest.mark.parametrize("overflow", ["saturate", "wrap"])
def test_division_by_zero(overflow):
    formats = {"dividend": "fxp-s8/4", "divisor": "fxp-s8/4", "quotient": "fxp-s6/2"}
    machine = Machine(unit_spec("div", overflow=overflow, **formats))
    result = machine.run({"dividend": np.array([1, 0, -1, -128]), "divisor": np.zeros(4, int)})
    assert result["quotient"].ravel().tolist() == [31, 0, -32, -32]
    assert machine.overflows["quotient"] == 3


def test_the_ftrl_accumulator_stays_saturated():
    machine = Machine(unit_spec("ftrl", accumulator="fxp-u8/0", gradient="fxp-s8/0"))
    inputs = {info.name: np.array([0]) for info in machine.spec.with_role(Role.INPUT)}
    inputs["gradient"] = np.array([10])
    seen = []
    for _ in range(4):
        inputs["accumulator"] = machine.run(inputs)["next_accumulator"]
        seen.append(inputs["accumulator"].item())
    assert seen == [100, 200, 255, 255]
    assert machine.overflows["next_accumulator"] == 2


@pytest.mark.parametrize("width", range(28, 34))
def test_the_switch_to_double_words_comes_in_time(width):
    operand = f"fxp-s{width}/0"
    spec = unit_spec("cmul3", a=operand, b=operand, p="fxp-s48/-20")
    assert exact_bits(spec) > 2 * width
    inputs = draw(spec, Role.INPUT, np.random.default_rng(0), 400, codes=corner_codes)
    assert_equals_oracle(Machine(spec), inputs, Fractions)


@given(st.integers(2**40, 2**47 - 1), st.integers(1, 2**47 - 1), st.integers(0, 46))
def test_quotients_too_long_for_a_float(dividend, divisor, shorter):
    """The quotient has up to 61 bits in a single word, and wrapping shows the lowest."""
    formats = {"dividend": "fxp-s48/0", "divisor": "fxp-s48/0", "quotient": "fxp-s48/11"}
    spec = unit_spec("div", "floor", "wrap", **formats)
    assert exact_bits(spec) <= 64
    divisor = divisor >> shorter or 1
    exact = dividend - dividend % divisor
    inputs = {"dividend": [dividend, -dividend, exact, exact - 1], "divisor": [divisor] * 4}
    inputs = {name: np.array(codes).reshape(4, 1, 1) for name, codes in inputs.items()}
    assert_equals_oracle(Machine(spec), inputs, Fractions)
