"""The keys of `mbnn-chain`, and what an input decides of them."""

from functools import cache

import pytest

from benchmarks.radios import radio
from fdsic_hw import InputError, Synthetic, load_spec, run, write_rtl
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.spec import spec_toml

TWO = [[1, 8], [200, 203]]


def chain(taps=None, order=None, **settings):
    return load_spec(canceller="mbnn-chain", taps=taps, order=order, settings=settings)


@cache
def capture(*parts):
    return radio(200, parts, samples=12_000, wall=(300, -30)).capture()


def shape_for(parts, **given):
    return Trial.prepare(chain(**given), capture(*parts)).spec.shape


@pytest.mark.parametrize(
    "given",
    [{}, {"taps": 64, "order": 13}, {"clusters": TWO, "strongest": 4, "receiver": True, "lag": 40}],
    ids=str,
)
def test_toml_gives_it_back(tmp_path, given):
    (tmp_path / "spec.toml").write_text(spec_toml(chain(**given)))
    assert load_spec(tmp_path / "spec.toml") == chain(**given) != chain(fold=2)


def test_clusters_give_the_taps_and_the_mixer_its_lead():
    shape = chain(clusters=TWO).shape
    assert (shape.taps, shape.lead, shape.image_taps, shape.delays[8]) == (12, 1, 2, 200)


@pytest.mark.parametrize(
    ("strongest", "delays"),
    [(1, (1, 2, 3)), (5, (4, 5, 6)), (8, (6, 7, 8)), (200, (200, 201, 202))],
)
def test_the_sensed_taps_stay_within_their_cluster(strongest, delays):
    shape = chain(clusters=TWO, strongest=strongest).shape
    assert shape.delays[slice(*shape.sensed)] == delays


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"taps": 65}, "taps: .*64"),
        ({"order": 15}, "order: .*13"),
        ({"clusters": [0, 5]}, r'clusters: .* should be "auto", or a \[first, last\]'),
        ({"clusters": [[0, True]]}, 'clusters: .* should be "auto"'),
        (
            {"clusters": [[2 * c, 2 * c] for c in range(5)]},
            "clusters: has 5 clusters; the limit is 4",
        ),
        ({"clusters": [[0, 3], [1020, 1024]]}, r"clusters: \[1020, 1024\] is no cluster"),
        ({"clusters": [[0, 3], [4, 7]]}, r"clusters: \[4, 7\] should start after .* with a gap"),
        ({"clusters": [[0, 60], [100, 103]]}, "clusters: has 65 taps in all; the limit is 64"),
        ({"clusters": [[5, 9]]}, "clusters: starts at tap 5, .* delay tx by the rest"),
        ({"clusters": TWO, "image_taps": 1}, "clusters: starts at tap 1, .* it has 1 at most"),
        ({"clusters": TWO, "taps": 8}, "taps: 8, but the clusters hold 12"),
        (
            {"clusters": TWO, "strongest": 9},
            "strongest: 9 is in none of the clusters, 1-8, 200-203",
        ),
        ({"image_taps": 6}, "image_taps: 6 should be less than or equal to 5"),
        ({"lag": 23}, "lag: 23 is too short .* give 24 or more"),
        ({"lag": 13, "fold": 3, "receiver": True}, "lag: 13 is too short .* give 14 or more"),
        ({"streaming": False}, "streaming: mbnn-chain is always streaming"),
        ({"windows": [3, 3]}, "windows: .* has no such setting"),
        ({"learning.whitening": [0, 0, 1.5, 0.25]}, r"learning\.whitening: .* 1 - a \+ b > 0"),
    ],
)
def test_a_bad_setting_is_named(given, message):
    with pytest.raises(InputError, match=message):
        chain(**given)


def test_the_exponents_must_match_the_structure():
    with pytest.raises(InputError, match=r"learning\.exponents: has 2 values, .* needs 7"):
        run(chain(learning={"exponents": [1, 2]}), Synthetic(samples=10))


def test_a_capture_gives_it_the_radios_parts_and_no_other():
    plain, whole = shape_for(()), shape_for(("image", "paths", "receiver"))
    assert (plain.distant, plain.image_taps, plain.receiver) == (0, 1, False)
    assert whole.image_taps > 1 and whole.receiver and whole.strongest + 300 in whole.clusters[1]


def test_what_is_given_stays():
    shape = shape_for(("image", "paths", "receiver"), taps=9, order=3, receiver=False, image_taps=1)
    assert (shape.taps, shape.order, shape.receiver, shape.image_taps) == (9, 3, False, 1)


def test_a_given_lag_that_the_radios_receiver_outgrows_is_refused():
    with pytest.raises(InputError, match=r"lag: 24 is too short .* 32"):
        shape_for(("image", "paths", "receiver"), lag=24)


@pytest.mark.filterwarnings("ignore")
def test_an_export_is_the_core_that_its_capture_needs(tmp_path):
    write_rtl(chain(), tmp_path, capture("image", "paths", "receiver"))
    exported = load_spec(tmp_path / "fdsic_spec.toml")
    assert exported.shape == shape_for(("image", "paths", "receiver"))
    assert f"({exported.shape.clusters[1].start})" in (tmp_path / "fdsic_top.sv").read_text()


def test_on_the_synthetic_input_a_spec_is_one_core(tmp_path):
    write_rtl(chain(taps=8), tmp_path)
    moved = Synthetic(seed=3, samples=10, transceiver={"taps": 8, "main_tap": 6})
    assert load_spec(tmp_path / "fdsic_spec.toml").shape == run(chain(taps=8), moved).spec.shape
