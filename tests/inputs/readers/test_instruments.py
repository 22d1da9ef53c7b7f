"""What analysers and SDR tools write, apart from SigMF."""

import struct

import h5py
import numpy as np
import pytest
from scipy.io import savemat

from support import instruments as write
from support.formats import iq
from support.reading import RX, TX, assert_reads, assert_refused


@pytest.mark.parametrize("extensible", [False, True])
@pytest.mark.parametrize(
    ("bits", "floats"), [(8, False), (16, False), (24, False), (32, False), (32, True), (64, True)]
)
def test_wav(tmp_path, bits, floats, extensible):
    path, error = tmp_path / "a.wav", max(2.0 ** (1 - bits), 1e-7)
    write.wav(path, iq(RX), bits, floats=floats, extensible=extensible)
    assert_reads(path, RX, error=error)
    assert_reads(path, 1j * RX.conj(), "2,1", error=error)
    write.wav(path, np.c_[iq(TX), iq(RX)], bits, floats=floats, extensible=extensible)
    assert_reads(path, RX, error=error)
    assert_reads(path, TX, role="tx", error=error)
    path.write_bytes(path.read_bytes()[:-24])
    assert_refused(path, "is cut short")


def test_wav_files_that_are_not_read(tmp_path):
    path = write.wav(tmp_path / "a.wav", np.c_[iq(RX), TX.real])
    assert_refused(path, "no complex signal, only 1, 2, 3")
    whole = path.read_bytes()
    path.write_bytes(whole[:116] + bytes(4) + whole[120:])
    assert_reads(path, RX, "1,2", error=2**-15)
    path.write_bytes(whole[:20] + b"\7" + whole[21:])
    assert_refused(path, "has the format tag 7")


def test_rf64(tmp_path):
    path = write.wav(tmp_path / "a.wav", iq(RX))
    whole, unknown = path.read_bytes(), b"\xff" * 4
    sizes = b"ds64" + struct.pack("<I3QI", 28, len(whole) + 28, 240, 60, 0)
    path.write_bytes(b"RF64" + unknown + b"WAVE" + sizes + whole[12:116] + unknown + whole[120:])
    assert_reads(path, RX, error=2**-15)


@pytest.mark.parametrize(
    ("file", "name", "data", "expected"),
    [
        ("a.cs8", None, [1, 254, 128, 127], [1 - 2j, -128 + 127j]),
        ("a.cu8", None, [0, 255, 128, 127], [-127.5 + 127.5j, 0.5 - 0.5j]),
        ("a.bin", "cu8", [0, 255, 128, 127], [-127.5 + 127.5j, 0.5 - 0.5j]),
    ],
)
def test_8_bit_samples(tmp_path, file, name, data, expected):
    (tmp_path / file).write_bytes(bytes(data))
    assert_reads(tmp_path / file, expected, name)


def test_the_order_of_an_iqw_file_is_never_guessed(tmp_path):
    path = tmp_path / "a.iqw"
    for name, data in (("iiqq", iq(RX).T), ("iqiq", iq(RX))):
        path.write_bytes(data.astype("<f4").tobytes())
        assert_reads(path, RX, name, error=1e-7)
    assert_refused(path, "among iiqq, iqiq")


@pytest.mark.parametrize("kind", ["int8", "int16", "int32", "float32", "float64"])
def test_iq_tar_scales_each_data_type(tmp_path, kind):
    data = np.round(iq(RX) * 200).astype(kind)
    path = write.iq_tar(tmp_path / "a.iq.tar", data, len(RX), DataType=kind, ScalingFactor=0.005)
    assert_reads(path, RX, error=0.004)


def test_iq_tar_in_polar_and_real_form(tmp_path):
    path, polar = tmp_path / "a.iq.tar", np.c_[abs(RX) / 2, np.angle(RX)]
    write.iq_tar(path, polar, len(RX), Format="polar", DataType="float64", ScalingFactor=2)
    assert_reads(path, RX)
    write.iq_tar(path, iq(RX), len(RX), Format="real", DataType="float64", NumberOfChannels=2)
    assert_reads(path, RX)


