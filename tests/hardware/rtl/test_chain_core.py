"""`mbnn-chain`'s core at its layouts. The shared tests cover its arithmetic."""

import re

import pytest

from benchmarks.chain import COLD
from fdsic_hw import Capture, Synthetic, load_spec, synthesize, write_rtl, write_vectors
from fdsic_hw.hardware.cost.area import estimate
from fdsic_hw.hardware.simulation.simulate import PLAIN
from fdsic_hw.hardware.synth import yosys
from fdsic_hw.hardware.synth.devices import DEVICES, XC7
from fdsic_hw.spec import Form
from support.designs import whole
from support.replays import assert_replays
from support.subsets import first_quick

FORM = Form("mbnn-chain", True)
TESTBED = {"clusters": [[0, 13]], "strongest": 4, "receiver": True, "image_taps": 1}
EVERY_PART = {"clusters": [[1, 15], [203, 209]], "strongest": 5, "receiver": True, "image_taps": 3}


def chain(order=5, **settings):
    return load_spec(canceller="mbnn-chain", order=order, settings=settings)


LAYOUTS = [(1, True), (2, True), (1, False), (2, False), *((f, f % 2 == 1) for f in range(3, 17))]


@pytest.mark.parametrize("layout", first_quick(2, LAYOUTS), ids=str)
def test_the_shortest_lag_of_each_fold_gives_the_models_bits(tmp_path, layout):
    given = dict(zip(("fold", "receiver"), layout, strict=True)) | {"clusters": [[1, 3], [9, 10]]}
    spec = chain(**given, lag=chain(**given).shape.least_lag)
    write_vectors(spec, tmp_path, Synthetic(beta=0.99, samples=130))
    assert_replays(tmp_path, bench=PLAIN)


def test_the_latency_is_as_its_page_gives_it(tmp_path):
    write_vectors(chain(), tmp_path, Synthetic(samples=20))
    assert assert_replays(tmp_path, bench=PLAIN).latency == 40


def test_a_fold_is_the_clocks_a_sample_and_changes_no_bit(tmp_path):
    for fold in (1, 3):
        write_vectors(whole(FORM, fold=fold), tmp_path / str(fold), Synthetic(samples=100))
    plain, folded = ({f.name: f.read_bytes() for f in (tmp_path / n).glob("*.hex")} for n in "13")
    assert plain == folded != {}
    assert yosys.sustained_clocks(tmp_path, chain(1, fold=3)) == 3


@pytest.mark.parametrize(("fold", "dsps"), [(1, 3 * 4 + 3 * 2 + 14 + 10), (2, 3 * 2 + 3 + 10 + 5)])
def test_the_multipliers_are_as_its_page_counts_them(fold, dsps):
    spec = chain(7, clusters=[[0, 3]], image_taps=2, receiver=True, fold=fold)
    assert estimate(spec, DEVICES["xc7"]).dsps == dsps


def test_a_part_that_is_left_out_has_no_register(tmp_path):
    write_rtl(chain(1), tmp_path)
    header = (tmp_path / "fdsic_radio.h").read_text()
    assert "_STATE_WEIGHT " in header and not re.search("_STATE_(CURVE|PAST|DISTORTION) ", header)


@pytest.mark.slow
def test_on_xc7_every_pre_adder_and_product_lands_in_a_dsp_block(tmp_path):
    area = yosys.map_to_cells(tmp_path, whole(FORM), family=XC7)
    blocks = re.findall(r"(?s)DSP48E1 #\((.*?)\n  \) ", (tmp_path / yosys.NETLIST).read_text())
    assert len(blocks) == area.dsps and all(".MREG(1'h1)" in block for block in blocks)
    adding = [block for block in blocks if '.USE_DPORT("TRUE")' in block]
    # Six complex products, and the envelope less its centre in the second polynomial.
    assert len(adding) == 3 * 6 + 1 and all(".ADREG(32'd1)" in block for block in adding)


@pytest.mark.slow
@pytest.mark.parametrize("scenario", ["steady", COLD], ids=["fitted", "cold"])
@pytest.mark.parametrize("name", ["fdTestbedData20MHz10dBm.mat", "fd80MSps.mat"])
def test_the_measured_captures_in_every_bit(tmp_path, data, name, scenario):
    spec = load_spec(canceller="mbnn-chain")
    write_vectors(spec, tmp_path, Capture.read(data / name), scenario=scenario)
    assert assert_replays(tmp_path, simulator="verilator").compared > 2000


@pytest.mark.slow
@pytest.mark.parametrize(
    ("spec", "msps"),
    [(chain(7, **TESTBED), 61.44), (chain(9, **EVERY_PART, fold=2), 30.72)],
    ids=["testbed", "every-part"],
)
def test_the_chain_reaches_its_rate(tmp_path, spec, msps):
    assert synthesize(spec, tmp_path, device="ecp5-85f").msps >= msps
