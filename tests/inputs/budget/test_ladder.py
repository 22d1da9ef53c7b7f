"""The ceiling, the rungs and the paths, on radios whose parts are known."""

import numpy as np
import pytest

from benchmarks.radios import PARTS, gaussian, radio
from fdsic_hw import Capture, Synthetic, budget

OVERSAMPLINGS = (1.5, 2, 3, 4, 8)


def gains(found):
    heights = [step["db"] for step in found.steps]
    return dict(zip([step["name"] for step in found.steps], np.diff([0, *heights]), strict=True))


def errors(made, parts, found):
    """Each is a miss, which the tests bound."""
    paths = np.array([list(path.values()) for path in found.paths])
    wall = abs(paths[-1] - made.paths[-1]) * ("paths" in parts)
    return {
        "under the floor": made.floor_db - found.ceiling_db,
        "over the floor": found.ceiling_db - made.floor_db,
        "false credit": max([0, *(gains(found)[part] for part in PARTS if part not in parts)]),
        "a path's delay": max(min(abs(at - true) for true, _ in made.paths) for at, _ in paths),
        "the wall's delay": wall[0],
        "the wall's level": wall[1],
    }


BOUNDS = (1, 0.3, 0.3, 1, 1, 1)


@pytest.mark.parametrize(
    ("parts", "oversampling"),
    [((), 8), (("image",), 1.5), (("paths",), 4), (("memory",), 3), (("receiver",), 8), (PARTS, 2)],
)
def test_each_part_is_found_and_no_other(parts, oversampling):
    made = radio(500, parts, oversampling)
    found = budget(made.capture())
    missed = errors(made, parts, found)
    assert [key for key, most in zip(missed, BOUNDS, strict=True) if not missed[key] < most] == []
    needed = [s["name"] for s in found.steps[1:] if (s["without_db"] or 99) < found.ceiling_db - 1]
    assert needed == ["amplifier", *parts]
    assert found.steps[-1]["db"] == found.ceiling_db and not found.warnings


@pytest.mark.slow
def test_a_hundred_radios():
    """Every mix of parts but the memory, at every oversampling. Run it with -s for the figures."""
    found = []
    for seed in range(1000, 1100):
        parts = [part for bit, part in enumerate(("image", "paths", "receiver")) if seed >> bit & 1]
        made = radio(seed, parts, OVERSAMPLINGS[seed % 5], samples=100_000)
        found.append(errors(made, parts, budget(made.capture())))
    worst = {key: max(each[key] for each in found) for key in found[0]}
    print({key: round(float(value), 2) for key, value in worst.items()})
    assert [key for key, most in zip(worst, BOUNDS, strict=True) if not worst[key] < most] == []


@pytest.mark.parametrize("wall", [(1024, -50), (300, 6)], ids=["last and faint", "the strongest"])
def test_a_wall_at_the_limits(wall):
    made = radio(501, ["paths"], wall=wall)
    found = budget(made.capture())
    first, last = found.paths[0], found.paths[-1]
    assert (first["delay"], last["delay"]) == pytest.approx(
        [made.paths[i][0] for i in (0, -1)], abs=0.1
    )
    assert last["level_db"] - first["level_db"] == pytest.approx(wall[1], abs=0.5)
    assert found.ceiling_db > made.floor_db - 1


def test_orders_with_long_echoes_of_their_own():
    """The paper's transceiver, with more distortion than signal at its peaks."""
    strong = {"taps": 20, "order": 7, "tap_decay_db": 1, "noise_db": -60}
    found = budget(Synthetic(beta=1, seed=7, transceiver=strong))
    assert found.ceiling_db == pytest.approx(found.floor_db, abs=0.5)


def test_a_linear_radio_has_one_rung():
    rng = np.random.default_rng(0)
    tx = gaussian(rng, 8000)
    found = budget(Capture(tx, 0.5 * np.roll(tx, 3) + 0.001 * gaussian(rng, 8000)))
    assert [step["found"] for step in found.steps] == ["1 tap", *[None] * 5]
    assert found.paths == [{"delay": pytest.approx(3, abs=0.01), "level_db": 0}] and not found.notes


def test_unrelated_signals_allow_nothing():
    found = budget(Capture(*(gaussian(np.random.default_rng(seed), 8000) for seed in (1, 2))))
    assert (
        abs(found.ceiling_db) < 0.1
        and found.floor_db is None
        and found.paths == []
        and "hardly follows" in found.warnings[0]
    )


