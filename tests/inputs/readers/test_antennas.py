"""Several antennas, saved as labs save them."""

import json

import h5py
import numpy as np
import pytest
from scipy.io import savemat

from benchmarks.radios import array
from fdsic_hw import Capture, InputError
from support.formats import iq

MADE = array(100, (2, 3), samples=400)
TX, RX = (x.astype("<c8").astype(complex) for x in (MADE.tx, MADE.rx))


def npz_columns(folder):
    np.savez(folder / "a.npz", tx=TX, rx=RX, fs=1e6)
    return (folder / "a.npz",)


def npz_rows(folder):
    np.savez(folder / "a.npz", tx=TX.T, rx=RX.T)
    return (folder / "a.npz",)


def npz_numbered(folder):
    signals = {f"{n}{i}": x for n, s in (("rx", RX), ("tx", TX)) for i, x in enumerate(s.T)}
    np.savez(folder / "a.npz", **dict(reversed(signals.items())))
    return (folder / "a.npz",)


def npy_matrices(folder):
    np.save(folder / "a.npy", TX)
    np.save(folder / "b.npy", RX)
    return folder / "a.npy", folder / "b.npy"


def mat_named(folder):
    savemat(folder / "a.mat", {"sent": TX, "heard": RX, "other": RX[::-1]})
    return f"{folder}/a.mat:sent", f"{folder}/a.mat:heard"


def mat_struct(folder):
    savemat(folder / "a.mat", {"run": {"txSamples": TX, "rxSamples": RX}}, do_compression=True)
    return (folder / "a.mat",)


def hdf5(folder):
    with h5py.File(folder / "a.h5", "w") as file:
        file["run/tx"], file["run/rx"] = TX, RX
    return (folder / "a.h5",)


def sigmf_channels(folder):
    for name, samples in (("a", TX), ("b", RX)):
        samples.astype("<c8", order="C").tofile(folder / f"{name}.sigmf-data")
        meta = {"core:datatype": "cf32_le", "core:version": "1.0.0"}
        meta["core:num_channels"] = samples.shape[1]
        document = {"global": meta, "captures": [{"core:sample_start": 0}], "annotations": []}
        (folder / f"{name}.sigmf-meta").write_text(json.dumps(document))
    return folder / "a.sigmf-meta", folder / "b.sigmf-meta"


def csv_channels(folder):
    names = [f"{n}_{p}" for n in ("RX1", "RX2", "RX3", "TX1", "TX2") for p in "IQ"]
    table = np.hstack([iq(x) for x in (*RX.T, *TX.T)])
    np.savetxt(folder / "a.csv", table, delimiter=",", header=",".join(names), comments="")
    return (folder / "a.csv",)


def csv_without_a_header(folder):
    for name, samples in (("tx", TX), ("rx", RX)):
        np.savetxt(folder / f"{name}.csv", np.hstack([iq(x) for x in samples.T]), delimiter=",")
    return folder / "tx.csv", folder / "rx.csv"


def a_file_for_each(folder):
    for number, samples in enumerate((*TX.T, *RX.T)):
        samples.astype("<c8").tofile(folder / f"{number}.cf32")
    files = sorted(folder.iterdir())
    return files[:2], files[2:]


WRITERS = [npz_columns, npz_rows, npz_numbered, npy_matrices, mat_named, mat_struct, hdf5]
WRITERS += [sigmf_channels, csv_channels, csv_without_a_header, a_file_for_each]


def signals_of(capture):
    return [np.array([x for x, _ in side]).T for side in (capture._given.tx, capture._given.rx)]


@pytest.mark.parametrize("save", WRITERS)
def test_each_format_gives_the_saved_antennas_in_their_order(tmp_path, save):
    capture = Capture.read(*save(tmp_path))
    assert capture.antennas == (2, 3)
    for found, saved in zip(signals_of(capture), (TX, RX), strict=True):
        np.testing.assert_array_equal(found, saved)


def test_a_files_only_matrix_of_two_columns_is_tx_and_rx(tmp_path):
    np.save(tmp_path / "a.npy", np.c_[TX[:, 0], RX[:, 0]])
    tx, rx = signals_of(Capture.read(tmp_path / "a.npy"))
    assert np.array_equal(tx, TX[:, :1]) and np.array_equal(rx, RX[:, :1])


def test_one_that_is_named_for_a_side_is_two_antennas_of_that_side(tmp_path):
    np.savez(tmp_path / "a.npz", tx=TX[:, 0])
    np.savez(tmp_path / "b.npz", rx=RX[:, :2])
    assert Capture.read(tmp_path / "a.npz", tmp_path / "b.npz").antennas == (1, 2)
    with pytest.raises(InputError, match="cannot tell which signal is tx"):
        Capture.read(tmp_path / "b.npz")


def test_columns_can_be_picked_in_any_order(tmp_path):
    (path,) = npz_columns(tmp_path)
    tx, rx = signals_of(Capture.read([f"{path}:tx.2", f"{path}:tx.1"], f"{path}:rx.3"))
    assert np.array_equal(tx, TX[:, ::-1]) and np.array_equal(rx, RX[:, 2:])


def test_each_receiver_has_its_own_noise(tmp_path):
    np.savez(path := tmp_path / "a.npz", tx=TX, rx=RX, noise=MADE.noise * [1, 2, 4])
    levels = [each.rms for each in Capture.read(path)._given.noise]
    assert levels == pytest.approx(MADE.noise.std(axis=0) * [1, 2, 4])
    with pytest.raises(InputError, match="one for each receiver"):
        Capture.read(path, noise=f"{path}:noise.1")


@pytest.mark.parametrize(
    ("signals", "said"),
    [
        ({"tx": np.c_[TX, TX, TX], "rx": RX}, "6 signals are tx, and a capture has 1 to 4"),
        ({"iq": np.c_[TX, RX]}, "once for each antenna"),
        ({"tx0": TX[:, 0], "tx2": TX[:, 1], "rx": RX}, "cannot tell which signal is tx"),
        ({"tx": TX, "rx": np.where(RX[7, 1] == RX, np.nan, RX)}, r"rx\.2: row 8"),
    ],
)
def test_what_is_not_clear_is_refused(tmp_path, signals, said):
    np.savez(tmp_path / "a.npz", **signals)
    with pytest.raises(InputError, match=said):
        Capture.read(tmp_path / "a.npz")
