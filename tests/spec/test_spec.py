from dataclasses import FrozenInstanceError

import numpy as np
import pytest

from fdsic_hw import InputError, Synthetic, load_spec
from fdsic_hw.models.runtime.machine import exact_bits
from fdsic_hw.spec import FORMS, UNITS, spec_toml
from support.specs import STYLES, random_spec


def load_text(tmp_path, text, encoding="utf-8", **arguments):
    (tmp_path / "spec.toml").write_text(text, encoding=encoding)
    return load_spec(tmp_path / "spec.toml", **arguments)


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("form", FORMS, ids=str)
def test_toml_gives_the_spec_back(tmp_path, form, style):
    spec = random_spec(form, 0, style)
    assert load_text(tmp_path, spec_toml(spec)) == spec


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("unit", UNITS)
def test_toml_gives_a_units_spec_back(tmp_path, unit, seed):
    spec = random_spec("mbnn-ftrl", seed, "narrow", unit)
    assert load_text(tmp_path, spec_toml(spec)) == spec


@pytest.mark.parametrize("order", [1, 3, 5, 7, 9])
@pytest.mark.parametrize("form", FORMS, ids=str)
def test_every_preset_can_be_computed(form, order):
    assert exact_bits(load_spec(**form._asdict(), order=order)) <= 128


def test_a_spec_is_a_frozen_value():
    spec = load_spec()
    assert len({spec, load_spec(), load_spec(taps=4)}) == 2
    with pytest.raises(FrozenInstanceError):
        spec.taps = 4
    with pytest.raises(TypeError):
        spec.formats["tx"] = None


def test_arguments_outrank_the_file_and_the_file_the_preset(tmp_path):
    text = 'taps = 4\norder = 3\n[rounding]\ndefault = "floor"\nweight = "Half Up"'
    spec = load_text(tmp_path, text, taps=7)
    assert (spec.taps, spec.order) == (7, 3)
    assert [spec.formats[name].rounding.label for name in ("tx", "weight")] == ["floor", "half-up"]
    spec = load_text(tmp_path, text, settings={"rounding.default": "toward-zero"})
    assert {fmt.rounding.label for fmt in spec.formats.values()} == {"toward-zero"}


def test_a_default_rounding_replaces_a_presets_exceptions():
    assert load_spec(streaming=True).formats["coefficient"].rounding.label == "floor"
    spec = load_spec(streaming=True, settings={"rounding.default": "half-even"})
    assert {fmt.rounding.label for fmt in spec.formats.values()} == {"half-even"}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_any_encoding(tmp_path, encoding):
    assert load_text(tmp_path, "# µ = 2\r\nTaps = 5\r\n", encoding) == load_spec(taps=5)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            'formats.weight = "fxp-s80/60"',
            'formats.weight: "fxp-s80/60" has 80 bits; the limit is 48',
        ),
        ('formats.weight = "Q4.12"', 'formats.weight: "Q4.12" is not a format'),
        ('formats.weight = "fxp-u16/8"', 'formats.weight: must be signed; write "fxp-s16/8"'),
        ('formats.root = "fxp-s16/8"', "formats.root: must be unsigned"),
        ('formats.wieght = "fxp-s16/8"', 'formats.wieght: unknown signal; did you mean "weight"'),
        ('format.weight = "fxp-s16/8"', 'format.weight: unknown table; did you mean "formats"'),
        ('rounding = "floor"', "rounding: is a table"),
        ('overflow.tx = "clip"', "overflow.tx: .*choose from saturate, wrap"),
        ("tap = 3", 'tap: unknown setting; did you mean "taps"'),
        ("taps = 33", "taps: 33 should be less than or equal to 32"),
        ("taps = 3\nTAPS = 4", "taps: given twice"),
        ("taps = true", "taps: True should be a valid integer"),
        ("order = 4", "order: 4 is even"),
        ('canceller = "mbnn-frtl"', "canceller: .*mbnn-ftrl"),
        ("learning.rate = -1.0", "learning.rate: -1.0 should be greater than 0, or 'auto'"),
        ("learning.rate = nan", "learning.rate: nan should be a finite number"),
        ("format_version = 2\nnews = 1", "format_version: version 2 is newer"),
        ('canceller = "wlmp-lms"\nunit = "sqrt"', "unit: wlmp-lms has no sqrt unit"),
        ('canceller = "wlmp-rls"\nstreaming = true', "streaming: wlmp-rls has no streaming form"),
        ('streaming = "yes"', "streaming: 'yes' should be a valid boolean"),
        ("taps = = 3", "not valid TOML: .*line 1"),
    ],
)
def test_an_error_names_the_place_and_the_cause(tmp_path, text, message):
    with pytest.raises(InputError, match=f"spec.toml: {message}"):
        load_text(tmp_path, text)


def test_numpy_numbers_count_as_numbers():
    spec = load_spec(taps=np.int64(4), settings={"learning.rate": np.float32(0.5)})
    assert spec == load_spec(taps=4, settings={"learning.rate": 0.5})
    assert type(Synthetic(seed=np.int64(3)).seed) is int
