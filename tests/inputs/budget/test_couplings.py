"""The budget of several antennas."""

import numpy as np
import pytest

from benchmarks.radios import array, gaussian
from fdsic_hw import Capture, budget


def test_each_receiver_has_its_ceiling_and_each_pair_its_coupling():
    made = array(100, samples=20_000, coupling_db=-20)
    louder = made.rx + [0, 10 ** (-50 / 20)] * gaussian(np.random.default_rng(0), 20_000)[:, None]
    result = budget(Capture(made.tx * [1, 10], louder * [100, 1]))
    assert [each["ceiling_db"] for each in result.receivers] == pytest.approx([65, 50], abs=0.7)
    assert result.ceiling_db == result.receivers[1]["ceiling_db"]
    recorded = made.couplings_db + np.subtract.outer([40, 0], [0, 20])
    assert np.array(result.couplings_db) == pytest.approx(recorded - recorded.max(), abs=0.5)
    for tx, delay in enumerate(made.delays):
        strongest = max((p for p in result.paths if p["tx"] == tx), key=lambda p: p["level_db"])
        assert strongest["delay"] == pytest.approx(delay + 0.5, abs=0.7)
    assert not any("separate" in note for note in result.notes)


@pytest.mark.parametrize(("beams", "separate"), [(1, False), (3, True)])
def test_one_beam_cannot_separate_the_transmitters_but_several_do(beams, separate):
    made = array(101, (2, 1), 18_000, related_from=0, beam_samples=18_000 // beams)
    result = budget(made.capture())
    assert any("cannot separate tx 0 and 1" in note for note in result.notes) != separate
    assert 55 < result.ceiling_db < 65.5
    expected = pytest.approx(made.couplings_db[0], abs=0.5) if separate else [None, None]
    assert result.couplings_db[0] == expected and bool(result.paths) == separate


@pytest.mark.parametrize("late", [4, 50])
def test_a_beam_of_constant_envelope_keeps_its_images_at_any_delay(late):
    rng = np.random.default_rng(1)
    tx = np.exp(2j * np.pi * rng.random((4000, 1))) * [1, 1j]
    mixed = tx + [0.02, 0.03j] * tx.conj()
    rx = np.roll(mixed[:, 0], 5) + 0.7 * np.roll(mixed[:, 1], 5 + late) + gaussian(rng, 4000) / 1000
    result = budget(Capture(tx, rx))
    assert result.ceiling_db == pytest.approx(61.7, abs=1)
    assert any("cannot separate tx 0 and 1" in note for note in result.notes)
