"""`windows`, `spacing`, `lag` and `fold`."""

import pytest

from fdsic_hw import InputError, Synthetic, load_spec, run, write_rtl
from fdsic_hw.spec import FORMS, spec_toml


def live(taps=13, order=5, **settings):
    return load_spec(canceller="mbnn-live", taps=taps, order=order, settings=settings)


def test_it_streams_without_being_asked():
    assert live().streaming and live() == live(streaming=True)


def test_without_an_input_the_windows_start_at_the_first_tap():
    assert live().shape.windows == (range(13), range(5), range(3))
    assert live(taps=2, order=3).shape.windows == (range(2), range(2))
    assert live(windows=[4, [6, 7]]).shape.windows == (range(13), range(4), range(6, 8))


@pytest.mark.parametrize("windows", ["auto", [4, 2], [[1, 4], 2], [[1, 4], [12, 12]]])
def test_toml_gives_the_windows_back(tmp_path, windows):
    spec, path = live(windows=windows, lag=7, fold=3, spacing=2), tmp_path / "spec.toml"
    path.write_text(spec_toml(spec))
    assert load_spec(path) == spec != live()


def test_an_input_places_the_windows_that_are_open_around_its_strongest_path():
    source = Synthetic(samples=100, transceiver={"taps": 9, "main_tap": 6})
    assert run(live(9, windows=[3, 1]), source).spec.layout.windows == ((5, 7), (6, 6))
    assert run(live(9, windows=[[0, 2], 1]), source).spec.layout.windows == ((0, 2), (6, 6))


@pytest.mark.parametrize(
    ("highest", "taps"), [([6, 6], [6]), ([4, 4], [3, 6]), ([2, 6], [0, 3, 6]), ([10, 10], [9])]
)
def test_the_mixer_learns_through_the_spaced_taps_around_the_highest_order(highest, taps):
    shape = live(11, spacing=3, windows=[2, highest]).shape
    assert list(shape.windows[0]) == [0, 3, 6, 9]
    assert list(shape.windows[0][slice(*shape.sensed)]) == taps


def test_an_export_pins_its_windows(tmp_path):
    write_rtl(live(), tmp_path)
    assert load_spec(tmp_path / "fdsic_spec.toml").layout.windows == ((0, 4), (0, 2))


@pytest.mark.parametrize(
    "form", [form for form in FORMS if not form.block.always_streaming], ids=str
)
def test_other_cancellers_neither_write_nor_take_a_layout(form):
    keys = {line.split()[0] for line in spec_toml(load_spec(**form._asdict())).splitlines() if line}
    assert not keys & {"windows", "spacing", "lag", "fold"}
    with pytest.raises(
        InputError, match=r"lag: .* has no such setting; .* choose mbnn-chain, mbnn-live"
    ):
        load_spec(**form._asdict(), settings={"lag": 8})


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"streaming": False}, "streaming: mbnn-live is always streaming"),
        ({"lag": 3}, "lag: 3 should be greater than or equal to 4"),
        ({"fold": 17}, "fold: 17 should be less than or equal to 16"),
        ({"spacing": 5}, "spacing: 5 should be less than or equal to 4"),
        ({"windows": 5}, 'windows: 5 should be "auto", or a list'),
        ({"windows": [13, 5, 3]}, "windows: has 3 window.*needs 2.*order 1 has all the taps"),
        ({"windows": [5, 0]}, "windows: 0 is no window for order 5"),
        ({"windows": [5, True]}, "windows: True is no window for order 5"),
        ({"windows": [[9, 13], 3]}, r"windows: \[9, 13\] is no window for order 3.* 0 to 12"),
        ({"windows": [[4, 2], 3]}, r"windows: \[4, 2\] is no window for order 3"),
        ({"learning.whitening": [1.5, 0.25]}, r"learning\.whitening: .* 1 - a \+ b > 0"),
    ],
)
def test_a_bad_setting_is_named(settings, message):
    with pytest.raises(InputError, match=message):
        live(**settings)


def test_the_exponents_must_match_the_windows():
    with pytest.raises(InputError, match=r"learning\.exponents: has 2 values, .* need 23"):
        run(live(learning={"exponents": [1, 2]}), Synthetic(samples=10))
