"""RTL against the model. A new canceller is covered as soon as it is registered."""

import json

import pytest

from fdsic_hw import Capture, Synthetic, load_spec, simulate, verify, write_vectors
from fdsic_hw.hardware.simulation.simulate import replay
from fdsic_hw.spec import FORMS, UNITS
from fdsic_hw.verification.vectors.read import read_set
from support.rounding import ROUNDED
from support.specs import STYLES, random_spec, unit_spec
from support.subsets import first_quick, quick_forms


def assert_matches(folder, spec, samples, stimulus=None, seed=0):
    count = write_vectors(
        spec, folder, Synthetic(beta=0.99, seed=seed, samples=samples), stimulus=stimulus
    )
    result = simulate(folder, seed=seed)
    assert result.passed, result.messages
    assert (result.compared, result.mismatches) == (count, 0)
    return result


QUICK_SEEDS = {"mbnn-live": 4, "mbnn-pnlms": 4}  # enough for each style


@pytest.mark.parametrize(
    ("form", "seed"),
    [
        pytest.param(form, seed, marks=[pytest.mark.slow] * (seed >= QUICK_SEEDS.get(str(form), 1)))
        for form in FORMS
        for seed in range(12)
    ],
    ids=str,
)
def test_cores_on_random_specs(tmp_path, form, seed):
    style = ("narrow", *STYLES)[seed % 4]
    stimulus = "signal" if style == "near-preset" else "corners" if seed % 3 == 0 else "random"
    assert_matches(tmp_path, random_spec(form, seed, style), 40, stimulus, seed)
    overflows = json.loads((tmp_path / "manifest.json").read_text())["overflows"]
    assert style != "narrow" or sum(overflows.values()) >= 10


def too_large_for_icarus(form):
    return form.streaming or form.canceller == "wlmp-rls"


@pytest.mark.parametrize(("taps", "order"), [(1, 1), pytest.param(32, 9, marks=pytest.mark.slow)])
@pytest.mark.parametrize("form", quick_forms(), ids=str)
def test_the_lowest_and_highest_order_on_icarus(tmp_path, form, taps, order):
    if too_large_for_icarus(form):  # the next test runs these whole
        taps = min(taps, 1 + form.streaming)
    assert_matches(tmp_path, load_spec(**form._asdict(), taps=taps, order=order), 6, "random")


def largest_cores():
    """Each form with its settings."""
    for form in filter(too_large_for_icarus, FORMS):
        if form.canceller == "mbnn-live":
            for lag, fold in (12, 1), (32, 16):
                layout = {"windows": [32] * 4, "lag": lag, "fold": fold}
                yield pytest.param(form, layout, id=f"{form}-{lag}-{fold}")
        elif form.canceller == "mbnn-chain":
            clusters = [[4, 19], [100, 115], [500, 515], [1008, 1023]]
            for lag, fold in (32, 1), (64, 16):
                layout = {"clusters": clusters, "receiver": True, "lag": lag, "fold": fold}
                yield pytest.param(form, layout, id=f"{form}-{lag}-{fold}")
        else:  # the preset's weights round away the updates of WLMP's highest orders
            wide = {"formats.weight": "fxp-s48/40"} if form.canceller == "wlmp-lms" else {}
            yield pytest.param(form, wide, id=str(form))


@pytest.mark.slow
@pytest.mark.parametrize(("form", "settings"), list(largest_cores()))
def test_the_largest_cores_move_every_weight(tmp_path, form, settings):
    spec = load_spec(
        **form._asdict(), taps=form.block.most_taps, order=form.block.most_order, settings=settings
    )
    # 600 samples pass through every line, and `mbnn-live`'s first vote. RLS takes over a million
    # clocks for each, so it gets a few, and lines that start full of random words.
    samples, stimulus = (
        (600 + spec.shape.clusters[-1].start, "signal") if form.streaming else (3, "random")
    )
    write_vectors(spec, tmp_path, Synthetic(beta=0.9, samples=samples), stimulus=stimulus)
    vectors = read_set(tmp_path)
    codes = vectors.codes
    real, imaginary = (
        codes(f"initial_{part}") != codes(f"final_{part}") for part in ("weight_re", "weight_im")
    )
    assert (real | imaginary).all()
    result = replay(vectors, simulator="verilator")
    assert result.passed, result.messages
    assert result.compared == vectors.samples >= samples


@pytest.mark.parametrize("form", quick_forms(), ids=str)
def test_frozen_cores(tmp_path, form):
    spec = load_spec(**form._asdict(), settings={"learning.adapt": False})
    assert_matches(tmp_path, spec, 20)


def test_a_13_tap_mbnn_takes_a_few_hundred_clocks(tmp_path):
    settings = {"learning": {"l1": 5.0, "l2": 1.0, "beta": 0.5}}
    assert (
        assert_matches(tmp_path, load_spec(taps=13, settings=settings), 30).clocks_per_sample < 300
    )


@pytest.mark.parametrize("unit", UNITS)
def test_units_in_the_presets_formats(tmp_path, unit):
    assert assert_matches(tmp_path, load_spec(settings={"unit": unit}), 200).clocks_per_sample == 1


@pytest.mark.parametrize("seed", first_quick(1, range(4)))
@pytest.mark.parametrize("unit", UNITS)
def test_units_on_random_specs(tmp_path, unit, seed):
    spec = random_spec("mbnn-ftrl", seed, "wide" if seed % 2 else "narrow", unit)
    assert_matches(tmp_path, spec, 400, "random", seed)


@pytest.mark.parametrize("rounding", ROUNDED)
def test_ties_and_negative_values_round_alike_in_model_and_rtl(tmp_path, rounding):
    spec = unit_spec("cmul3", rounding, a="fxp-s3/1", b="fxp-s2/1", p="fxp-s3/0")
    assert assert_matches(tmp_path, spec, 1, "corners").compared == 8**2 * 4**2  # every input


@pytest.mark.parametrize("overflow", ["saturate", "wrap"])
def test_division_by_zero_and_of_the_most_negative_value(tmp_path, overflow):
    formats = {"dividend": "fxp-s6/2", "divisor": "fxp-s4/1", "quotient": "fxp-s6/2"}
    assert_matches(tmp_path, unit_spec("div", overflow=overflow, **formats), 1, "corners")


@pytest.mark.slow
@pytest.mark.parametrize("canceller", ["mbnn-ftrl", "wlmp-lms"])
def test_the_whole_chain_on_the_testbed_capture(tmp_path, canceller, testbed):
    result = verify(load_spec(canceller=canceller, taps=13), tmp_path, Capture.read(testbed))
    assert result.passed and result.run.fixed_db >= 44.2
    assert result.sim.compared == result.run.samples > 2000
