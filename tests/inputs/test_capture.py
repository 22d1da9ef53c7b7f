import numpy as np
import pytest

from fdsic_hw import Capture, InputError, load_spec, run
from support.captures import static_capture

TX, RX = static_capture()
SPEC = load_spec(canceller="wlmp-lms")


@pytest.mark.parametrize("delay", [-300, -1, 0, 1, 300])
def test_either_sign_of_delay_is_found(delay):
    result = run(SPEC, Capture(TX, np.roll(RX, delay)))
    assert result.delay in (delay - 1, delay)  # the last tap is down in the noise
    assert result.fixed_db > 37


@pytest.mark.parametrize("scale", [1e-200, 1e-4, 3e4, 1e200])
def test_any_scale_gives_the_same_cancellation(scale):
    """A power of two can leave rx a bit below its best level. That costs the preset's 12 fraction
    bits up to 0.11 dB here, so they get one more."""
    finer = dict.fromkeys(("rx", "estimate", "residual"), "fxp-s19/13")
    spec = load_spec(canceller="wlmp-lms", settings={"formats": finer})
    result, plain = run(spec, Capture(TX * scale, RX / scale)), run(spec, Capture(TX, RX))
    assert result.golden_db == pytest.approx(plain.golden_db, abs=0.01)
    assert result.fixed_db == pytest.approx(plain.fixed_db, abs=0.1)
    assert 0.5 < result.tx_scale * scale < 1.1
    assert np.log2(result.tx_scale).is_integer()


def test_dc_is_fitted_with_the_model_not_taken_from_the_mean():
    tx = 0.8 * TX + 0.3
    rx = tx + 0.1 * tx * abs(tx) ** 2 + (0.2 - 0.1j) + 1e-3 * RX[::-1]
    result = run(SPEC, Capture(tx, rx))
    assert result.dc == pytest.approx(0.2 - 0.1j, abs=1e-3)
    assert abs(rx.mean() - result.dc) > 0.2
    assert result.fixed_db > 50


@pytest.mark.parametrize("canceller", ["wlmp-lms", "mbnn-ftrl"])
def test_nothing_is_learnt_from_the_scored_part(canceller):
    spec, tx, rx = load_spec(canceller=canceller), TX.copy(), np.roll(RX, 5)
    clean = run(spec, Capture(tx, rx))
    rx[len(rx) - clean.samples :] = 1e3 + 1e3 * RX[: clean.samples]
    tx[len(tx) - clean.samples - 5 :] *= 1.5
    spoilt = run(spec, Capture(tx, rx))
    assert spoilt.golden_db < 1
    for name in ("delay", "dc", "tx_scale", "rx_scale", "spec"):
        assert getattr(spoilt, name) == getattr(clean, name)


def test_a_setting_in_the_spec_is_not_tuned():
    spec = SPEC.with_learning(step=3e-7)
    assert run(spec, Capture(TX, RX)).spec == spec


def test_unrelated_signals_get_a_warning():
    assert not run(SPEC, Capture(TX, RX)).warnings
    assert "hardly follows" in run(SPEC, Capture(TX, RX[::-1])).warnings[0]


def test_clipping_gets_a_warning_and_a_repeated_frame_does_not():
    rail = 2.2 * RX.real.std()
    clipped = RX.real.clip(-rail, rail) + 1j * RX.imag.clip(-rail, rail)
    count = np.count_nonzero((abs(RX.real) >= rail) | (abs(RX.imag) >= rail))
    assert f"rx looks clipped: {count} samples" in Capture(TX, clipped).record(3, 5).warnings[0]
    assert not Capture(np.tile(TX[:500], 20), np.tile(RX[:500], 20)).record(3, 5).warnings
    assert not Capture(np.round(8 * TX), np.round(8 * RX)).record(3, 5).warnings


def test_real_and_mirrored_signals_get_a_warning():
    assert "tx is real" in Capture(TX.real, RX).record(3, 5).warnings[0]
    assert "I and Q" in Capture(TX, RX.imag + 1j * RX.real).record(3, 5).warnings[0]


def test_unequal_lengths_use_what_both_hold():
    for capture in (Capture(TX, RX[:3000]), Capture(TX[:3000], RX)):
        result = run(SPEC, capture)
        assert result.samples == 300 and result.fixed_db > 37


@pytest.mark.parametrize(
    ("tx", "rx", "options", "message"),
    [
        (TX[:50], RX[:50], {}, "too few samples"),
        (TX, 0 * RX, {}, "rx: is silent"),
        (TX, np.r_[RX[:3500], 0 * RX[3500:]], {}, "rx: is silent .* in the scored part"),
        (np.r_[TX[:6], np.nan, TX[7:]], RX, {}, "tx: row 7 is"),
        (TX.reshape(40, -1), RX, {}, r"tx: has shape \(40, 100\)"),
        (TX, RX, {"train": 1.0}, "train: 1.0 should lie between 0 and 1"),
        (TX, RX, {"samples": 401}, "samples: 401 asked for, but 400 follow"),
    ],
)
def test_unusable_captures_are_refused(tx, rx, options, message):
    with pytest.raises(InputError, match=message):
        run(SPEC, Capture(tx, rx, **options))
