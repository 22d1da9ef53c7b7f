import numpy as np
import pytest

from fdsic_hw import InputError, Synthetic
from fdsic_hw.inputs.synthetic.ofdm import Ofdm, around_dc
from fdsic_hw.inputs.synthetic.transceiver import Drift, Transceiver, TransceiverSettings


def scored(source):
    return np.hstack(list(source.record(3, 5).scored()))


def test_ofdm_has_unit_power_a_prefix_and_qpsk_on_600_carriers():
    samples = Ofdm(np.random.default_rng(0), 1024, around_dc(600), 72).take(20 * 1096)
    assert np.mean(abs(samples) ** 2) == pytest.approx(1, abs=0.02)
    np.testing.assert_allclose(samples[:72], samples[1024:1096])
    spectrum = np.fft.fft(samples[72:1096])
    used = spectrum[abs(spectrum) > 1e-6]
    assert len(used) == 600 and abs(spectrum[0]) < 1e-6
    np.testing.assert_allclose(abs(used.real), abs(used.imag))


def test_drift_is_a_stationary_ar1_process():
    drift = Drift(np.random.default_rng(0), np.array([3.0]), np.array([0.25]), 0.9)
    path = np.concatenate([drift.advance(5) for _ in range(10_000)])[:, 0]
    assert path.mean() == pytest.approx(3, abs=0.03)
    assert path.var() == pytest.approx(0.25, rel=0.06)
    assert np.corrcoef(path[1:], path[:-1])[0, 1] == pytest.approx(0.9, abs=0.01)


def test_taps_fall_by_20_db_and_image_rejection_is_as_the_paper_says():
    impulses, responses = 1e-4 * np.array([1, 0, 0, 1j, 0, 0]), []
    for seed in range(1500):
        transceiver = Transceiver(np.random.default_rng(seed), TransceiverSettings(), 0.9)
        responses.append(1e4 * transceiver.transmit(impulses, drifting=False))
    real, imaginary = np.array(responses)[:, :3], np.array(responses)[:, 3:] / 1j
    direct, image = (real + imaginary) / 2, (real - imaginary) / 2
    np.testing.assert_allclose(10 * np.log10(np.mean(abs(direct) ** 2, 0)), [0, -20, -40], atol=0.4)
    rejection = 20 * np.log10(abs(direct[:, 0] / image[:, 0]))
    assert np.mean((rejection > 20) & (rejection < 40)) == pytest.approx(0.95, abs=0.025)


def test_noise_lies_40_db_below_the_static_signal():
    noisy = Synthetic().record(3, 5).training.rx
    clean = Synthetic(transceiver={"noise_db": -400.0}).record(3, 5).training.rx
    ratio = np.linalg.norm(clean) / np.linalg.norm(noisy - clean)
    assert 20 * np.log10(ratio) == pytest.approx(40, abs=0.15)


def test_a_longer_run_starts_with_the_shorter_one():
    np.testing.assert_allclose(
        scored(Synthetic(samples=70_000))[:, :900], scored(Synthetic(samples=900))
    )
    assert not np.allclose(scored(Synthetic(samples=900, seed=1)), scored(Synthetic(samples=900)))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"beta": 1.5}, "beta: 1.5 should be less than or equal to 1"),
        ({"beta": float("nan")}, "beta"),
        ({"samples": 0}, "samples"),
        ({"seed": -1}, "seed"),
        ({"transceiver": {"rise_db": 10}}, 'transceiver.rise_db: .*did you mean "rice_db"'),
        ({"transceiver": {"carriers": 1024}}, "transceiver.carriers: must be below fft_size"),
    ],
)
def test_bad_settings_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        Synthetic(**arguments)
