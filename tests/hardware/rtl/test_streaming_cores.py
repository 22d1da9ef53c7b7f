"""What only a pipeline can get wrong. test_match.py covers the streaming cores' arithmetic."""

import pytest

from fdsic_hw import Synthetic, load_spec, write_vectors
from fdsic_hw.hardware.simulation.simulate import PLAIN, replay
from fdsic_hw.hardware.synth.yosys import sustained_clocks
from fdsic_hw.spec import FORMS
from fdsic_hw.verification.vectors.read import read_set

STREAMING = [form for form in FORMS if form.streaming]


def assert_replays(folder, spec, source, **how):
    write_vectors(spec, folder, source)
    result = replay(read_set(folder), **how)
    assert result.passed, result.messages
    assert (result.compared, result.mismatches) == (source.samples, 0)
    return result


@pytest.mark.parametrize(
    ("canceller", "clocks"), [("mbnn-ftrl", 9), ("wlmp-lms", 14), ("linear-lms", 5)]
)
def test_the_latency_is_as_the_docs_give_it(tmp_path, canceller, clocks):
    spec = load_spec(canceller=canceller, streaming=True, taps=1)
    assert assert_replays(tmp_path, spec, Synthetic(samples=20)).latency == clocks


def test_the_mbnns_divider_alone(tmp_path):
    spec = load_spec(streaming=True, settings={"unit": "div"})
    count = write_vectors(spec, tmp_path, Synthetic(samples=50))
    result = replay(read_set(tmp_path))
    assert result.passed and result.compared == count > 100


def test_the_mbnns_gains_go_round_several_times(tmp_path):
    assert_replays(tmp_path, load_spec(streaming=True), Synthetic(beta=0.9, samples=200))


def test_a_divider_slower_than_the_gains_wait_slows_the_stream_and_changes_no_bit(tmp_path):
    formats = {"accumulator": "fxp-u48/38", "root": "fxp-u40/35", "gain": "fxp-u44/42"}
    spec = load_spec(streaming=True, taps=1, order=1, settings={"formats": formats})
    assert 1.5 < sustained_clocks(tmp_path, spec) < 2
    assert_replays(tmp_path / "set", spec, Synthetic(beta=0.9, samples=1024), bench=PLAIN)


@pytest.mark.slow
@pytest.mark.parametrize("form", STREAMING, ids=str)
def test_ten_thousand_samples_on_icarus(tmp_path, form):
    assert_replays(tmp_path, load_spec(**form._asdict()), Synthetic(beta=0.999))


@pytest.mark.slow
@pytest.mark.parametrize("form", STREAMING, ids=str)
def test_a_million_samples_on_verilator(tmp_path, form):
    source = Synthetic(beta=0.999, samples=1_000_000)
    assert_replays(tmp_path, load_spec(**form._asdict()), source, simulator="verilator")
