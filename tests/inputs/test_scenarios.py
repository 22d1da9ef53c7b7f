"""Each scenario does to the signals what its page says."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from fdsic_hw import Capture, InputError, Scenario, Synthetic
from fdsic_hw.inputs.scenarios import replay
from fdsic_hw.inputs.scenarios.catalogue import CONDITIONS
from fdsic_hw.inputs.scenarios.radio import Radio
from fdsic_hw.inputs.scenarios.stage import Stage, needs_replay
from fdsic_hw.inputs.synthetic import source as synthetic
from support.captures import band_limited

DC = 0.3 - 0.2j


def channel(tx):
    return np.convolve(tx - 0.02 * tx * abs(tx) ** 2, [0.3j, 0.8, -0.1])[: len(tx)]


@cache
def capture(**options):
    rng = np.random.default_rng(0)
    tx = band_limited(rng, 20_000, 2)
    return Capture(tx, channel(tx) + DC + 0.003 * band_limited(rng, 20_000, 1), **options)


def stage(source, name="steady", **added):
    scenario = Scenario(name, **added)
    recording = source.record(3, 5, replayed=needs_replay(scenario))
    return Stage(Radio(source, recording, 3), scenario)


def signals(staged):
    """tx, rx without DC, the far end, and all that is foreign."""
    blocks = [np.broadcast_arrays(*scene[:4]) for scene in staged.scenes()]
    tx, rx, far, foreign = np.hstack(blocks)
    return tx, rx - staged.radio.recording.alignment.dc, far, foreign


def db(signal, against):
    return 10 * np.log10(np.mean(abs(signal) ** 2) / np.mean(abs(against) ** 2))


both_inputs = pytest.mark.parametrize("source", [Synthetic(seed=3), capture()], ids=["made", "lab"])


@both_inputs
@pytest.mark.parametrize("kind", ["ofdm", "white"])
def test_a_far_end_is_added_at_its_power_and_nothing_else_changes(source, kind):
    tx, rx, _, _ = signals(stage(source))
    same_tx, louder, far, _ = signals(stage(source, far_end=-13, far_end_kind=kind))
    assert (same_tx == tx).all()
    np.testing.assert_allclose(louder - rx, far, atol=1e-14)
    assert db(far, rx) == pytest.approx(-13, abs=0.5)
    outside = abs(np.fft.fftfreq(len(far))) > 0.33
    assert (db(np.fft.fft(far)[outside], np.fft.fft(far)) < -20) == (kind == "ofdm")
    assert abs(np.vdot(far, tx)) < 0.1 * np.linalg.norm(far) * np.linalg.norm(tx)


@both_inputs
def test_the_timeline(source):
    calm_tx, calm, _, _ = signals(stage(source, "burst").undisturbed())
    far = signals(stage(source, "far-end-on-off"))[2]
    assert np.flatnonzero(np.diff(abs(far) > 1e-12, prepend=False))[[0, -1]].tolist() == [
        1000,
        8000,
    ]
    assert not far[3000:6000].any() and db(far[6000:8000], calm) == pytest.approx(-10, abs=0.5)

    _, rx, far, burst = signals(stage(source, "burst"))
    assert np.flatnonzero(burst).tolist() == list(range(1000, 1200)) and not far.any()
    assert db((rx - calm)[1000:1200], calm) == pytest.approx(10, abs=1)

    tx, rx, _, _ = signals(stage(source, "silence"))
    assert not tx[1032:3000].any() and (tx[3032:] == calm_tx[3032:]).all()
    assert -55 < db(rx[1100:2900], calm) < -35  # the noise stays

    change = signals(stage(source, "channel-jump"))[1] - calm
    assert not change[:1000].any() and db(change[1000:], calm) == pytest.approx(-12, abs=1)

    change = signals(stage(source, "fast-drift"))[1] - calm
    assert db(change[:20], calm) < -25 < -20 < db(change[3000:], calm) < -10


@both_inputs
def test_a_step_in_gain_takes_all_that_is_received(source):
    staged = stage(source, "gain-step", far_end=-10)
    (tx, *after), (same_tx, *before) = signals(staged), signals(staged.undisturbed())
    gain = np.where(np.arange(10_000) < 1000, 1, 10 ** (-1 / 20) * np.exp(1j * np.radians(11)))
    assert (tx == same_tx).all()
    np.testing.assert_allclose(after, gain * np.array(before), atol=1e-12)


@both_inputs
@pytest.mark.parametrize(("start", "first"), [("fitted", 1032), ("cold", 0)])
def test_a_tone_is_in_the_band_and_lasts_to_the_middle(source, start, first):
    staged = replace(stage(source, "tone", start=start), length=30_000)
    tx, calm_tx = signals(staged)[0], signals(staged.undisturbed())[0]
    tone = tx[first:15_000]
    turn = tone[1:] / tone[:-1]
    assert np.ptp(np.angle(turn)) < 1e-9 and 0.05 < np.angle(turn[0]) / (2 * np.pi) < 0.2
    assert db(tone, calm_tx) == pytest.approx(0, abs=0.2)
    assert (tx[15_032:] == calm_tx[15_032:]).all()


@both_inputs
def test_the_leak_and_the_far_end_are_alone_in_the_gaps(source):
    staged = stage(source, "gaps")
    (tx, rx, far, foreign), (calm_tx, calm, _, _) = signals(staged), signals(staged.undisturbed())
    gaps = np.r_[1032:3000, 6032:8000]
    assert not np.delete(far, gaps).any() and (far == foreign).all()
    assert db(far[gaps], calm) == pytest.approx(-10, abs=0.5)
    np.testing.assert_allclose(np.r_[tx[gaps], (tx - calm_tx)[3032:6000]], tx[2000], atol=1e-12)
    assert db(tx[gaps], calm_tx) == pytest.approx(-20, abs=0.2)
    assert db((rx - far)[gaps], calm) == pytest.approx(-20, abs=2)  # the leak has its echo


@both_inputs
def test_a_shared_preamble_all_but_cancels_the_echo_in_every_third_frame(source):
    staged = replace(stage(source, "shared-preamble"), length=17_000)
    tx, rx, far, _ = signals(staged)
    frames = np.arange(1040, 1500) + 5000 * np.arange(4)[:, None]
    assert (tx[frames] == tx[frames[0]]).all() and db(far, rx - far) == pytest.approx(0, abs=0.7)
    levels = [db(rx[frame], far[frame]) for frame in frames]
    assert max(levels[0], levels[3]) < -9 and min(levels[1:3]) > 3
    assert (far[1532:6000] == signals(staged.undisturbed())[2][1532:6000]).all()


@pytest.mark.parametrize(("name", "gain_db"), [("power-up", 3), ("power-down", -10)])
def test_a_replay_gives_what_the_radio_would_have_received(name, gain_db):
    """Past the end of the capture, across the joint, and at a power that was never recorded."""
    staged = stage(capture(), name)
    tx, rx, _, _ = signals(staged)
    assert len(tx) == 10_000 and abs(tx).max() < 4
    assert db(tx, staged.radio.recording.training.tx) == pytest.approx(gain_db, abs=0.3)
    inside = np.convolve(abs(tx) > abs(staged.radio.recording.training.tx).max(), [1] * 3)[:-2] == 0
    assert db((rx - channel(tx))[inside][3:], 0.003) == pytest.approx(0, abs=1)
    assert "repeats from its start for 8,000 more" in staged.made and "static model" in staged.made


def test_a_replay_is_the_recording_where_nothing_happens():
    recorded, replayed = (signals(stage(capture(), name))[1] for name in ("steady", "silence"))
    np.testing.assert_allclose(replayed[:990], recorded[:990], atol=1e-12)
    assert stage(capture()).made is stage(capture(), far_end=-20).made is None


def test_a_search_never_reads_the_scored_part():
    honest = stage(capture(), "channel-jump")
    recording = honest.radio.recording
    [scored] = recording.scored()
    other = replace(recording, scored=scored._replace(rx=5 * scored.rx).blocks)
    radios = honest.radio, Radio(None, other, 3)
    first, second = (signals(replace(honest, radio=radio, first=-500))[1] for radio in radios)
    assert (first == second).all()


@pytest.mark.parametrize("name", CONDITIONS)
def test_the_signal_does_not_depend_on_the_blocks(name, monkeypatch):
    sources = (
        Synthetic(samples=3000),
        capture(samples=1500 if name in ("steady", "far-end", "cold-start") else 3000),
    )
    whole = [signals(stage(source, name)) for source in sources]
    monkeypatch.setattr(synthetic, "BLOCK_SAMPLES", 701)
    for module in ("fdsic_hw.inputs.recording", replay.__name__):
        monkeypatch.setattr(f"{module}.BLOCK_SAMPLES", 701)
    for source, expected in zip(sources, whole, strict=True):
        np.testing.assert_allclose(signals(stage(source, name)), expected, atol=1e-11)


@both_inputs
def test_the_seed_draws_what_a_scenario_adds(source):
    for name in ("far-end", "channel-jump", "burst"):
        first, again, other = (signals(stage(source, name, seed=s))[1] for s in (1, 1, 2))
        assert (first == again).all() and (first != other).any()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"name": "brust"}, 'scenario: "brust" is unknown; did you mean "burst"'),
        ({"start": "warm"}, 'start: "warm" is unknown; choose from fitted, cold'),
        ({"far_end": float("nan")}, "far-end: nan should be from -200 to 40 dB"),
        ({"far_end": "loud"}, "far-end: 'loud' should be"),
        ({"far_end_kind": "pink"}, "far-end-kind"),
        ({"seed": -1}, "seed: -1 should be"),
    ],
)
def test_bad_scenarios(arguments, message):
    with pytest.raises(InputError, match=message):
        Scenario(**arguments)
