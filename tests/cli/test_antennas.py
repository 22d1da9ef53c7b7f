"""Two antennas through the commands."""

import shlex

import numpy as np
import pytest

from benchmarks.radios import array
from fdsic_hw.verification.vectors.read import read_set
from support.cli import fdsic, fdsic_json, refusal

CHAIN = ("--canceller", "mbnn-chain")
SMALLEST = (*CHAIN, "--taps", 1, "--order", 1, "--set", "antennas=[2,2]")


@pytest.fixture(scope="module")
def capture(tmp_path_factory):
    made, path = array(102, samples=12_000), tmp_path_factory.mktemp("array") / "a.npz"
    made.rx[:, 1] += 3 * made.noise[:, 1]
    np.savez(path, tx=made.tx, rx=made.rx)
    return path


def test_run_gives_a_figure_for_each_receiver_and_leads_with_the_worse(capture, tmp_path):
    data = fdsic_json("run", *CHAIN, "--capture", capture, "--out", tmp_path)
    first, second = (each["fixed_db"] for each in data["receivers"])
    assert 62 < first < 65.5 and 51 < second < 53.5 and data["fixed_db"] == second
    assert data["spec"]["antennas"] == [2, 2] and len(data["transmitters"]) == 2
    page = (tmp_path / "report.html").read_text()
    assert f"{first:.2f}" in page and f"{second:.2f}" in page


def test_budget_prints_the_couplings(capture, tmp_path):
    places = [w for n in ("tx.2", "tx.1", "rx.1") for w in (f"--{n[:2]}", f"{capture}:{n}")]
    header, row, *_ = fdsic("budget", *places, "--out", tmp_path).stdout.splitlines()
    assert header.endswith("from tx 0  from tx 1")
    assert [float(db) for db in row.split()[-2:]] == pytest.approx([-6, 0], abs=1.5)


@pytest.mark.parametrize("command", ["run", "vectors", "rtl", "signoff", "verify"])
def test_another_canceller_refuses_and_says_how_to_pick_a_pair(capture, tmp_path, command):
    said = refusal(command, "--canceller", "linear-lms", "--capture", capture, "--out", tmp_path)
    assert "are 2 x 2 antennas" in said and "mbnn-chain" in said and not any(tmp_path.iterdir())
    if command == "run":
        pair = shlex.split(said.partition("as in ")[2])
        assert 3 < fdsic_json("run", "--canceller", "linear-lms", *pair)["fixed_db"] < 10


def test_a_spec_of_other_antennas_is_refused(capture):
    said = refusal("run", *CHAIN, "--set", "antennas=[2,1]", "--capture", capture)
    assert "serves 2 x 1" in said
    assert "antennas" in refusal("run", "--canceller", "mbnn-live", "--set", "antennas=[2,2]")


@pytest.mark.parametrize("key", ["antennas", "transceiver.antennas"])
def test_the_study_refuses_them(tmp_path, key):
    assert "has one pair" in refusal("study", *CHAIN, "--set", f"{key}=[2,2]", "--out", tmp_path)


def test_check_takes_a_column_for_each_antenna_and_fails_swapped_ones(tmp_path):
    fdsic_json("vectors", *SMALLEST, "--samples", 100, "--out", tmp_path / "set")
    names = [f"{s}{r}_{p}" for s in ("estimate", "residual") for r in "01" for p in ("re", "im")]
    codes = np.stack([read_set(tmp_path / "set").codes(name) for name in names], axis=1)

    def checked(columns, header, status):
        np.savetxt(tmp_path / "dump.txt", codes[:, columns], "%d", header=header, comments="")
        return fdsic_json("check", tmp_path / "set", tmp_path / "dump.txt", status=status)

    assert checked(range(8), "", 0)["signals"] == names
    assert checked([7, 6, 5, 4], " ".join(names[:3:-1]), 0)["compared"] == 100
    assert checked([6, 7], "residual1_re residual1_im", 1)["fault"] == "partial"
    assert checked([0, 1, 2, 3, 6, 7, 4, 5], "", 1)["mismatches"] >= 99
