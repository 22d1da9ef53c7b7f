"""Each fault draws its own diagnosis and no other. The thresholds were set on seeds 0 to 59."""

from collections import Counter

import numpy as np
import pytest

from fdsic_hw import Capture, InputError
from support.captures import band_limited
from support.cli import fdsic, fdsic_json
from support.faults import KINDS, clean, clocked, dropped, repeated, stepped, turned
from support.subsets import first_quick

SEED = 1000
STEADY_KINDS = ("white", "ofdm", "multipath", "nonlinear", "oversampled")
SLIPS = {"dropped": dropped, "repeated": repeated}


def record(tx, rx, **options):
    return Capture(tx, rx, **options).record(3, 5)


def only_fault(tx, rx, **options):
    recording = record(tx, rx, **options)
    assert len(recording.faults) == 1 and recording.warnings == (recording.faults[0].text,)
    return recording.faults[0]


def each_kind(*cases):
    """Every case on every kind. The quick tests give each case one kind."""
    return [
        pytest.param(kind, *case, marks=[pytest.mark.slow] * (i != place % len(STEADY_KINDS)))
        for place, case in enumerate(cases)
        for i, kind in enumerate(STEADY_KINDS)
    ]


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "fading"])
@pytest.mark.parametrize("seeds", first_quick(1, [range(1000, 1002), range(1002, 1100)]))
def test_clean_recordings_draw_nothing(kind, seeds):
    found = {seed: record(*clean(kind, seed)[:2]) for seed in seeds}
    assert {seed: r.warnings + r.notes for seed, r in found.items() if r.warnings + r.notes} == {}


@pytest.mark.parametrize("taps", [3, 13])
def test_measured_recordings_draw_nothing(testbed, opendpd, taps):
    for files in ([testbed], opendpd):
        assert not Capture.read(*files).record(taps, 5).warnings


def test_tones_and_sweeps_through_a_fixed_channel_are_no_fault():
    n, noise = np.arange(8000), 0.003 * band_limited(np.random.default_rng(0), 8000, 1)
    tone = np.exp(2j * np.pi * 0.0137 * n)
    sweeps = [
        np.exp(0.8j * np.pi * (n % size - size / 2) ** 2 / size) for size in (8000, 2000, 500)
    ]
    for tx in (tone, tone + tone**8, *sweeps):
        assert not record(tx, np.convolve(tx, [0, 0.8, 0.2j, -0.1])[:8000] + noise).faults


@pytest.mark.parametrize("signal", ["tx", "rx"])
@pytest.mark.parametrize("slip", SLIPS)
@pytest.mark.parametrize(
    ("kind", "place", "count"),
    each_kind((700, 1), (3000, 2), (5000, 50), (6900, 7), (4000, 1500)),
)
def test_a_slip(kind, place, count, slip, signal):
    pair = dict(zip(("tx", "rx"), clean(kind, SEED, 8000), strict=False))
    pair[signal] = SLIPS[slip](pair[signal], place, count)
    fault = only_fault(**pair)
    assert (fault.kind, fault.signal, fault.size) == (slip, signal, count)
    # Within the channel's length, an echo belongs to both sides.
    assert fault.sample == pytest.approx(place, abs=0 if slip == "repeated" else 12)
    assert f" {count:,} sample" in fault.text and f"near sample {fault.sample:,}" in fault.text


def test_a_repeat_whose_size_a_far_end_blurs_is_named_by_its_copy():
    """The delay steps by 299.48 samples."""
    tx, rx, _ = clean("far-end", 1002, 10_000)
    assert only_fault(tx, repeated(rx, 7619, 300))[:4] == ("repeated", "rx", 7619, 300)


@pytest.mark.parametrize("slip", SLIPS)
def test_a_slip_in_the_last_block_is_named_as_itself_or_as_a_seam(slip):
    tx, rx, delay = clean("oversampled", SEED, 8000)
    fault = only_fault(SLIPS[slip](tx, 7500, 7), rx)
    if fault.kind == "seam":
        assert fault.sample == pytest.approx(7500 + delay, abs=32)
    else:
        assert (fault.kind, fault.signal, fault.size) == (slip, "tx", 7)


@pytest.mark.parametrize(("kind", "place", "count"), each_kind((900, 8), (6000, 700)))
def test_zeros_in_place_of_samples(kind, place, count):
    tx, rx, _ = clean(kind, SEED, 8000)
    put_in = np.insert(rx, place, np.zeros(count))
    rx[place : place + count] = 0
    assert only_fault(tx, rx)[:4] == ("dropped", "rx", place, count)
    assert only_fault(tx, put_in)[:4] == ("repeated", "rx", place, count)


