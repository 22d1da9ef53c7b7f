import pytest

from fdsic_hw import Synthetic, load_spec, write_vectors
from fdsic_hw.hardware.simulation.simulate import replay
from fdsic_hw.spec import CANCELLERS
from fdsic_hw.verification.vectors.read import read_set
from support.subsets import only_quick


@pytest.mark.parametrize(
    "canceller", only_quick(["linear-lms", "mbnn-live", "mbnn-chain"], CANCELLERS)
)
def test_cores_work_with_a_general_axi_stream_driver(tmp_path, canceller):
    write_vectors(load_spec(canceller=canceller, taps=2, order=3), tmp_path, Synthetic(samples=12))
    result = replay(read_set(tmp_path), bench="axi_bench")
    assert result.passed and result.compared == 12, result.messages
