"""`fdsic budget`: what it prints, and its page."""

import json

import pytest
from scipy.io import savemat

from benchmarks.radios import radio
from fdsic_hw.report import budget_report
from support.cli import fdsic, fdsic_json, refusal


def test_the_summary_and_the_page(tmp_path, monkeypatch):
    made, drawn, real = (
        radio(2, ["paths"], samples=8000, wall=(200, -30)),
        {},
        budget_report.write_page,
    )

    def spy(path, title, sections):
        drawn.update(section.figure for section in sections if section.figure)
        real(path, title, sections)

    monkeypatch.setattr(budget_report, "write_page", spy)
    savemat(lab := tmp_path / "<b>.mat", {"tx": made.tx, "rx": made.rx, "fs": 30.72e6})
    result = fdsic("budget", "--capture", lab, "--out", out := tmp_path / "out")
    found = json.loads((out / "budget.json").read_text())
    assert result.exit_code == 0 and "PASS" not in result.stdout
    assert found == fdsic_json("budget", "--capture", lab)
    names = [step["name"] for step in found["steps"]]
    assert names == ["linear", "amplifier", "image", "paths", "memory", "receiver"]
    assert [line.split()[0] for line in result.stdout.splitlines()[1:7]] == names
    wall = made.paths[-1][0]
    assert (
        f"{found['ceiling_db']:.2f} dB" in result.stdout and f"dB at {wall:.1f} (" in result.stdout
    )

    page = (out / "budget.html").read_text()
    assert page.count("<img") == 4 and "<b>" not in page
    [spectra], (_, far) = drawn["spectra.png"].axes, drawn["paths.png"].axes
    assert spectra.get_xlabel() == "frequency (MHz)" and spectra.get_xlim() == (-15.36, 15.36)
    assert far.get_xlim()[1] > wall == pytest.approx(max(far.lines[0].get_xdata()), abs=0.1)
    gain, phase = (axes.lines[0].get_ydata() for axes in drawn["amplifier.png"].axes)
    assert -2 < gain[-1] < -0.7 and 4 < phase[-1] < 11


def test_a_folder_that_is_not_ours_is_kept(tmp_path):
    (tmp_path / "budget.html").write_text("mine")
    assert "budget.html: is in the way" in refusal("budget", "--out", tmp_path)
    assert (tmp_path / "budget.html").read_text() == "mine"


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["--far-end", -20], "--far-end: a budget is of the input as it is"),
        (["--start", "cold"], "--start: a budget is of the input as it is"),
        (["--set", "taps=3"], "--set taps: a budget has no canceller"),
    ],
)
def test_options_of_a_canceller_are_refused(words, said):
    assert said in refusal("budget", *words)
