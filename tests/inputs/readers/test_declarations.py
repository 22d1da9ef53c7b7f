"""What a file of variables says about its arrays: their kind, their scale and their axis."""

import h5py
import numpy as np
import pytest
from scipy import sparse
from scipy.io import savemat

from support.formats import iq
from support.instruments import octave
from support.reading import RX, TX, assert_reads, assert_refused


@pytest.mark.parametrize(
    "marks",
    [{"MATLAB_class": np.bytes_("double"), "MATLAB_sparse": 60}, {"MATLAB_class": "Radio"}],
    ids=["sparse", "object"],
)
def test_the_insides_of_a_matlab_value_are_no_signals(tmp_path, marks):
    with h5py.File(path := tmp_path / "a.mat", "w", userblock_size=512) as file:
        file.create_group("run").attrs["MATLAB_class"] = np.bytes_("struct")
        file.create_group("run/a").attrs.update(marks)
        file["run/a/data"], file["run/a/more/ir"] = TX, np.arange(60)
    assert_refused(path, "holds no vector")
    with h5py.File(path, "a") as file:
        file["run/b"] = RX
    assert_reads(path, RX)


@pytest.mark.parametrize("form", [sparse.csr_matrix, sparse.coo_matrix])
def test_the_insides_of_scipy_s_sparse_matrix_are_no_signals(tmp_path, form):
    sparse.save_npz(path := tmp_path / "a.npz", form(np.diag(RX)))
    assert_refused(path, "holds no vector")


@pytest.mark.parametrize(("kind", "reference"), [("i2", 0), ("u2", 32768), ("f8", 32768)])
def test_an_oscilloscope_s_codes_become_volts(tmp_path, kind, reference):
    with h5py.File(path := tmp_path / "a.h5", "w") as file:
        for name, volts, step, origin in (("1", RX.real, 1e-4, 0.25), ("2", RX.imag, 2e-4, -0.5)):
            channel = file.create_group(name)
            channel.attrs.update(YInc=step, YOrg=origin, YReference=reference)
            codes = np.round((volts - origin) / step) + reference
            channel["Data"] = volts if kind == "f8" else codes.astype(kind)
    assert_reads(path, RX, "1.Data,2.Data", error=2e-4)


def hdf5(path, variables):
    with h5py.File(path, "w") as file:
        file.update(variables)


@pytest.mark.parametrize(
    "save", [savemat, hdf5, lambda path, variables: octave(path, **variables)], ids=range(3)
)
def test_a_spectrum_is_not_read_as_samples(tmp_path, save):
    path = tmp_path / "a.mat"
    save(path, {"Y": RX[:, None], "XDomain": 2})
    assert_reads(path, RX)
    save(path, {"trace": iq(RX), "XDomain": 1})
    assert_refused(path, "XDomain is 1, not 2, so it holds a spectrum")
    save(path, {"Y": RX[:, None], "XDomain": 1, "tx": TX[:, None]})
    assert_refused(path, "XDomain is 1")
    assert_reads(path, TX, role="tx")


def test_a_spectrum_does_no_harm_to_another_struct(tmp_path):
    savemat(path := tmp_path / "a.mat", {"a": {"Y": TX, "XDomain": 1}, "b": {"Y": RX}})
    assert_reads(path, RX, "b.Y")
    assert_refused(path, "a.XDomain is 1", "a.Y")
