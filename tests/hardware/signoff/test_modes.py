"""An export with any one mode changed fails, unless the coverage calls that change impossible."""

import pytest

from fdsic_hw import write_rtl
from fdsic_hw.hardware.simulation import pace
from fdsic_hw.verification.coverage.result import COVERED, IMPOSSIBLE, OPEN
from mutants.signed_off import SignedOff, changed
from support.cli import fdsic_json
from support.designs import every_core
from support.subsets import first_quick

PRESETS = every_core()


@pytest.fixture(autouse=True)
def the_first_mismatch_settles_it(monkeypatch):
    monkeypatch.setattr(pace, "GIVE_UP_MISMATCHES", 1)


def missed(suite, changes):
    assert changes and {change.status for change in changes} == {COVERED}
    failures = {change: suite.failure_with(change) for change in changes}
    return [change for change, found in failures.items() if not (found and found.mismatches)]


def possible(suite):
    return [change for change in suite.mode_changes() if change.status != IMPOSSIBLE]


@pytest.mark.slow
def test_every_change_of_the_simplest_core(small_suite, tmp_path):
    suite = small_suite("linear-lms")
    assert missed(suite, possible(suite)) == []
    hidden = [c for c in suite.mode_changes() if c.signal == "basis" and c.status == IMPOSSIBLE]
    assert [suite.failure_with(change) for change in hidden[::3]] == [None, None]

    hardest = next(c for c in possible(suite) if c[2:4] == ("estimate", "rounding half-up"))
    files = write_rtl(changed(suite.spec, hardest), tmp_path / "changed")
    spec = suite.core / "fdsic_spec.toml"
    result = fdsic_json("signoff", spec, "--rtl", *files, "--out", tmp_path / "out", status=1)
    assert result["mismatches"]


@pytest.mark.parametrize("name", first_quick(1, ["linear-lms-streaming", "mbnn-pnlms"]))
def test_half_up_for_half_even(small_suite, name):
    """It shows only at a tie, so it is the change that is hardest to see."""
    suite = small_suite(name)
    assert missed(suite, [c for c in possible(suite) if c.case == "rounding half-up"]) == []


@pytest.mark.slow
@pytest.mark.parametrize("name", PRESETS)
def test_every_change_of_every_preset(tmp_path, name):
    suite = SignedOff(PRESETS[name], tmp_path)
    counts = [len(suite.result.coverage.having(status)) for status in (COVERED, IMPOSSIBLE)]
    print(name, "covered and impossible:", counts, "changes that can show:", len(possible(suite)))
    assert suite.result.coverage.having(OPEN) == [] and not suite.result.warnings
    assert missed(suite, possible(suite)) == []
