"""Every format gives the samples that were saved, and a damaged file gives an InputError."""

import random
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.io import loadmat

from fdsic_hw import Capture, InputError, load_spec, run
from support import formats, instruments
from support.captures import static_capture

TX, RX = static_capture(500)
WRITERS = formats.EXACT + formats.ROUNDED + instruments.WRITERS


@pytest.mark.parametrize("save", WRITERS)
def test_each_format_gives_the_saved_samples(tmp_path, save):
    (folder := tmp_path / "mesures de l'été").mkdir()
    capture = Capture.read(*save(folder, TX, RX))
    for [(found, _)], saved in ((capture._given.tx, TX), (capture._given.rx, RX)):
        if save in formats.EXACT:
            np.testing.assert_array_equal(found, saved)
        else:
            np.testing.assert_allclose(found / found.std(), saved / saved.std(), atol=2e-4)


@pytest.mark.parametrize("save", WRITERS)
def test_a_damaged_file_gives_no_traceback(tmp_path, save):
    places = save(tmp_path, TX[:300], RX[:300])
    path, rng = Path(places[0]), random.Random(0)
    whole, refused = path.read_bytes(), 0
    for attempt in range(40):
        data = bytearray(whole[: rng.randrange(len(whole))] if attempt % 4 == 0 else whole)
        for _ in range(3 * (attempt % 4)):
            data[rng.randrange(min(len(data), rng.choice((300, 1500, 10**6))))] = rng.randrange(256)
        path.write_bytes(data)
        try:
            Capture.read(*places)
        except InputError as error:
            assert path.stem in str(error) and "\n" not in str(error)
            refused += 1
    assert refused > 0


def test_a_raw_file_of_unknown_type_lists_the_choices(tmp_path):
    tx, rx = formats.raw_ci16(tmp_path, TX, RX)
    with pytest.raises(
        InputError, match="among cf32, ci16, cf64, cs8, cu8; name it with --rx FILE:NAME"
    ):
        Capture.read(tx, rx.removesuffix(":ci16"))


def test_pickled_data_is_never_loaded(tmp_path):
    np.save(tmp_path / "a.npy", np.array([{}, {}]))
    with pytest.raises(InputError, match="holds no vector"):
        Capture.read(tmp_path / "a.npy")


@pytest.mark.parametrize(
    ("name", "size", "message"),
    [
        ("a.ci16", 4 * 50_000_001, "has 50,000,001 samples; the limit is 50,000,000"),
        ("a.csv", 2**30 + 1, "the limit is 1,073,741,824"),
        ("a.mat", 2**31 + 1, "the limit is 2,147,483,648"),
        ("a.cf32", 4001, "not a whole number of cf32 samples"),
    ],
)
def test_limits_are_refused_before_reading(tmp_path, name, size, message):
    with (tmp_path / name).open("wb") as file:
        file.truncate(size)
    np.save(tmp_path / "rx.npy", RX)
    with pytest.raises(InputError, match=message):
        Capture.read(tmp_path / name, tmp_path / "rx.npy")


def test_a_missing_extra_is_named(tmp_path, monkeypatch):
    places = formats.mat_v73(tmp_path, TX, RX)
    monkeypatch.setitem(sys.modules, "h5py", None)
    with pytest.raises(InputError, match=r'need h5py; run pip install "\.\[formats\]" in a clone'):
        Capture.read(*places)


@pytest.fixture(scope="module")
def measured(testbed):
    variables = loadmat(testbed, squeeze_me=True)
    return variables["txSamples"], variables["analogResidual"]


@pytest.fixture(
    scope="module", params=["wlmp-lms", pytest.param("mbnn-ftrl", marks=pytest.mark.slow)]
)
def same_as_the_testbed(request, testbed):
    spec = load_spec(canceller=request.param, taps=13)
    clean = run(spec, Capture.read(testbed))

    def check(capture, shift=0):
        result = run(spec, capture)
        assert result.fixed_db == pytest.approx(clean.fixed_db, abs=0.05)
        assert result.delay == clean.delay + shift and not result.warnings

    return check


@pytest.mark.parametrize("save", formats.EXACT + formats.ROUNDED)
def test_the_testbed_capture_in_each_format(tmp_path, measured, same_as_the_testbed, save):
    same_as_the_testbed(Capture.read(*save(tmp_path, *measured)))


@pytest.mark.parametrize("scale", [1e-4, 3e4])
def test_the_testbed_capture_scaled(measured, same_as_the_testbed, scale):
    same_as_the_testbed(Capture(measured[0] * scale, measured[1] * scale))


def test_the_testbed_capture_shifted(measured, same_as_the_testbed):
    tx, rx = measured
    same_as_the_testbed(Capture(tx, np.r_[np.zeros(500), rx]), 500)
    same_as_the_testbed(Capture(np.r_[np.zeros(500), tx], rx), -500)


@pytest.mark.parametrize("shift", [500, -500])
def test_the_fill_of_a_rotated_capture_is_not_scored(measured, shift):
    """Other samples are scored than in the clean capture, so the figure moves a little."""
    capture = Capture(measured[0], np.roll(measured[1], shift))
    result = run(load_spec(canceller="wlmp-lms", taps=13), capture)
    assert result.delay == 7 + shift and result.fixed_db == pytest.approx(44.44, abs=0.15)


def test_the_opendpd_pair(opendpd):
    spec = load_spec(canceller="wlmp-lms", taps=5, order=5)
    assert run(spec, Capture.read(*opendpd)).fixed_db >= 29.7
