"""A capture from a file is held once. benchmarks/capture_memory.py measures a whole process."""

import tracemalloc

import numpy as np
import pytest

from fdsic_hw import Capture, load_spec, run
from fdsic_hw.models.golden.tuning import train
from support.subsets import first_quick


def saved(folder, samples):
    tx, noise = np.random.default_rng(0).normal(size=(2, 2 * samples)).view(complex) / 8
    rx = 0.01 + 3 * np.convolve(tx, [0, 0.8, 0.02j])[:samples] + noise / 100
    np.savez(folder / f"{samples}.npz", tx=tx, rx=rx)
    return folder / f"{samples}.npz", tx, rx


def peak_bytes(job):
    tracemalloc.start()
    try:
        job()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("canceller", first_quick(1, ["linear-lms", "mbnn-pnlms", "mbnn-ftrl"]))
def test_a_run_takes_little_more_than_the_samples(tmp_path, monkeypatch, canceller):
    # The search grows up to this limit, which a capture of this test would not reach.
    monkeypatch.setattr("fdsic_hw.inputs.alignment.delay.SEARCH_SAMPLES", 1 << 16)
    settings = {"learning.epochs": 1} if canceller == "mbnn-ftrl" else {}
    spec = load_spec(canceller=canceller, taps=1, order=3, settings=settings)

    def peak(length):
        path = saved(tmp_path, length)[0]
        return peak_bytes(lambda: run(spec, Capture.read(path, samples=100)))

    peak(1000)  # compiles
    assert 32 * 0.99 < (peak(1_000_000) - peak(500_000)) / 500_000 < 36


def test_scaling_in_place_spoils_no_earlier_recording_and_no_array_of_the_users(tmp_path):
    path, tx, rx = saved(tmp_path, 4000)
    tx[3590] = rx[3591] = 5  # lowers the scale at 3 taps; at 32 it lies beyond what is seen
    np.savez(path, tx=tx, rx=rx)
    given, read = np.array([tx, rx]), Capture.read(path)
    found = [read.record(taps, 5) for taps in (3, 32, 3)]
    assert found[0].alignment.tx_shifts[0] != found[1].alignment.tx_shifts[0]
    for recording, taps in zip(found, (3, 32, 3), strict=True):
        expected = Capture(tx, rx).record(taps, 5)
        assert recording.alignment == expected.alignment
        assert recording.origin["sha256"] == expected.origin["sha256"]
        np.testing.assert_array_equal(recording.training, expected.training)
    np.testing.assert_array_equal([tx, rx], given)


def test_a_fit_in_blocks_is_the_fit_of_the_whole(tmp_path, monkeypatch):
    spec = load_spec(canceller="mbnn-ftrl", settings={"learning": {"epochs": 2, "rate": 0.03}})
    recording = Capture(*saved(tmp_path, 3000)[1:]).record(3, 5)
    whole = train(spec, recording)
    monkeypatch.setattr("fdsic_hw.inputs.fit.training.BLOCK_SAMPLES", 700)
    np.testing.assert_array_equal(train(spec, recording).weight, whole.weight)
