from pathlib import Path

import pytest

from fdsic_hw import InputError
from fdsic_hw.base.writing import LEDGER, output_folder
from support.folders import tree, write


def test_a_job_replaces_its_own_files_and_no_others(tmp_path):
    write(tmp_path, a="1", stale="1", sub__b="1", sub__stale="1")
    write(tmp_path, "other", c="1")
    (tmp_path / "notes").write_text("mine")
    write(tmp_path, a="2", sub__b="2")
    assert tree(tmp_path) == {"a": "2", "sub/b": "2", "c": "1", "notes": "mine"}


def test_a_file_that_is_not_ours_stops_the_whole_write(tmp_path):
    write(tmp_path, a="1")
    (tmp_path / "b").write_text("mine")
    with pytest.raises(InputError, match="b: is in the way"):
        write(tmp_path, a="2", b="2")
    assert tree(tmp_path) == {"a": "1", "b": "mine"}


def test_an_edited_spec_is_the_users(tmp_path):
    write(tmp_path, spec_toml="1")
    write(tmp_path, spec_toml="2")
    (tmp_path / "spec.toml").write_text("edited")
    with pytest.raises(InputError, match=r"spec\.toml: is in the way"):
        write(tmp_path, spec_toml="3")
    write(tmp_path, a="1")
    assert tree(tmp_path) == {"a": "1", "spec.toml": "edited"}


def test_an_expected_name_is_refused_before_the_work(tmp_path):
    (tmp_path / "a").write_text("mine")
    with pytest.raises(InputError, match="in the way"), output_folder(tmp_path, "job", ["a"]):
        pytest.fail("the work started")


def test_an_interrupted_job_leaves_nothing(tmp_path):
    with (
        pytest.raises(KeyboardInterrupt),
        output_folder(tmp_path / "new" / "deep", "job") as staged,
    ):
        (staged / "a").write_text("half")
        raise KeyboardInterrupt
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("failing", range(1, 7))
def test_a_move_that_fails_puts_everything_back(tmp_path, monkeypatch, failing):
    write(tmp_path, a="1", b="1")
    calls, replace = [], Path.replace

    def fail_once(source, target):
        calls.append(source)
        if len(calls) == failing:
            raise OSError(28, "No space left on device")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", fail_once)
    with pytest.raises(InputError, match="cannot be written: no space left"):
        write(tmp_path, a="2", b="2")
    assert tree(tmp_path) == {"a": "1", "b": "1"}


def test_a_ledger_cannot_claim_files_elsewhere(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "mine").write_text("mine")
    (tmp_path / "out" / LEDGER).write_text('{"jobs": {"job": {"../mine": ""}}}')
    write(tmp_path / "out", a="1")
    assert tree(tmp_path) == {"mine": "mine", "out/a": "1"}
