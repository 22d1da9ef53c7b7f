"""`--converter-bits`, and the warning for formats that clip."""

import json

import numpy as np
import pytest

from benchmarks.radios import gaussian
from fdsic_hw import Canceller, Capture, load_spec
from support.cli import fdsic, fdsic_json, refusal

RNG = np.random.default_rng(0)
TX = np.round(400 * gaussian(RNG, 3000))
RX = np.round(np.convolve(TX, [0.2, 0.05j])[:3000] + gaussian(RNG, 3000))
LINEAR = ("--canceller", "linear-lms")


def saved(folder, tx=TX, rx=RX):
    np.savez(folder / "lab.npz", tx=tx, rx=rx)
    return "--capture", folder / "lab.npz"


@pytest.mark.parametrize("unit", [1, 16, 2**-11], ids=["codes", "top bits", "full scale 1"])
def test_the_formats_hold_the_converters_own_codes(tmp_path, unit):
    capture = saved(tmp_path, TX * unit, RX * unit)
    found = fdsic_json("run", *LINEAR, *capture, "--converter-bits", 12)
    formats = found["spec"]["formats"]
    assert (formats["tx"], formats["rx"]) == ("fxp-s12/9", "fxp-s12/7") and not found["warnings"]
    assert found["loss_db"] < 0.1 and found["fixed_db"] > 37
    tx, rx = Canceller(load_spec(canceller="linear-lms"), Capture.read(capture[1])).inputs()
    np.testing.assert_array_equal([tx * 2**9, rx * 2**7], [TX[-len(tx) :], RX[-len(tx) :]])


def test_even_codes_are_not_halved(tmp_path):
    capture = saved(tmp_path, 2 * np.round(TX / 2))
    assert fdsic_json("budget", *capture, "--converter-bits", 12)["formats"]["tx"] == "fxp-s12/9"


def test_a_signal_without_codes_gets_the_finest_format_that_holds_it(tmp_path):
    result = fdsic("run", *LINEAR, *saved(tmp_path, TX * 0.0013), "--converter-bits", 12, "--json")
    found = json.loads(result.stdout)
    assert "lab.npz:tx holds no whole codes" in result.stderr and "npz:rx" not in result.stderr
    assert found["spec"]["formats"]["tx"] == "fxp-s12/9" and found["overflows"]["tx"] == 0


@pytest.mark.parametrize(
    ("command", "file"), [("vectors", "manifest.json"), ("rtl", "fdsic_radio.md")]
)
def test_files_get_the_formats(tmp_path, command, file):
    out = tmp_path / "out"
    fdsic_json(command, *LINEAR, *saved(tmp_path), "--converter-bits", 12, "--out", out)
    assert "fxp-s12/7" in (out / file).read_text()


def test_the_synthetic_input_and_the_other_settings(tmp_path):
    words = ("run", *LINEAR, "--samples", 500, "--set", "overflow.rx=wrap", "--taps", 2)
    plain, found = (fdsic_json(*words, *more)["spec"] for more in ((), ("--converter-bits", 10)))
    assert found == plain | {"formats": plain["formats"] | dict.fromkeys(("tx", "rx"), "fxp-s10/7")}


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["run", "--converter-bits", 10], "tx has codes that need 12 bits with their sign, not 10"),
        (["run", "--converter-bits", 1], "--converter-bits: 1 should be from 2 to 24"),
        (["run", "--converter-bits", 12, "--set", "formats.rx=fxp-s9/4"], "rx is given too"),
        (
            ["explore", "--converter-bits", 12, "--fix", "tx=fxp-s9/4", "--max-loss", 1],
            "tx is given",
        ),
        (["design", "--converter-bits", 12, "--fix", "tx=fxp-s9/4", "--rate", 1], "tx is given"),
    ],
)
def test_refusals(tmp_path, words, said):
    assert said in refusal(*words, *saved(tmp_path), "--out", tmp_path / "out")


def test_inputs_that_clip_after_scaling_are_named_with_the_cure(tmp_path):
    words = ("run", *LINEAR, *saved(tmp_path), "--set", "formats.rx=fxp-s12/11")
    found = fdsic_json(*words)
    [warning] = found["warnings"]
    assert warning.startswith("rx clips") and "give fxp-s12/10, or --converter-bits 12" in warning
    assert "rx costs most" in found["advice"][0] and found["loss_db"] > 10
    cured = fdsic_json(*words, "--set", "formats.rx=fxp-s12/10")
    assert cured["warnings"] == cured["advice"] == [] and cured["loss_db"] < 0.1