def test_a_cyclic_prefix_does_not_stand_in_for_what_tx_dropped():
    tx, rx, _ = clean("ofdm", SEED, 10_000)
    fault = only_fault(dropped(tx, 3294, 300), rx)
    assert (fault.size, fault.sample) == (300, pytest.approx(3294, abs=12))


def test_equal_samples_of_a_signal_with_few_levels_are_no_repeat():
    rng = np.random.default_rng(0)
    tx = 1j ** rng.integers(4, size=4000)
    rx = tx + 0.1 * np.roll(tx, 1) + 0.003 * band_limited(rng, 4000, 1)
    assert only_fault(tx, dropped(rx, 2000, 1))[:2] == ("dropped", "rx")


def test_a_slip_while_tx_is_silent_is_placed_in_that_pause():
    tx, rx, _ = clean("white", SEED, 8000)
    noise = 1e-3 * rx.std() * band_limited(np.random.default_rng(0), 8000, 1)
    tx[3000:4000] = 0
    fault = only_fault(tx, dropped(tx * (rx.std() / tx.std()) + noise, 3500, 5))
    assert fault.size == 5 and 3000 <= fault.sample <= 4000 and "pause of tx" in fault.text


def test_many_slips_are_all_listed_and_a_few_are_named():
    tx, rx, _ = clean("ofdm", SEED, 20_000)
    for place in range(18_000, 0, -2000):
        rx = dropped(rx, place, 4)
    recording = record(tx, rx)
    assert [fault.size for fault in recording.faults] == [4] * 9
    assert len(recording.warnings) == 3 and "6 more like it" in recording.warnings[-1]


@pytest.mark.parametrize(
    ("kind", "offset"), each_kind((1e-5,), (-1e-4,), (2e-3,), (-0.05,), (0.31,))
)
def test_a_carrier_offset(kind, offset):
    tx, rx, _ = clean(kind, SEED, 8000)
    fault = only_fault(tx, turned(rx, offset))
    assert fault.kind == "carrier-offset" and fault.size == pytest.approx(offset, rel=0.02)


@pytest.mark.parametrize(("kind", "ppm"), each_kind((40,), (-100,), (300,), (-1000,), (2000,)))
def test_a_drifting_clock(kind, ppm):
    tx, rx, _ = clean(kind, SEED, 8000)
    fault = only_fault(tx, clocked(rx, ppm))
    assert fault.kind == "clock-drift" and fault.size == pytest.approx(ppm, rel=0.05)
    assert ("faster" if ppm > 0 else "slower") in fault.text


@pytest.mark.parametrize(
    ("kind", "place", "db", "degrees"),
    each_kind((800, 1, 0), (2500, -3, 20), (4000, 0, 90), (6000, 12, 0), (7200, -20, 0)),
)
def test_a_gain_step(kind, place, db, degrees):
    tx, rx, _ = clean(kind, SEED, 8000)
    fault = only_fault(tx, stepped(rx, place, db, degrees))
    assert fault.kind == "gain-step" and fault.size == pytest.approx(db, abs=0.3)
    assert fault.sample == pytest.approx(place, abs=12)


@pytest.mark.parametrize(("place", "side"), [(2000, "before"), (5000, "after"), (7000, "after")])
def test_an_rx_that_stops_following(place, side):
    tx, rx, _ = clean("ofdm", SEED, 8000)
    cut = slice(place) if side == "before" else slice(place, None)
    rx[cut] = rx.mean() + 0.01 * rx.std() * band_limited(np.random.default_rng(0), 8000, 1)[cut]
    fault = only_fault(tx, rx)
    assert fault.kind == "lost" and side in fault.text
    assert fault.sample == pytest.approx(place, abs=128)  # a block


@pytest.mark.parametrize(("gain", "delay"), [(1, 0), (0.3j, 0), (1e6, 17), (1, -2500)])
def test_a_copy_of_tx(gain, delay):
    tx = clean("ofdm", SEED, 4000).tx
    fault = only_fault(tx, (gain * np.roll(tx, delay))[: 4000 + min(delay, 0)])
    assert fault.kind == "same" and "rx equals tx" in fault.text
    assert (f"delay of {delay:,}" in fault.text) == (delay != 0)


def test_a_copy_in_16_bits_is_one_and_a_quiet_radio_is_none():
    tx, noise = (band_limited(np.random.default_rng(seed), 4000, 1) for seed in (0, 1))
    assert only_fault(tx, np.round(4096 * tx)).kind == "same"
    assert not record(tx, tx + 10 ** (-70 / 20) * noise).warnings