def test_a_sweep_whose_end_was_not_fitted_is_said_to_be_unlike():
    tx = np.exp(0.5j * np.pi * np.arange(6000) ** 2 / 6000)
    found = budget(Capture(tx, tx + 0.01 * gaussian(np.random.default_rng(0), 6000)))
    assert found.ceiling_db < 30 and "The scored ones are unlike those" in found.notes[-1]


def test_no_noise_and_hardly_any_samples(tmp_path):
    tx = gaussian(np.random.default_rng(0), 6000)
    found = budget(Capture(tx, tx + 0.3 * np.roll(tx, 1)))
    assert (found.ceiling_db, found.floor_db, found.left) == (120, None, [])
    least = Synthetic(samples=1, transceiver={"static_samples": 100, "taps": 32, "main_tap": 31})
    assert "too few to fit" in " ".join(budget(least, out=tmp_path).notes)


def test_the_scale_changes_nothing():
    made = radio(502, samples=8000)
    found = [budget(Capture(made.tx * by, made.rx / by)).ceiling_db for by in (1, 3e-150)]
    assert found[0] == pytest.approx(found[1], abs=1e-3)


def test_a_pause_and_an_earlier_slip_do_not_spoil_the_fit():
    made = radio(503, samples=60_000)
    tx, rx = made.tx.copy(), made.rx.copy()
    rx[:8000] = np.roll(rx, 50)[:8000]
    assert budget(Capture(tx, rx)).ceiling_db > made.floor_db - 1
    rng = np.random.default_rng(0)
    tx = gaussian(rng, 60_000) * (abs(np.arange(60_000) - 40_000) > 14_000)
    assert budget(Capture(tx, tx + 0.01 * gaussian(rng, 60_000))).ceiling_db > 39.5


N = np.arange(8000)


@pytest.mark.parametrize(
    ("tx", "said"),
    [
        (np.exp(0.3j * N), "The paths cannot be known"),
        (np.exp(0.3j * N) + np.exp(0.5j * N), "The paths cannot be known"),
        (np.exp(2j * np.pi * np.random.default_rng(0).random(8000)), "curve cannot be known"),
        (np.resize(gaussian(np.random.default_rng(0), 500), 8000), "repeats every 500 samples"),
        (gaussian(np.random.default_rng(0), 300), "too few to fit every part"),
        (gaussian(np.random.default_rng(0), 3000), "too short to show paths over 675 samples late"),
    ],
    ids=["tone", "two tones", "constant envelope", "loop", "300 samples", "3000 samples"],
)
def test_what_cannot_be_known_is_said(tx, said):
    rx = 0.5 * tx + 0.1 * np.roll(tx, 2) + 0.005 * gaussian(np.random.default_rng(1), len(tx))
    found = budget(Capture(tx, rx))
    assert any(said in note for note in found.notes), found.notes
    assert 37 < found.ceiling_db < 46 and all(path["delay"] < 3 for path in found.paths)
    assert bool(found.paths) != ("paths cannot" in said)


def test_a_wall_under_a_looped_tx_is_listed_once():
    rng = np.random.default_rng(0)
    tx = np.resize(gaussian(rng, 400), 12_000)
    found = budget(Capture(tx, tx + 0.05 * np.roll(tx, 150) + 0.001 * gaussian(rng, 12_000)))
    assert [round(path["delay"]) for path in found.paths] == [0, 150]


@pytest.mark.parametrize(
    ("name", "least", "floor"), [("fdTestbedData20MHz10dBm", 44.9, 48.0), ("fd80MSps", 39, 42.1)]
)
def test_the_measured_captures(testbed, name, least, floor):
    found = budget(Capture.read(testbed.with_stem(name)))
    assert least < found.ceiling_db < found.floor_db == pytest.approx(floor, abs=0.3)
    assert found.to_dict()["floor_from"].endswith(":noiseSamples")
    assert found.to_dict()["sample_rate"] == {"fd80MSps": 80e6}.get(name)
    assert [round(path["delay"]) for path in found.paths] == [11]


def test_an_amplifier_alone_is_not_credited_with_a_receiver(opendpd):
    """Its memory and a receiver's compression can each stand in for the other."""
    found = gains(budget(Capture.read(*opendpd)))
    assert found["receiver"] < 0.3 < found["memory"]