@pytest.mark.parametrize(("names", "second"), [(("Ch1", "Ch2"), "rx"), (("RX", "TX"), "tx")])
def test_iq_tar_channels_go_by_their_names(tmp_path, names, second):
    tags = {"DataType": "float64", "NumberOfChannels": 2}
    path = write.iq_tar(tmp_path / "a.iq.tar", np.c_[TX, RX], len(RX), names, **tags)
    assert_reads(path, RX, role=second)
    assert_reads(path, TX, names[0])
    assert_reads(path, RX, "2")


@pytest.mark.parametrize(
    ("tags", "message"),
    [
        ({"Samples": 61}, "Samples: 61 take 488 bytes, but the data has 480"),
        ({"Format": "packed"}, "Format: 'packed' is not read"),
        ({"Format": "polar", "DataType": "int32"}, "polar cannot have"),
        ({"DataType": None}, "DataType: is missing"),
        ({"ScalingFactor": "nan"}, "ScalingFactor: 'nan' should be"),
        ({"DataFilename": "../b"}, "DataFilename: the archive has no file"),
        ({"Comment": "<!ENTITY a 'b'>"}, "defines entities"),
    ],
)
def test_bad_iq_tar_files(tmp_path, tags, message):
    assert_refused(write.iq_tar(tmp_path / "a.iq.tar", RX.astype("<c8"), 60, **tags), message)


@pytest.mark.parametrize("form", ["complex", "polar"])
def test_rohde_schwarz_csv(tmp_path, form):
    path = write.rohde_schwarz_csv(tmp_path / "a.csv", form, Kanal0=TX[:7], Kanal1=RX[:7])
    assert_refused(path, "among kanal0, kanal1")
    assert_reads(path, RX[:7], "Kanal1")
    assert_reads(path, TX[:7], "Kanal0_I,Kanal0_Q")
    write.text(path, *path.read_text().splitlines()[:-1])
    assert_refused(path, "Ch2_Samples: declares 7, but 6 follow", "Kanal1")


@pytest.mark.parametrize("version", ["4", "5"])
def test_a_polar_mat_file_is_refused(tmp_path, version):
    savemat(tmp_path / "a.mat", {"Format": "polar", "Ch1_Data": iq(RX)}, format=version)
    assert_refused(tmp_path / "a.mat", "Format: polar")


@pytest.mark.parametrize("gap", [",", ", ", "\t"])
@pytest.mark.parametrize("marker", ["Y\n", "Y, \n", ""])
def test_keysight_text(tmp_path, gap, marker):
    path = write.keysight(tmp_path / "a.txt", RX, gap)
    path.write_text(path.read_text().replace("Y\n", marker))
    assert_reads(path, RX)


def test_keysight_text_that_is_not_one_signal_in_time(tmp_path):
    assert_refused(write.keysight(tmp_path / "a.csv", RX, XDomain=1), "line 4: .*xdomain '1'")
    lines = write.keysight(tmp_path / "a.csv", RX).read_text().splitlines()
    assert_refused(write.text(tmp_path / "a.csv", *lines, "Y2", *lines[8:]), "line 69 has 1 col")


@pytest.mark.parametrize("names", ["re im", "r i", "Real Imag", "I Q"])
@pytest.mark.parametrize("kind", ["<f4", ">i2"])
def test_hdf5_compounds(tmp_path, names, kind):
    words = np.round(iq(RX) * 1024)
    pair = np.dtype([(name, kind) for name in names.split()])
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file["run/rx"] = words.astype(kind).view(pair).T
        file["run/rx"].attrs["scale_factor"] = 1 / 1024
        file["both"] = np.c_[words * 0, words].astype(kind).view([("one", pair), ("two", pair)])
    assert_reads(tmp_path / "a.h5", words @ [1, 1j] / 1024)
    assert_reads(tmp_path / "a.h5", words @ [1, 1j], "both.two")