@pytest.mark.parametrize("shared", [60, 120, 210])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_delay_that_leaves_too_little_is_named(shared, sign):
    rng = np.random.default_rng(shared)
    signal, delay = band_limited(rng, 8000, 1), 4000 - shared
    tx, rx = (signal[delay:][:4000], signal[:4000])[::sign]
    with pytest.raises(InputError, match=f"delay of {sign * delay:,} .* share only {shared};"):
        record(tx, rx + 0.01 * band_limited(rng, 4000, 1))


def test_four_faults_at_once():
    tx, rx, _ = clean("ofdm", SEED, 20_000)
    rx = stepped(dropped(turned(clocked(rx, 100), 2e-3), 5000, 20), 12_000, -2)
    assert [(fault.kind, fault.size) for fault in record(tx, rx).faults] == [
        ("carrier-offset", pytest.approx(2e-3, rel=0.02)),
        ("clock-drift", pytest.approx(100, rel=0.05)),
        ("dropped", 20),
        ("gain-step", pytest.approx(-2, abs=0.3)),
    ]


@pytest.mark.parametrize("samples", first_quick(1, [250_000, 3_000_000]))
def test_faults_between_the_blocks_of_a_long_recording(samples):
    tx, rx, _ = clean("ofdm", SEED, samples)
    places = samples * 2 // 7, samples * 5 // 7
    rx = stepped(dropped(turned(rx, 1e-6), places[0], 3), places[1], 1)
    offset, slip, step = record(tx, rx).faults
    assert (offset.size, slip.size) == (pytest.approx(1e-6, rel=0.02), 3)
    assert step.size == pytest.approx(1, abs=0.3)
    assert (slip.sample, step.sample) == pytest.approx(places, abs=12)


def test_a_place_counts_from_the_start_of_the_file_after_a_correction():
    tx, rx, _ = clean("oversampled", SEED, 8000)
    fault = only_fault(tx, dropped(rx, 5000, 200), fractional_delay=0.3)
    assert fault.sample == pytest.approx(5000, abs=12)
    assert f"near sample {fault.sample:,}" in fault.text


def test_the_command_line_gives_a_fault_in_words_and_in_numbers(tmp_path):
    tx, rx, _ = clean("white", SEED, 4000)
    np.savez(tmp_path / "lab.npz", tx=tx, rx=repeated(rx, 2500, 50))
    arguments = ("run", "--canceller", "linear-lms", "--capture", tmp_path / "lab.npz")
    assert "lab.npz:rx repeats 50 samples near sample 2,500" in fdsic(*arguments).stdout
    data = fdsic_json(*arguments)
    assert data["faults"] == [{"kind": "repeated", "signal": "rx", "sample": 2500, "size": 50}]
    assert len(data["warnings"]) == 1 and data["advice"] == []


def spoilt(rng, tx, rx):
    """Each fault at a random place and size: the signals, and what should be said of them."""
    place, count = int(len(tx) * rng.uniform(0.15, 0.85)), int(rng.choice([1, 2, 7, 50, 300]))
    sign = rng.choice([-1, 1])
    for name, slip in SLIPS.items():
        yield slip(tx, place, count), rx, (name, "tx", place, count)
        yield tx, slip(rx, place, count), (name, "rx", place, count)
    offset, db = sign * 10 ** rng.uniform(-4, -1), sign * rng.choice([1, 3, 10])
    ppm = sign * rng.choice([1, 3, 10]) / len(tx) * 1e6
    yield tx, turned(rx, offset), ("carrier-offset", "rx", None, offset)
    yield tx, clocked(rx, ppm), ("clock-drift", "rx", None, ppm)
    yield tx, stepped(rx, place, db), ("gain-step", "rx", place, db)


@pytest.mark.slow
@pytest.mark.parametrize("kind", [*STEADY_KINDS, "noisy", "drifting", "far-end"])
def test_random_faults(kind):
    """Prints the counts in docs/evidence/recordings.md. Noise may hide a fault, not rename it."""
    tally = Counter()
    for seed in range(1000, 1010):
        rng = np.random.default_rng([seed, KINDS.index(kind)])
        for tx, rx, (name, signal, place, size) in spoilt(rng, *clean(kind, seed, 10_000)[:2]):
            faults = record(tx, rx).faults
            if not faults:
                tally[name, "missed"] += 1
            elif [fault[:2] for fault in faults] != [(name, signal)]:
                tally[name, "wrong"] += 1
            else:
                near = place is None or abs(faults[0].sample - place) <= 32
                sized = faults[0].size == pytest.approx(size, rel=0 if name in SLIPS else 0.1)
                tally[name, "right" if near and sized else "rough"] += 1
    print("FAULTS", kind, sorted(tally.items()))
    assert not [key for key in tally if key[1] == "wrong"]
    assert kind not in STEADY_KINDS or {outcome for _, outcome in tally} == {"right"}
