"""`mbnn-live`'s core at its layouts. The shared tests cover its arithmetic."""

import pytest

from benchmarks.live import COLD
from fdsic_hw import Capture, Synthetic, load_spec, synthesize, write_vectors
from fdsic_hw.hardware.simulation.simulate import PLAIN, replay
from fdsic_hw.hardware.synth import yosys
from fdsic_hw.verification.vectors.read import read_set
from support.subsets import first_quick

TESTBED_WINDOWS = [[3, 7], [4, 6]]


def live(taps, order=5, **settings):
    return load_spec(canceller="mbnn-live", taps=taps, order=order, settings=settings)


def assert_replays(folder, **how):
    vectors = read_set(folder)
    result = replay(vectors, **how)
    assert result.passed and result.compared == vectors.samples, result.messages
    return result


LAGS_AND_FOLDS = [(4, 1), (15, 1), (5, 3), *((lag, 1) for lag in range(5, 15)), (32, 2), (4, 16)]


@pytest.mark.parametrize("layout", first_quick(3, LAGS_AND_FOLDS), ids=str)
def test_every_set_of_cuts_gives_the_models_bits(tmp_path, layout):
    lag, fold = layout
    spec = live(3, windows=[[1, 2], [1, 1]], lag=lag, fold=fold)
    write_vectors(spec, tmp_path, Synthetic(beta=0.99, samples=80))
    result = assert_replays(tmp_path, bench=PLAIN)
    cuts = (lag - 1) * fold - 3
    in_filter = sum(cuts >= place for place in (1, 2, 4, 6, 7, 9, 11))
    assert result.latency == 15 + fold + in_filter


# Taps, spacing, and the windows: on a linear tap, between two, and beyond the last.
SPACED = [
    (6, 2, [[1, 3], [1, 1]]),
    (6, 4, [[5, 5]]),
    (7, 3, [[3, 3]]),
    (5, 2, []),
    (2, 4, [[0, 1]]),
]


@pytest.mark.parametrize("layout", first_quick(2, SPACED), ids=str)
def test_spaced_taps_give_the_models_bits(tmp_path, layout):
    taps, spacing, windows = layout
    spec = live(taps, 2 * len(windows) + 1, windows=windows, spacing=spacing, lag=4, fold=2)
    write_vectors(spec, tmp_path, Synthetic(samples=60), stimulus="random")
    assert_replays(tmp_path, bench=PLAIN)


def test_a_fold_is_the_clocks_a_sample_and_changes_no_bit(tmp_path):
    for fold in (1, 3):
        write_vectors(live(2, fold=fold), tmp_path / str(fold), Synthetic(samples=50))
    plain, folded = ({f.name: f.read_bytes() for f in (tmp_path / n).glob("*.hex")} for n in "13")
    assert plain == folded != {}
    assert yosys.sustained_clocks(tmp_path, live(1, order=1, fold=3)) == 3


@pytest.mark.slow
@pytest.mark.parametrize("fold", [1, 2])
def test_the_testbed_from_cold_in_every_bit(tmp_path, testbed, fold):
    write_vectors(live(13, fold=fold), tmp_path, Capture.read(testbed), scenario=COLD)
    assert read_set(tmp_path).spec.layout.windows == tuple(map(tuple, TESTBED_WINDOWS))
    assert assert_replays(tmp_path, simulator="verilator").compared > 20_000


@pytest.mark.slow
@pytest.mark.parametrize(("device", "fold", "msps"), [("ecp5-85f", 1, 40), ("ecp5-45f", 2, 20)])
def test_the_testbeds_core_reaches_its_rate(tmp_path, device, fold, msps):
    spec = live(13, windows=TESTBED_WINDOWS, fold=fold)
    assert synthesize(spec, tmp_path, device=device).msps >= msps
