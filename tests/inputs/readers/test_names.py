"""Which variables are I and Q, and which are tx and rx."""

import numpy as np
import pytest
from scipy.io import savemat

from support.formats import iq
from support.instruments import rows, text
from support.reading import RX, TX, assert_reads, assert_refused

BOTH, PARTS = np.c_[TX, RX], np.c_[iq(TX), iq(RX)]


@pytest.fixture
def save(tmp_path):
    def saved(variables):
        savemat(tmp_path / "a.mat", variables)
        return tmp_path / "a.mat"

    return saved


@pytest.mark.parametrize("matrix", [BOTH, BOTH.T, PARTS, PARTS.T], ids=range(4))
def test_a_lone_matrix_is_tx_and_then_rx(save, matrix):
    path = save({"data": matrix, "fs": 2e7, "t": np.arange(60)})
    assert_reads(path, TX, role="tx")
    assert_reads(path, RX)


@pytest.mark.parametrize(
    "variables",
    [
        {"rx_tx": BOTH},
        {"a": BOTH, "b": BOTH},
        {"data": BOTH, "noise": RX},
        {"data": BOTH, "tx": TX.real},
        {"data": np.c_[BOTH, RX]},
    ],
    ids=range(5),
)
def test_the_order_is_not_trusted_against_other_signs(save, variables):
    assert_refused(save(variables), "cannot tell which signal is rx")


@pytest.mark.parametrize(
    "names",
    [
        "Sig_I_Tx Sig_Q_Tx Sig_I_Rx Sig_Q_Rx",
        "txIData txQData rxIData rxQData",
        "SigReTx SigImTx SigReRx SigImRx",
        "tx_i0 tx_q0 rx_i0 rx_q0",
        "tx_i tx_q adc_real_rx adc_imag_rx",
    ],
)
def test_i_and_q_marked_inside_a_name(save, tmp_path, names):
    table = text(tmp_path / "a.csv", names.replace(" ", ","), *rows(PARTS))
    for path in (table, save(dict(zip(names.split()[::-1], PARTS.T[::-1], strict=True)))):
        assert_reads(path, TX, role="tx")
        assert_reads(path, RX)


@pytest.mark.parametrize("plain", [{"rx": RX}, {"I": RX.real, "Q": RX.imag}])
def test_a_mark_inside_a_name_is_no_rival_to_a_plainer_signal(save, plain):
    assert_reads(save({"rx_i_raw": TX.real, "rx_q_raw": TX.imag, **plain}), RX)
