"""Trouble in a capture's first or last samples. The thresholds were set on seeds 0 to 59."""

from collections import Counter
from itertools import product

import numpy as np
import pytest

from fdsic_hw import Capture
from support.captures import band_limited
from support.faults import clean, dropped, repeated, stepped

SEED, SAMPLES = 1000, 4000


def faults(tx, rx):
    recording = Capture(tx, rx).record(3, 5)
    assert recording.warnings == tuple(fault.text for fault in recording.faults)
    return recording.faults


@pytest.mark.parametrize(("kind", "left"), [("white", 3), ("ofdm", 9), ("nonlinear", 40)])
def test_a_slip_near_the_end(kind, left):
    tx, rx, _ = clean(kind, SEED, SAMPLES)
    (fault,) = faults(tx, repeated(rx, SAMPLES - left, 50)[:SAMPLES])
    assert fault[:3] == ("seam", "rx", pytest.approx(SAMPLES - left, abs=2))
    assert "near its end" in fault.text and f"from sample {fault.sample:,}" in fault.text


@pytest.mark.parametrize(("kind", "lead"), [("white", 9), ("ofdm", 30)])
def test_a_slip_near_the_start(kind, lead):
    tx, rx, delay = clean(kind, SEED, SAMPLES)
    (fault,) = faults(tx, np.r_[rx[500:][: delay + lead], rx[delay + lead :]])
    assert fault[:3] == ("seam", "rx", pytest.approx(delay + lead, abs=2))
    assert "near its start" in fault.text


@pytest.mark.parametrize("left", [9, 100])
def test_a_join_of_two_recordings_of_one_radio(left):
    """Only the samples that were in flight miss their echo. Cutting as advised mends it."""
    tx, rx, delay = clean("white", SEED, SAMPLES)
    tx, rx = (np.r_[signal, signal[1000:][:left]] for signal in (tx, rx))
    (fault,) = faults(tx, rx)
    assert (fault.sample, fault.size) == pytest.approx((SAMPLES, min(left, delay)), abs=2)
    assert not faults(tx[: fault.sample], rx[: fault.sample])


def test_a_gain_step_near_the_end_and_a_slip_elsewhere():
    tx, rx, _ = clean("white", SEED, SAMPLES)
    rx = dropped(stepped(rx, SAMPLES - 20, -6), 1500, 5)
    assert [fault.kind for fault in faults(tx, rx)] == ["dropped", "seam"]


@pytest.mark.parametrize("oversampling", [1, 2, 8])
@pytest.mark.parametrize("start", [0, 100], ids=["empty", "running"])
def test_a_delay_line_may_start_empty_or_full(oversampling, start):
    rng = np.random.default_rng([SEED, oversampling])
    tx, paths = band_limited(rng, SAMPLES, oversampling), np.sinc(np.arange(16) - 4.4)
    rx = np.convolve(tx, paths + 0.3j * np.roll(paths, 5))[:SAMPLES]
    assert not faults(tx[start:], (rx + 1e-3 * band_limited(rng, SAMPLES, 1))[start:])


def test_a_tall_peak_and_a_far_end_that_returns_are_no_seam():
    rng = np.random.default_rng(SEED)
    tx, far, noise = (band_limited(rng, SAMPLES, 2) for _ in range(3))
    speaks = np.arange(SAMPLES) % 995 < 300
    assert speaks[-1] and not faults(tx, tx + 0.3 * speaks * far + 0.003 * noise)
    tx[-12:] *= 5 / abs(tx[-12:]).max()
    assert not faults(tx, tx / (1 + abs(tx / 2) ** 4) ** 0.25 + 0.003 * noise)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["white", "ofdm", "nonlinear", "oversampled", "multipath"])
def test_slips_at_both_ends(kind):
    """Prints the counts in docs/evidence/recordings.md. One may be missed, but not misplaced."""
    tally = Counter()
    for seed, count in product(range(1000, 1010), (3, 9, 40, 300)):
        tx, rx, delay = clean(kind, seed, 10_000)
        first, last = delay + count, len(rx) - count
        for end, place, slipped in (
            ("start", first, np.r_[rx[50:][:first], rx[first:]]),
            ("end", last, repeated(rx, last, 50)[: len(rx)]),
        ):
            found = faults(tx, slipped)
            assert all(abs(fault.sample - place) <= 64 for fault in found)
            tally[end, count] += bool(found)
    print("SEAMS", kind, dict(tally))
    assert tally["start", 300] == tally["end", 300] == 10
