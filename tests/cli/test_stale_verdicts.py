"""No job that went wrong leaves an earlier PASS in its folder, and none loses a file."""

import json
import shutil
from itertools import count

import pytest

import fdsic_hw
from fdsic_hw import InputError, load_spec
from fdsic_hw.base.writing import output_folder
from fdsic_hw.jobs.verdicts import as_signoff
from support.cli import fdsic, fdsic_json, refusal
from support.folders import die, killed, tree, write

PASSED = '{"passed": true}'
REPORT = {"result.json": PASSED, "report.html": "PASS"}
VERDICTS = {
    "run": REPORT,
    "verify": REPORT,
    "signoff": REPORT,
    "explore": {"explore.json": PASSED, "report.html": "PASS"},
    "design": {"design.json": PASSED, "datasheet.html": "PASS"},
    "synth": {"synth.json": '{"fits": true}'},
}
SMALL = ("--canceller", "linear-lms", "--taps", 1)


def assert_withdrawn(out, verdicts, reason):
    for name, text in verdicts.items():
        now = (out / name).read_text()
        assert reason in now and "PASS" not in now
        assert name.endswith(".html") or json.loads(now)["passed"] is False
        assert (out / f"{name}.earlier").read_text() == text


@as_signoff
def job(out, work=lambda: None, label="new"):
    with output_folder(out, "report", REPORT) as staged:
        work()
        (staged / "suite").mkdir()
        for name, text in {**REPORT, "spec.toml": label, "suite/set": label}.items():
            (staged / name).write_text(text)


@pytest.mark.parametrize("command", VERDICTS)
def test_a_command_that_refuses_its_input_withdraws_the_verdict(tmp_path, command):
    write(tmp_path, **VERDICTS[command], other="kept")
    needed = {"design": ["--rate", 1], "explore": ["--max-loss", 1]}.get(command, [])
    for _ in range(2):  # the second must not take the first's stand-in for a verdict
        refusal(command, "--set", "nonsense=1", *needed, "--out", tmp_path)
        assert_withdrawn(tmp_path, VERDICTS[command], "nonsense")
    assert len(tree(tmp_path)) == 2 * len(VERDICTS[command]) + 1


@pytest.mark.parametrize(
    ("command", "call"),
    [
        ("verify", lambda spec, out: fdsic_hw.verify(spec, out, simulator="nonsense")),
        ("signoff", lambda spec, out: fdsic_hw.signoff(spec, out=str(out), rtl=["nonsense.sv"])),
        ("explore", lambda s, out: fdsic_hw.explore_formats(s, out, max_loss=1, device="nonsense")),
        ("design", lambda _, out: fdsic_hw.design(out, rate=1, device="nonsense")),
        ("synth", lambda spec, out: fdsic_hw.synthesize(spec, out, device="nonsense")),
    ],
)
def test_so_does_its_function(tmp_path, command, call):
    write(tmp_path, **VERDICTS[command])
    with pytest.raises(InputError):
        call(load_spec(), tmp_path)
    assert_withdrawn(tmp_path, VERDICTS[command], "nonsense")


@pytest.mark.slow
def test_rtl_that_does_not_compile_after_a_pass(tmp_path):
    out, core = tmp_path / "out", tmp_path / "core"
    files = [core / name for name in fdsic_json("rtl", *SMALL, "--out", core)["files"]]
    command = ("signoff", *SMALL, "--rtl", *files, "--out", out)
    assert fdsic_json(*command)["passed"]
    earlier = {name: (out / name).read_text() for name in REPORT}
    good = shutil.copy(files[0], tmp_path / "good")
    files[0].write_text(f"{files[0].read_text()}\nmodule broken(;")
    assert fdsic(*command).exit_code == 2
    assert_withdrawn(out, earlier, files[0].name)
    shutil.copy(good, files[0])
    assert fdsic_json(*command) == json.loads((out / "result.json").read_text())
    assert not list(out.glob("*.earlier"))


@pytest.mark.parametrize(
    ("error", "reason"), [(KeyboardInterrupt(), "interrupted"), (KeyError(1), "KeyError")]
)
def test_a_job_that_is_cut_short_withdraws_it_until_one_ends_well(tmp_path, error, reason):
    def fail():
        raise error

    job(tmp_path)
    whole = tree(tmp_path)
    with pytest.raises(type(error)):
        job(tmp_path, fail)
    assert_withdrawn(tmp_path, REPORT, reason)
    assert killed(lambda: job(tmp_path, die))
    assert_withdrawn(tmp_path, REPORT, "or it was killed")
    job(tmp_path)
    assert tree(tmp_path) == whole


def test_after_a_kill_at_any_move_a_pass_stands_only_beside_its_own_files(tmp_path):
    for renames in count():
        job(out := tmp_path / str(renames), label="old")
        if not killed(lambda out=out: job(out), renames):
            break
        left = tree(out)
        if any(left.get(name) == text for name, text in REPORT.items()):
            assert left["spec.toml"] == left["suite/set"] == ("old" if renames < 2 else "new")
        job(out, label="last")
        assert REPORT.items() <= tree(out).items() and tree(out)["suite/set"] == "last"
    assert renames > 15


def test_an_edited_spec_in_the_folder_is_refused_without_its_old_pass(tmp_path):
    job(tmp_path)
    (tmp_path / "spec.toml").write_text("taps = 2")
    assert "in the way" in refusal("signoff", tmp_path / "spec.toml", "--out", tmp_path)
    assert_withdrawn(tmp_path, REPORT, "in the way")


def test_files_that_are_not_ours_keep_their_names(tmp_path):
    write(tmp_path, "report", **{"report.html": "PASS"})
    mine = {"result.json": PASSED, "report.html.earlier": "mine"}
    for name, text in mine.items():
        (tmp_path / name).write_text(text)
    assert "result.json: is in the way" in refusal("run", *SMALL, "--out", tmp_path)
    assert {**mine, "report.html.earlier1": "PASS"}.items() <= tree(tmp_path).items()


def test_a_second_command_leaves_the_verdict_to_the_first(tmp_path):
    def second():
        before = tree(tmp_path)
        for out in (tmp_path, tmp_path / "suite" / "signal"):
            assert "another job" in refusal("run", *SMALL, "--out", out)
        assert tree(tmp_path) == before

    job(tmp_path)
    job(tmp_path, second)
    assert REPORT.items() <= tree(tmp_path).items()
