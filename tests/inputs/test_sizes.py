"""The ceiling and the sizes, on captures whose noise floor is known."""

import numpy as np
import pytest

from fdsic_hw import Capture, budget
from fdsic_hw.inputs.budget.allowance import allowances_of
from fdsic_hw.inputs.fit.sizes import Static
from support.captures import band_limited


def recorded(seed, echo, cubic=0.0, oversampling=1, samples=6000):
    rng = np.random.default_rng(seed)
    tx, noise = (band_limited(rng, samples, oversampling) for _ in range(2))
    rx = np.convolve(tx - cubic * tx * abs(tx) ** 2, echo)[:samples] + 0.01 * noise
    recording = Capture(tx, rx + 0.3, train=0.5).record(32, 9)
    tail = slice(-recording.samples, None)
    return recording, 20 * np.log10(np.linalg.norm(rx[tail]) / np.linalg.norm(0.01 * noise[tail]))


@pytest.mark.parametrize("oversampling", [1, 4])
def test_the_ceiling_is_the_noise_floor(oversampling):
    recording, floor = recorded(1, [1, 0.3j, *[0] * 20, 0.1], 0.05, oversampling)
    assert allowances_of(recording.excerpts)[0].ceiling_db == pytest.approx(floor, abs=0.2)


def test_the_ceiling_is_of_samples_that_were_not_fitted():
    tx, noise = (band_limited(np.random.default_rng(seed), 6000, 1) for seed in (1, 2))
    rx = np.convolve(tx, [1, 0.3j])[:6000] + 0.01 * noise
    assert budget(Capture(tx, rx, train=0.5)).ceiling_db > 40
    rx[3000:] *= np.exp(0.1j)
    assert budget(Capture(tx, rx, train=0.5)).ceiling_db == pytest.approx(20, abs=0.3)


@pytest.mark.parametrize(("oversampling", "fewer"), [(1, False), (4, True)])
def test_spaced_taps_follow_a_long_echo_only_if_tx_is_narrow(oversampling, fewer):
    recording, floor = recorded(4, [0.1, 0.2, 1, 0.3j, *[0] * 15, 0.1], oversampling=oversampling)
    static = Static(recording, 32)
    plain, spaced = (
        min((s.weights for s in static.shrinking(1, d) if s.expected_db > floor - 1), default=99)
        for d in (1, 2)
    )
    assert plain <= 20 and (spaced < 0.75 * plain if fewer else spaced == 99)


def test_the_sizes_find_the_taps_that_there_are():
    recording, floor = recorded(3, [0.2, 1, 0.3j, -0.1], 0.1)
    sizes = [size for size in Static(recording, 32).shrinking(2) if size.expected_db > floor - 0.5]
    assert [len(window) for window in sizes[-1].windows] == [4, 4]
    assert max(size.expected_db for size in sizes) < floor + 0.3
