"""A capture, saved as labs save it. Each writer returns the arguments of `Capture.read`."""

import json

import h5py
import numpy as np
import sigmf
from scipy.io import savemat
from scipy.io.matlab import MatlabObject
from scipy.sparse import eye


def iq(samples):
    return np.stack([samples.real, samples.imag], axis=1)


def codes(samples):
    return np.round(iq(samples) * 32000 / abs(iq(samples)).max()).astype("<i2")


def mat_v5(folder, tx, rx, **options):
    thing = MatlabObject(np.array([(np.ones(3),)], dtype=[("gains", object)]), "Radio")
    beside = {"fs": 2e7, "note": "run 4", "t": np.arange(len(tx)), "cfg": {"taps": [1, 2, 3]}}
    beside |= {"radio": thing, "mask": eye(40).tocsc(), "log": np.array(["a", 1], dtype=object)}
    savemat(folder / "a.mat", {**beside, "txSamples": tx, "rx_samples": rx[:, None]}, **options)
    return (folder / "a.mat",)


def mat_v7(folder, tx, rx):
    return mat_v5(folder, tx, rx, do_compression=True)


def mat_struct(folder, tx, rx):
    savemat(folder / "a.mat", {"rx_test": {"tx": iq(tx), "rx_i": rx.real, "rx_q": rx.imag}})
    return (folder / "a.mat",)


def mat_v73(folder, tx, rx):
    with h5py.File(folder / "a.mat", "w", userblock_size=512) as file:
        parts = [("real", "<f8"), ("imag", "<f8")]
        for name, values, kind in (
            ("run/tx", iq(tx).view(parts), "double"),
            ("run/rx", iq(rx).view(parts).T, "double"),
            ("rx_note", np.full((20, 2), 65, dtype="u2"), "char"),
            ("tx_radio", np.ones((20, 2), dtype="u4"), "Radio"),
            ("#refs#/rx", iq(tx).view(parts), "double"),
        ):
            file.create_dataset(name, data=values).attrs["MATLAB_class"] = np.bytes_(kind)
    with (folder / "a.mat").open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
    return (folder / "a.mat",)


def csv_columns(folder, tx, rx):
    table = np.c_[np.arange(len(tx)), iq(rx), iq(tx)]
    np.savetxt(folder / "a.csv", table, delimiter=",", header="n,RX_I,RX_Q,tx_re,tx_im")
    return (folder / "a.csv",)


def text_complex(folder, tx, rx):
    np.savetxt(folder / "a.txt", np.c_[tx, rx])
    return (folder / "a.txt",)


def text_rows(folder, tx, rx):
    for name, samples in (("tx.txt", tx), ("rx.dat", rx)):
        (folder / name).write_text(",".join(f"{v.real:.17g}{v.imag:+.17g}i" for v in samples))
    return folder / "tx.txt", folder / "rx.dat"


def npy(folder, tx, rx):
    np.save(folder / "tx.npy", tx.astype(">c16"))
    np.save(folder / "rx.npy", iq(rx).T)
    return folder / "tx.npy", folder / "rx.npy"


def npz(folder, tx, rx):
    np.savez_compressed(folder / "a.npz", y=rx, x=tx, fs=2e7, meta=np.array([{}, {}]))
    return (folder / "a.npz",)


def sigmf_pairs(folder, tx, rx):
    for name, kind, data in (("tx", "cf32_le", tx.astype("<c8")), ("rx", "ci16_le", codes(rx))):
        data.tofile(folder / f"{name}.sigmf-data")
        meta = {"core:datatype": kind, "core:version": "1.0.0"}
        document = {"global": meta, "captures": [{"core:sample_start": 0}], "annotations": []}
        (folder / f"{name}.sigmf-meta").write_text(json.dumps(document), encoding="utf-8-sig")
    return folder / "tx.sigmf-meta", folder / "rx.sigmf-data"


def sigmf_archive(folder, tx, rx):
    np.c_[tx, rx].astype("<c8").tofile(folder / "both.sigmf-data")
    meta = {"core:datatype": "cf32_le", "core:num_channels": 2}
    recording = sigmf.SigMFFile(data_file=folder / "both.sigmf-data", global_info=meta)
    recording.add_capture(0)
    recording.archive(str(folder / "a.sigmf"))
    return (folder / "a.sigmf",)


def raw_cf32(folder, tx, rx):
    tx.astype("<c8").tofile(folder / "tx.cf32")
    rx.astype("<c8").tofile(folder / "rx.dat")
    return folder / "tx.cf32", f"{folder / 'rx.dat'}:cf32"


def raw_ci16(folder, tx, rx):
    codes(tx).tofile(folder / "tx.ci16")
    codes(rx).tofile(folder / "rx.bin")
    return folder / "tx.ci16", f"{folder / 'rx.bin'}:ci16"


EXACT = [mat_v5, mat_v7, mat_struct, mat_v73, csv_columns, text_complex, text_rows, npy, npz]
ROUNDED = [sigmf_pairs, sigmf_archive, raw_cf32, raw_ci16]
