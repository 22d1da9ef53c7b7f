"""The area model against Yosys."""

import json
from dataclasses import replace
from itertools import pairwise

import pytest

from benchmarks.area import measure, plan, records
from benchmarks.area.fit import fit
from benchmarks.area.specs import STYLES, draw
from fdsic_hw import InputError, load_spec
from fdsic_hw.fixed.format import Rounding
from fdsic_hw.hardware.cost.area import MODEL, device_cost, estimate
from fdsic_hw.hardware.synth.devices import DEVICES, ECP5, FAMILIES, XC7
from fdsic_hw.spec import FORMS, Form
from fdsic_hw.spec.model import FrozenFormats
from support.designs import whole
from support.specs import unit_spec

ONE_OF = {ECP5: DEVICES["ecp5-85f"], XC7: DEVICES["xc7"]}
CHEAP_TO_DEAR = (Rounding.FLOOR, Rounding.HALF_UP, Rounding.TOWARD_ZERO, Rounding.HALF_EVEN)


def changed(spec, name, **fields):
    fmt = replace(spec.formats[name], **fields)
    return replace(spec, formats=FrozenFormats({**spec.formats, name: fmt}))


def assert_predicted(spec, family, measured):
    luts, ffs, dsps = estimate(spec, ONE_OF[family])
    assert dsps == measured.dsps
    assert luts == pytest.approx(measured.luts, rel=0.2)
    assert ffs == pytest.approx(measured.ffs, rel=0.2)


@pytest.mark.parametrize("family", FAMILIES)
def test_the_model_predicts_stored_results_that_it_was_not_fitted_to(family):
    held_out = [record for record in records.read(records.HELD_OUT) if record.family == family]
    assert [record.spec for record in held_out] == [case.spec for case in plan.HELD_OUT]
    assert {record.spec.block.name for record in held_out} == set(map(str, FORMS))
    assert not {r.spec for r in held_out} & {r.spec for r in records.read(records.FITTED)}
    for record in held_out:
        assert_predicted(record.spec, family, record.measured)


def test_the_shipped_sizes_are_the_fit_of_the_stored_results():
    fitted = records.read(records.FITTED)
    shipped = json.loads(MODEL.read_bytes())
    for family, resources in fit(fitted).items():
        for resource, sizes in resources.items():
            assert shipped[family][resource] == pytest.approx(sizes, rel=0.02), "make area-fit"
    for record in fitted:
        assert estimate(record.spec, ONE_OF[record.family]).dsps == record.measured.dsps


def test_the_model_predicts_a_small_core_that_yosys_maps_now():
    spec = draw(Form("linear-lms"), "searched", 2, 1, seed=3)
    assert_predicted(spec, ECP5, measure.area(spec, ECP5))


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("form", FORMS, ids=str)
def test_every_bit_and_every_dearer_rounding_costs(form, family):
    device = ONE_OF[family]
    for style in STYLES:
        spec = draw(form, style, 3, 5, seed=4)
        spec = replace(whole(form), formats=spec.formats) if form.block.every_part else spec
        cost, rounded = device_cost(spec, device), set()
        for name, fmt in spec.formats.items():
            for frac in (fmt.frac, fmt.frac + 1):
                wider = changed(spec, name, width=fmt.width + 1, frac=frac)
                assert device_cost(wider, device) > cost, (style, name, frac)
            costs = [device_cost(changed(spec, name, rounding=r), device) for r in CHEAP_TO_DEAR]
            if len(set(costs)) > 1:
                rounded.add(name)
                assert all(cheap < dear for cheap, dear in pairwise(costs)), (style, name)
        from_outside = {"tx", "rx", "dc", "step", "rate", "limit", "leak", "offset", "growth"}
        from_outside |= {"whitening", "crest", "centre", "coupling", "backoff", "middle"}
        from_outside -= {"offset"} if form.canceller == "mbnn-chain" else set()
        assert rounded == set(spec.formats) - from_outside


def test_a_tile_is_priced_by_how_scarce_it_is():
    # A pre-adder adds a bit, and a nineteenth is left to LUTs: 19 bits are the first to cost tiles.
    preset = load_spec(canceller="linear-lms", streaming=True, taps=1)
    fits, spills = (changed(preset, "correction", width=bits) for bits in (18, 19))
    steps = {}
    for name, device in DEVICES.items():
        tiles = estimate(spills, device).dsps - estimate(fits, device).dsps
        steps[name] = tiles, device_cost(spills, device) - device_cost(fits, device)
    assert [tiles for tiles, _ in steps.values()] == [1, 1, 1, 0]
    assert steps["ecp5-25f"][1] - steps["ecp5-85f"][1] == pytest.approx(24_288 / 28 - 83_640 / 156)
    assert steps["ecp5-85f"][1] > 10 * steps["xc7"][1]


def test_an_estimate_is_held_against_a_device():
    spec = load_spec(canceller="mbnn-pnlms", streaming=True)
    found = {name: device.shortages(estimate(spec, device)) for name, device in DEVICES.items()}
    assert found["ecp5-45f"] == ["it needs 97 dsps; the LFE5U-45F-6BG381 has 72"]
    assert found["ecp5-85f"] == found["xc7"] == []


def test_a_unit_is_refused():
    with pytest.raises(InputError, match="whole cores"):
        estimate(unit_spec("cmul3"), ONE_OF[ECP5])


@pytest.mark.slow
@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("case", plan.HELD_OUT, ids=lambda case: f"{case.form}-{case.style}")
def test_the_model_predicts_yosys_on_specs_that_it_was_not_fitted_to(case, family):
    assert_predicted(case.spec, family, measure.area(case.spec, family))
