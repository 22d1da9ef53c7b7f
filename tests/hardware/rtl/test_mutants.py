"""`make mutants` must tell a catch from a survivor and from a trial that went wrong."""

import pytest

from fdsic_hw import Synthetic, load_spec, write_vectors
from fdsic_hw.hardware.rtl.library import modules
from fdsic_hw.verification.vectors.read import read_set
from mutants.__main__ import verdict
from mutants.hunt import Fault, Hunt, read_faults
from support.tamper import flip_bit

CONJUGATE = Fault("fdsic_lms", "conjugate", ".CONJUGATE(1)", ".CONJUGATE(0)")


@pytest.fixture
def folder(tmp_path):
    write_vectors(load_spec(canceller="linear-lms"), tmp_path, Synthetic(samples=10))
    return tmp_path


@pytest.mark.parametrize(
    ("fault", "outcome", "detail"),
    [
        (CONJUGATE, "caught", "a set"),
        (CONJUGATE._replace(new=".CONJUGATE(2 - 1)"), "SURVIVED", "passes it"),
        (CONJUGATE._replace(new=".CONJUGATE("), "ERROR", "does not compile"),
        (CONJUGATE._replace(old="gone"), "ERROR", "stands 0 times"),
        (CONJUGATE._replace(module="fdsic_div"), "ERROR", "no vector set"),
    ],
)
def test_verdicts(folder, fault, outcome, detail):
    found = verdict(Hunt({"a set": read_set(folder)}), fault)
    assert found[0] == outcome and detail in found[1]


def test_a_set_that_the_unchanged_rtl_fails_catches_nothing(folder):
    flip_bit(folder, "estimate_re", 0)
    found = verdict(Hunt({"a set": read_set(folder)}), CONJUGATE)
    assert found[0] == "ERROR" and "unchanged RTL fails" in found[1]


def test_every_fault_still_fits_and_every_module_with_logic_has_one():
    faults = read_faults()
    assert all(fault.planted() != modules()[fault.module].read_text() for fault in faults)
    without = set(modules()) - {fault.module for fault in faults}
    # Each only ties off another's ports.
    assert without == {"fdsic_chain_setting", "fdsic_constants", "fdsic_setting"}
