"""What concerns tx and rx together: their files, their sample rates, and the memory they take."""

import errno
import tracemalloc

import h5py
import numpy as np
import pytest
from scipy.io import savemat

from fdsic_hw import Capture, InputError
from fdsic_hw.inputs.readers import mat5, spool
from fdsic_hw.inputs.readers.pair import read_pair
from support import formats
from support import instruments as write
from support.formats import iq
from support.reading import RX, TX


def rx_of(*places):
    return read_pair(*([str(place)] for place in places)).rx[0][0]


@pytest.fixture
def tx(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return write.sigmf_pair(tmp_path, "tx", TX, "cf64_le", sample_rate=2e7)


def test_i_and_q_in_two_files(tmp_path, tx):
    np.savetxt("i.txt", RX.real)
    np.save("q.npy", RX.imag)
    RX.imag.astype("<f4").tofile("q.bin")
    np.savetxt("a,b.csv", np.c_[range(60), RX.real], delimiter=",", header="Time,V", comments="")
    savemat("both.mat", {"a": RX.real, "b": RX.imag})
    for text in ("i.txt,q.npy", "a,b.csv,q.bin:rf32", "both.mat:a,q.npy", "i.txt,both.mat:b"):
        np.testing.assert_allclose(rx_of(tx, text), RX, atol=1e-7)
    assert read_pair([str(tx)], [f"{tmp_path}/i.txt,q.npy"]).rx[0][1] == "i.txt:1,q.npy:iq"

    np.save("short.npy", RX.imag[1:])
    for text, message in {
        "i.txt,short.npy": "I has 60 samples and Q has 59",
        "i.txt,i.txt": "cannot be both I and Q",
        "i.txt,both.mat": "both.mat: has a, b, and I or Q is one real vector",
        "i.txt,tx.sigmf-meta": "I or Q is one real vector",
        "i.txt,gone.txt": "^gone.txt: cannot be read",
    }.items():
        with pytest.raises(InputError, match=message):
            rx_of(tx, text)


def test_a_file_s_tx_is_not_taken_for_its_real_rx(tx):
    np.savez("a.npz", tx=TX, rx=RX.real)
    with pytest.raises(InputError, match="which signal is rx among tx, rx"):
        rx_of(tx, "a.npz")


def hdf5(path, rate):
    with h5py.File(path.with_suffix(".h5"), "w") as file:
        file["run/rx"] = RX
        file.attrs["sample_rate"] = rate
    return path.with_suffix(".h5")


def npz(path, **variables):
    np.savez(path, **variables)
    return path.with_suffix(".npz")


def timed(path, rate):
    table = np.c_[np.arange(120) * 1e6 / rate, iq(np.tile(RX, 2))]
    return write.text(path, "Time (us),I,Q", *write.rows(table))


@pytest.mark.parametrize(
    "save",
    [
        lambda p, rate: write.sigmf_pair(p.parent, "a", RX, "cf64_le", sample_rate=rate),
        lambda p, rate: write.wav(p.with_suffix(".wav"), iq(RX), 24, rate=int(rate)),
        lambda p, rate: write.iq_tar(p.with_suffix(".iq.tar"), RX.astype("<c8"), 60, Clock=rate),
        lambda p, rate: write.rohde_schwarz_csv(p, clocks=(1e6, rate), tx=TX, rx=RX),
        lambda p, rate: write.keysight(p, RX, XDelta=1 / rate),
        lambda p, rate: write.text(p, f"# Sample rate: {rate / 1e6} MS/s", *write.rows(iq(RX))),
        lambda p, rate: write.text(p, f"SampleRate={rate}", "I,Q", *write.rows(iq(RX))),
        lambda p, rate: write.octave(p, fs=1e6, run={"rx": iq(RX), "Fs": rate}),
        lambda p, rate: npz(p.with_suffix(""), rx_i=RX.real, rx_q=RX.imag, fs_tx=1e6, fs_rx=rate),
        hdf5,
        timed,
    ],
)
def test_different_sample_rates_are_refused(tmp_path, tx, save):
    np.testing.assert_allclose(
        rx_of(tx, save(tmp_path / "a.csv", 20_000_010.0))[:60], RX, atol=1e-6
    )
    with pytest.raises(InputError, match=r"rate of 20,000,000 Hz, and .* of 40,000,000 Hz; resamp"):
        rx_of(tx, save(tmp_path / "a.csv", 4e7))


def test_a_rate_without_a_plain_unit_is_not_compared(tmp_path, tx):
    np.testing.assert_array_equal(rx_of(tx, npz(tmp_path / "a", rx=RX, fs=20)), RX)


@pytest.mark.parametrize(
    "error", [MemoryError(), OSError(errno.ENOMEM, "no"), OSError("memory allocation failed")]
)
def test_running_out_of_memory_is_not_damage(tmp_path, monkeypatch, error):
    def fail(*_, **__):
        raise error

    for module, name, save in ((mat5, "join", formats.mat_v5), (np, "frombuffer", formats.npz)):
        places = save(tmp_path, TX, RX)
        monkeypatch.setattr(module, name, fail)
        with pytest.raises(InputError, match=r"a\.\S+: ran out of memory"):
            Capture.read(*places)


@pytest.mark.parametrize(
    "save",
    [
        formats.npy,
        formats.raw_ci16,
        formats.sigmf_pairs,
        formats.mat_v7,
        formats.mat_v73,
        write.wav_channels,
        write.iq_tar_channels,
    ],
)
def test_no_second_copy_of_a_signal_is_made(tmp_path, save):
    signals = np.resize(TX, 1_000_000), np.resize(RX, 1_000_000)
    places = [str(place) for place in save(tmp_path, *signals)]
    tracemalloc.start()
    try:
        found = read_pair(places[:1], places[-1:])
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 38 * 1_000_000
    for [(samples, _)], saved in zip((found.tx, found.rx), signals, strict=True):
        assert abs(samples / abs(samples).max() - saved / abs(saved).max()).max() < 1e-4


def test_a_table_that_waits_on_disk(tmp_path, monkeypatch):
    monkeypatch.setattr(spool, "_IN_MEMORY", 1000)
    rx = np.resize(RX, 14_000)
    (path,) = formats.csv_columns(tmp_path, rx.conj(), rx)
    np.testing.assert_array_equal(rx_of(path, path), rx)
