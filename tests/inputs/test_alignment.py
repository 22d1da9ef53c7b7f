"""Any delay, a looped tx, the corrections, and the advice."""

import re

import numpy as np
import pytest

from fdsic_hw import Capture, InputError, budget, load_spec, run
from fdsic_hw.inputs.interpolate import MARGIN, advance
from support.captures import band_limited, static_capture
from support.cli import fdsic, fdsic_json, refusal
from support.faults import KINDS, clean, later, turned
from support.subsets import first_quick

RNG = np.random.default_rng(0)
TX, NOISE = band_limited(RNG, 8000, 1.7), 0.003 * band_limited(RNG, 40_000, 1)
PATHS = [0.8, 0.2j, -0.1]
LINEAR = load_spec(canceller="linear-lms")


def echo(tx):
    return np.convolve(tx, PATHS)[: len(tx)] + NOISE[: len(tx)]


@pytest.fixture(scope="module")
def floor():
    return run(LINEAR, Capture(TX, echo(TX))).fixed_db


@pytest.mark.parametrize(
    "delay", first_quick(3, [1801, 7700, -4000, 1799, 1803, 4000, -1801, -7700])
)
def test_any_delay_that_leaves_enough(delay):
    rx = np.r_[NOISE[::-1][: max(delay, 0)], echo(TX)[max(-delay, 0) :], NOISE][:8000]
    recording = Capture(TX, rx).record(3, 5)
    assert recording.alignment.delays[0] == delay and not recording.warnings


@pytest.mark.parametrize("kind", first_quick(2, [k for k in KINDS[::-1] if k != "fading"]))
def test_a_late_rx_is_aligned_as_a_prompt_one(kind):
    tx, rx, _ = clean(kind, 1000, 4000)
    late = Capture(tx, np.r_[rx.mean() + rx.std() * NOISE[:30_000], rx]).record(13, 5)
    prompt = Capture(tx, rx).record(13, 5).alignment.delays[0]
    assert late.alignment.delays[0] - 30_000 == pytest.approx(prompt, abs=3) and not late.warnings


def test_a_start_of_exact_zeros_is_passed_over():
    zeros = np.zeros(9000)
    for tx, rx, delay in (
        (TX, np.r_[zeros, echo(TX)], 9000),
        (np.r_[zeros, TX], echo(TX), -9000),
        (np.r_[zeros, TX], np.r_[zeros, echo(TX)], 0),
    ):
        assert Capture(tx, rx).record(3, 5).alignment.delays[0] == delay


@pytest.mark.parametrize("phase", first_quick(2, [900, 100, 0, 1900]))
def test_one_period_of_a_loop_is_used_if_it_is_enough(phase):
    recording = Capture(TX[:2000], echo(np.tile(TX[:2000], 4))[phase:]).record(3, 5)
    assert (recording.alignment.delays[0] + phase) % 2000 == 0 and 180 < recording.samples <= 200
    assert len(recording.notes) == 1 and "one is used" in recording.notes[0]
    assert not recording.warnings and "tx_period" not in recording.origin


@pytest.mark.parametrize(("period", "samples"), [(16, None), (128, None), (2000, 600)])
def test_a_loop_that_is_too_short_is_repeated_and_the_result_says_so(period, samples, floor):
    rx = np.r_[NOISE[-777:], echo(np.resize(TX[:period], 8000))]
    result = run(LINEAR, Capture(TX[:period], rx, samples=samples))
    assert result.origin["tx_period"] == period and result.samples >= 600 and not result.warnings
    assert result.delay == 777 and result.fixed_db > floor - 3
    assert f"repeats what the training part held {period:,} samples earlier" in result.notes[1]


def test_a_loop_is_repeated_if_its_phase_leaves_too_little_of_one_period():
    recording = Capture(TX[:250], echo(np.tile(TX[:250], 10))[40:]).record(3, 5)
    assert recording.origin["tx_period"] == 250 and recording.alignment.delays[0] == 210


def test_a_tx_that_repeats_within_its_file_is_noted():
    tx = np.tile(TX[:1500], 4)
    (note,) = Capture(tx, echo(tx)).record(3, 5).notes
    assert "held 1,500 samples earlier" in note


def test_a_short_tx_that_rx_does_not_repeat_is_refused():
    with pytest.raises(InputError, match="too few samples"):
        Capture(TX[:100], echo(TX)).record(3, 5)


@pytest.mark.parametrize("offset", first_quick(2, [-1e-4, 0.013, 2e-6, -0.4]))
@pytest.mark.parametrize("auto", first_quick(1, [True, False]))
def test_a_carrier_offset_is_taken_out(offset, auto, floor):
    """Of the two constants, the transmitter's turns and the receiver's does not."""
    rx = (
        np.r_[NOISE[-5000:], (echo(TX) + 0.1) * np.exp(2j * np.pi * offset * np.arange(8000))] + 0.2
    )
    result = run(LINEAR, Capture(TX, rx, carrier_offset="auto" if auto else offset))
    assert result.fixed_db == pytest.approx(floor, abs=0.1) and not result.warnings
    assert result.carrier_offset == pytest.approx(offset, abs=2e-8)
    assert result.origin["carrier_offset"] == result.carrier_offset


def test_what_is_left_of_an_offset_is_named():
    (fault,) = Capture(TX, turned(echo(TX), 3e-4), carrier_offset=2e-4).record(3, 5).faults
    assert fault.size == pytest.approx(1e-4, rel=0.02)


@pytest.mark.parametrize("fraction", [0.5, 0.3, -0.17, 1.0])
def test_the_interpolator(fraction):
    tx = band_limited(np.random.default_rng(1), 4000, 1 / 0.9)
    error = advance(later(tx, fraction), fraction) - tx[MARGIN:-MARGIN]
    assert 20 * np.log10(error.std()) < -80


