"""The noise floor, where it comes from, and the names of what is left above it."""

import numpy as np
import pytest
from scipy.io import savemat
from scipy.signal import lfilter

from benchmarks.radios import gaussian, transmitted
from fdsic_hw import Capture, InputError, Synthetic, budget
from support.cli import fdsic_json, refusal

SAMPLES = 20_000
RNG = np.random.default_rng(0)
TX = transmitted(RNG, SAMPLES, 2)
ECHO = np.roll(TX, 4) + 0.2j * np.roll(TX, 6)
ECHO /= ECHO.std()
NOISE, QUIET = (10 ** (-55 / 20) * gaussian(RNG, SAMPLES) for _ in range(2))


def of(rx, **options):
    return budget(Capture(TX, rx, train=0.7, **options))


def wander(memory, seed=1):
    """Complex, of unit power, and alike over so many samples."""
    noise = gaussian(np.random.default_rng(seed), SAMPLES)
    slow = lfilter([1], [1, 1 / memory - 1], noise)
    return slow / slow.std()


def test_white_noise_is_told_from_the_residual():
    found = of(ECHO + NOISE)
    assert found.floor_db == pytest.approx(55, abs=0.2) and found.left == []
    assert found.to_dict()["floor_from"].startswith("the residual")


def clipped(rx, limit):
    return rx.real.clip(-limit, limit) + 1j * rx.imag.clip(-limit, limit)


CUT_DB = 10 * np.log10(np.var(ECHO - clipped(ECHO, 1.7)))  # the model follows some of it


@pytest.mark.parametrize(
    ("rx", "cause", "level", "floor"),
    [
        (ECHO * (1 + 0.01 * wander(3000)) + NOISE, "drift", (-46, -36), (None, 55)),
        (ECHO * np.exp(0.01j * wander(2).real) + NOISE, "phase-noise", (-44, -42), (None,)),
        (ECHO * np.exp(0.01j * wander(500).real) + NOISE, "phase-noise", (-46, -40), (None,)),
        (np.round((ECHO + NOISE) * 64) * 3.3e-3, "rounding", (-44.1, -43.7), (43.6,)),
        (clipped(ECHO + NOISE, 1.7), "clipping", (CUT_DB - 8, CUT_DB), (None,)),
        (ECHO + 0.01 * np.roll(TX, 3000) + NOISE, "late-path", (-41, -39), (None,)),
        (ECHO + NOISE + (np.arange(SAMPLES) == 17_000), "spikes", (-38.5, -37), (55,)),
    ],
    ids=["drift", "fast phase", "slow phase", "rounding", "clipping", "late path", "glitch"],
)
def test_what_is_left_is_named_and_is_not_taken_for_noise(rx, cause, level, floor):
    found = of(rx)
    assert [each["cause"] for each in found.left] == [cause]
    assert level[0] < found.left[0]["level_db"] < level[1]
    assert found.floor_db in [each and pytest.approx(each, abs=1) for each in floor]


def test_another_signal_gives_no_floor_unless_the_noise_is_given():
    rx = ECHO + NOISE + 0.02 * transmitted(np.random.default_rng(5), SAMPLES, 2)
    assert (of(rx).floor_db, of(rx).left) == (None, [])
    assert of(1e3 * rx, noise=1e3 * QUIET + 7).floor_db == pytest.approx(55, abs=0.2)


def test_coloured_noise_is_told_in_the_pauses():
    tx = TX * (np.arange(SAMPLES) % 2000 < 1000)
    found = budget(Capture(tx, tx + 0.01 * transmitted(RNG, SAMPLES, 2), train=0.7))
    assert (
        found.floor_db == pytest.approx(37, abs=0.4) and "pauses" in found.to_dict()["floor_from"]
    )


def test_a_noise_that_is_too_loud_is_not_believed():
    found = of(ECHO + NOISE, noise=4 * QUIET)
    assert "louder than what the fit leaves" in found.warnings[0]
    assert found.floor_db == pytest.approx(55, abs=0.2)


def test_the_synthetic_input_knows_its_noise():
    found = budget(Synthetic(beta=1, transceiver={"noise_db": -50, "main_tap": 1}))
    assert found.ceiling_db == pytest.approx(50, abs=0.3) == found.floor_db
    assert max(found.paths, key=lambda path: path["level_db"])["delay"] == pytest.approx(1, abs=0.3)


@pytest.fixture
def short():
    return {"tx": TX[:3000], "rx": (ECHO + NOISE)[:3000]}


@pytest.mark.parametrize("name", ["noiseSamples", "rx_noise", "noise"])
def test_a_noise_in_the_file_is_found(tmp_path, short, name):
    savemat(tmp_path / "lab.mat", short | {name: QUIET / 2, "noisePower": -90.0})
    found = fdsic_json("budget", "--capture", tmp_path / "lab.mat")
    assert found["floor_from"] == f"lab.mat:{name}"
    assert found["floor_db"] == pytest.approx(61, abs=0.7)


def test_the_flag_outranks_the_file_and_a_bad_noise_in_the_file_does_no_harm(tmp_path, short):
    np.savez(lab := tmp_path / "lab.npz", **short, noise=QUIET * np.nan)
    assert fdsic_json("budget", "--capture", lab)["floor_from"].startswith("the residual")
    np.save(tmp_path / "off.npy", QUIET / 4)
    found = fdsic_json(
        "run", "--canceller", "linear-lms", "--capture", lab, "--noise", tmp_path / "off.npy"
    )
    assert found["floor_db"] == pytest.approx(67, abs=0.7)


def test_an_rx_that_is_named_for_its_noise_is_still_rx(tmp_path, short):
    np.savez(tmp_path / "lab.npz", tx=short["tx"], rx_noise=short["rx"])
    assert (
        budget(Capture.read(tmp_path / "lab.npz")).to_dict()["floor_from"].startswith("the resid")
    )


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("rx", "rx cannot be the noise too"),
        ("zeros", "lab.npz:zeros: is silent"),
        ("few", "has 50 samples, and a floor needs 100"),
        ("nan", "lab.npz:nan: row 1 is"),
        ("absent", 'has no signal "absent"'),
    ],
)
def test_a_bad_noise_is_refused(tmp_path, short, name, said):
    np.savez(
        lab := tmp_path / "lab.npz", **short, zeros=0 * QUIET, few=QUIET[:50], nan=QUIET * np.nan
    )
    assert said in refusal("budget", "--capture", lab, "--noise", f"{lab}:{name}")


def test_a_noise_needs_a_capture_and_numbers():
    assert "--noise: applies to a capture" in refusal("budget", "--noise", "off.npy")
    with pytest.raises(InputError, match="noise: is not an array of numbers"):
        Capture(TX, ECHO, noise="off.npy")
