"""A small proof of each block, and that `make prove` counts nothing else as a proof or a catch."""

import shutil

import pytest

from fdsic_hw.hardware.rtl.library import modules
from proofs import check as checking
from proofs.__main__ import catch, main, prove
from proofs.case import BLOCKS, Case
from proofs.cases import SMALL
from proofs.check import check
from proofs.faults import Fault, read_faults
from proofs.search import Search
from proofs.verdict import ERROR, PROVED, UNPROVED, VACUOUS
from support.subsets import only_quick

FAULTS = read_faults()
REAL_CLAIM = "claim right_real (1'b1,"
SLOW_BLOCKS = {"live_shell", "radio_delay", "stream_shell"}


@pytest.mark.parametrize("block", only_quick(set(BLOCKS) - SLOW_BLOCKS, BLOCKS))
def test_the_proof_holds_and_catches_a_fault(block):
    assert check(SMALL[block]) == (PROVED, [])
    caught, text = catch(next(fault for fault in FAULTS if fault.case == block))
    assert caught and "fails in clock" in text, text


def test_every_fault_still_fits_and_every_claim_has_one():
    paths = modules()
    for fault in FAULTS:
        sources = [paths[module].read_text() for module in SMALL[fault.case].modules]
        assert sum(source.count(fault.old) for source in sources) == 1, fault
    claims = {(case.block, claim) for case in SMALL.values() for claim in case.claims}
    assert {(SMALL[fault.case].block, fault.claim) for fault in FAULTS} == claims


@pytest.mark.parametrize(
    ("new", "outcome", "detail"),
    [
        (f"premise never (1'b1, 1'b0); {REAL_CLAIM}", VACUOUS, "no run"),
        ("claim right_real (1'b0,", VACUOUS, "reaches right_real"),
        ("lemma right_real (1'b1,", ERROR, "Yosys wrote the claims"),
        (f"always @* assume (a_re == 0); {REAL_CLAIM}", ERROR, "selection is not empty"),
        (f"law untrue (a_re * b_re == 0); {REAL_CLAIM}", UNPROVED, "the law untrue is false"),
    ],
)
def test_a_hollow_harness_proves_nothing(tmp_path, monkeypatch, new, outcome, detail):
    shutil.copytree(checking.PROPERTIES, tmp_path, dirs_exist_ok=True)
    monkeypatch.setattr(checking, "PROPERTIES", tmp_path)
    harness = tmp_path / "prove_cmul3.sv"
    harness.write_text(harness.read_text().replace(REAL_CLAIM, new))
    passed, text = prove(SMALL["cmul3"])
    assert not passed and text.startswith(outcome.upper()) and detail in text, text


@pytest.mark.parametrize(
    ("fault", "detail"),
    [
        (Fault("cmul3", "right_real", "a_re + a_im", "a_im + a_re"), "(proved)"),
        pytest.param(
            Fault("cmul3", "right_real", "a_re * b_difference", "a_re"),
            "no run of 1 clocks breaks",
            marks=pytest.mark.slow,
        ),
        (Fault("cmul3", "right_real", "a_re + a_im", "a_re +"), "Yosys failed"),
        (Fault("cmul3", "right_real", "gone", ""), "stands 0 times"),
        (Fault("shell", "held", "posedge clk", "negedge clk"), "rising edge"),
    ],
)
def test_only_a_counterexample_to_its_claim_catches_a_fault(fault, detail):
    caught, text = catch(fault)
    assert not caught and detail in text, text


def test_a_goal_that_no_search_reaches_is_no_proof(monkeypatch):
    monkeypatch.setattr(Case, "searches", [Search(2), Search(0, 9, {"shift": 1})])
    unreached = "no run of 2 or 9 clocks reaches longest_delay"
    assert check(SMALL["radio_delay"]) == (VACUOUS, [unreached])


def test_a_solver_out_of_time_is_an_error():
    parameters = {**SMALL["shell"].parameters, "CLEAR_COUNT": 10**5}
    slow = SMALL["shell"]._replace(parameters=parameters)
    assert check(slow, seconds=1) == (ERROR, ["the solver ran out of CPU time"])


def test_an_unknown_block_is_refused(capsys):
    assert main(["sqr"]) == 2
    assert "sqrt" in capsys.readouterr().out