@pytest.mark.parametrize("fraction", first_quick(1, [0.3, 0.5, -0.17]))
@pytest.mark.parametrize("auto", [False, True])
def test_a_fractional_delay_is_taken_out(fraction, auto, floor):
    rx = later(echo(TX), 5 + fraction)
    result = run(LINEAR, Capture(TX, rx, fractional_delay="auto" if auto else fraction))
    assert result.delay + result.fractional_delay == pytest.approx(5 + fraction, abs=0.02)
    assert result.fixed_db == pytest.approx(floor, abs=0.5) and not result.warnings


def test_auto_is_measured_on_the_training_part():
    rx = turned(later(echo(TX), 0.3), 1e-4)
    spoilt = np.r_[rx[:7250], turned(later(echo(TX), -0.3), 1e-3)[7250:]]
    options = {"carrier_offset": "auto", "fractional_delay": "auto"}
    first, second = (Capture(TX, x, **options).record(3, 5) for x in (rx, spoilt))
    assert first.alignment == second.alignment


@pytest.mark.parametrize("amount", [0.6, float("nan"), "automatic", True, 1j])
def test_an_unusable_correction_is_refused(amount):
    with pytest.raises(InputError, match=r'carrier-offset: .* should be "auto", or a number'):
        Capture(TX, TX, carrier_offset=amount)


def test_the_command_line_records_its_corrections(tmp_path):
    np.savez(tmp_path / "lab.npz", tx=TX, rx=turned(later(echo(TX), 0.25), -1e-4))
    plain = ("run", "--canceller", "linear-lms", "--capture", tmp_path / "lab.npz")
    arguments = (*plain, "--carrier-offset", "-1e-4", "--fractional-delay", "auto")
    data = fdsic_json(*arguments)
    for place in (data, data["origin"]):
        assert place["carrier_offset"] == -1e-4
        assert place["fractional_delay"] == pytest.approx(0.25, abs=0.02)
    assert re.search(r"corrected .* -0.0001 cycles .* \+0.2\d* samples", fdsic(*arguments).stdout)
    assert "carrier_offset" not in fdsic_json(*plain)["origin"]
    assert "from -1 to 1" in refusal(*plain, "--fractional-delay", "2")
    assert "--carrier-offset: applies to a capture" in refusal("run", "--carrier-offset", "auto")


def promised(result, change):
    (line,) = [line for line in result.advice if re.match(change, line)]
    return re.match(change, line), float(re.search(r"gives (\d+) dB", line)[1])


def test_advice_on_a_half_sample_delay_comes_true():
    rx = later(TX, 5.5) + NOISE[:8000]
    result = run(LINEAR, Capture(TX, rx))
    assert len(result.advice) == 3 and not result.warnings
    assert "dB at the rung linear" in result.advice[-1]
    match, figure = promised(result, r"--taps (\d+)")
    longer = run(load_spec(canceller="linear-lms", taps=int(match[1])), Capture(TX, rx))
    assert longer.fixed_db == pytest.approx(figure, abs=1) and figure > result.fixed_db + 20
    _, figure = promised(result, "--fractional-delay auto")
    corrected = run(LINEAR, Capture(TX, rx, fractional_delay="auto"))
    assert corrected.fixed_db == pytest.approx(figure, abs=1)
    assert longer.advice == corrected.advice == ()


@pytest.mark.parametrize(("canceller", "order"), [("linear-lms", 5), ("wlmp-lms", 3)])
def test_advice_on_the_order_comes_true(canceller, order):
    capture = Capture(*static_capture())
    result = run(load_spec(canceller=canceller, order=order), capture)
    match, figure = promised(result, r"(a nonlinear canceller at )?--order (\d)")
    assert bool(match[1]) == (canceller == "linear-lms") and len(result.advice) == 2
    assert "the rung amplifier (order 5" in result.advice[-1]
    higher = run(load_spec(canceller="wlmp-lms", order=int(match[2])), capture)
    assert higher.fixed_db == pytest.approx(figure, abs=1.5) and not higher.advice


def test_taps_and_order_that_help_only_together():
    sent = TX - 0.03 * TX * abs(TX) ** 2
    result = run(LINEAR, Capture(TX, sent + 0.06 * np.roll(sent, 8) + NOISE[:8000]))
    assert promised(result, r"--taps 9 with a nonlinear canceller at --order 3")[1] > 45


def test_noise_is_named_where_nothing_would_help():
    (line,) = run(LINEAR, Capture(TX, echo(TX) + 70 * NOISE[-8000:])).advice
    assert "the rest is noise" in line


def test_the_response_shows_a_path_outside_the_window():
    tx = band_limited(np.random.default_rng(1), 8000, 1)
    paths = budget(Capture(tx, np.roll(echo(tx) + 0.05 * np.roll(tx, 9), 40))).paths
    assert [path["delay"] for path in paths] == pytest.approx([40, 41, 42, 49], abs=0.01)
    sizes = [10 ** (path["level_db"] / 20) for path in paths]
    assert sizes == pytest.approx([1, 0.25, 0.125, 0.0625], abs=1e-3)


def test_the_report_of_a_capture_has_its_response(tmp_path):
    np.savez(tmp_path / "lab.npz", tx=TX, rx=later(echo(TX), 0.5))
    fdsic("run", "--canceller", "linear-lms", "--capture", tmp_path / "lab.npz", "--out", tmp_path)
    page = (tmp_path / "report.html").read_text()
    assert "Impulse response" in page and "--fractional-delay auto" in page
    assert (tmp_path / "response.png").read_bytes().startswith(b"\x89PNG")
