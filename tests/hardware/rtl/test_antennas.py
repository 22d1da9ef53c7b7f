"""`mbnn-chain`'s core with several antennas, against the model."""

import shutil
import sys
from pathlib import Path

import pytest

from benchmarks.chain import COLD, SEEDS, SPEC
from benchmarks.radios import array
from fdsic_hw import InputError, Synthetic, load_spec, simulate, write_vectors
from fdsic_hw.hardware.simulation.portmap import read_map
from fdsic_hw.hardware.simulation.simulate import PLAIN
from fdsic_hw.spec import Form
from support.designs import smallest_array
from support.paths import EXAMPLES
from support.replays import assert_replays
from support.sources import edit
from support.specs import STYLES, random_spec
from support.tamper import flip_bit
from support.wrappers import tool

FORM = Form("mbnn-chain", True)


def test_two_by_two_under_cocotb(tmp_path):
    write_vectors(smallest_array(), tmp_path, Synthetic(samples=24, seed=7), stimulus="random")
    assert_replays(tmp_path)


def test_a_port_map_places_each_antenna():
    ports = {"tx0": "a", "tx1_re": "b_i", "tx1_im": "b_q", "rx": "heard", "estimate": False}
    interface = read_map({"ports": ports}, smallest_array()).interface
    places = {name: (field.port, field.lsb) for name, field in interface.inputs.fields.items()}
    assert [places[name] for name in ("tx0_im", "tx1_im", "rx1_re")] == [
        *(("a", 17), ("b_q", 0), ("heard", 40))
    ]
    assert list(interface.outputs.fields) == [
        f"residual{r}_{p}" for r in "01" for p in ("re", "im")
    ]
    with pytest.raises(InputError, match="leaves out some of residual"):
        read_map({"ports": {"residual1": False}}, smallest_array())


@pytest.mark.slow
def test_the_lockstep_example_with_antennas(tmp_path, monkeypatch):
    monkeypatch.delenv("PYTEST_CURRENT_TEST")
    bench = Path(shutil.copy(EXAMPLES / "lockstep_bench.py", tmp_path))
    edit(bench, '"linear-lms"', '"mbnn-chain", taps=1, order=1, settings={"antennas": [1, 2]}')
    assert "PASS=1" in tool(tmp_path, sys.executable, bench)


@pytest.mark.slow
def test_a_wrong_word_is_traced_to_its_antenna(tmp_path):
    write_vectors(smallest_array(), tmp_path, Synthetic(samples=30), trace=True)
    flip_bit(tmp_path, "residual1_im", 20)
    result = simulate(tmp_path)
    assert not result.passed and result.messages[0].startswith("sample 20, residual1_im")
    assert result.messages[-1].startswith("first to diverge: sample 20, residual1_im")


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_random_specs(tmp_path, seed):
    size = [[2, 2], [1, 3], [3, 1], [2, 4], [4, 3], [3, 2]][seed]
    spec = random_spec(FORM, seed, STYLES[seed % 3], antennas=size)
    stimulus = ("random", "signal", "corners")[seed % 3]
    write_vectors(spec, tmp_path, Synthetic(seed=seed, samples=700), stimulus=stimulus)
    assert_replays(tmp_path, simulator="verilator")


@pytest.mark.slow
@pytest.mark.parametrize(("fold", "receiver"), [(1, False), (1, True), (2, True), (5, False)])
def test_the_shortest_lag(tmp_path, fold, receiver):
    given = {"fold": fold, "receiver": receiver, "taps": 2, "order": 3}
    spec = smallest_array(**given | {"lag": smallest_array(**given, lag=64).shape.least_lag})
    write_vectors(spec, tmp_path, Synthetic(beta=0.99, samples=130))
    assert_replays(tmp_path, bench=PLAIN)


@pytest.mark.slow
def test_the_most_taps_at_the_shortest_lag(tmp_path):
    spec = load_spec(canceller="mbnn-chain", taps=64, order=13, settings={"antennas": [4, 2]})
    assert spec.shape.lag == spec.shape.least_lag
    write_vectors(spec, tmp_path, Synthetic(beta=0.99, samples=1100))
    assert_replays(tmp_path, simulator="verilator")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("size", "scenario"),
    [((2, 2), "steady"), ((2, 2), COLD), ((2, 1), COLD), ((1, 2), COLD), ((4, 4), "steady")],
    ids=str,
)
def test_a_radio_in_every_bit(tmp_path, size, scenario):
    write_vectors(SPEC, tmp_path, array(SEEDS[0], size, 100_000).capture(), scenario=scenario)
    assert_replays(tmp_path, simulator="verilator")
