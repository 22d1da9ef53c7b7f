"""One job at a time in a folder, and what a killed one leaves."""

import errno
import fcntl
import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count

import pytest

from fdsic_hw import InputError
from fdsic_hw.base.writing import output_folder
from support.folders import die, killed, tree, write

BUSY = r"another job \(process \d+ on .*\) is writing to"


def refused(folder, **files):
    with pytest.raises(InputError, match=BUSY):
        write(folder, "second", **files)


def in_a_thread(work):
    with ThreadPoolExecutor(1) as threads:
        threads.submit(work).result()


@pytest.mark.parametrize("elsewhere", [killed, in_a_thread, lambda work: work()])
def test_a_second_job_is_refused_and_leaves_the_first_alone(tmp_path, elsewhere):
    (tmp_path / "link").symlink_to(out := tmp_path / "out")
    with output_folder(out, "first") as staged:
        (staged / "a").write_text("1")
        for name in (out, tmp_path / "link", out):
            elsewhere(lambda name=name: refused(name, b="2"))
    write(out, "second", b="2")
    assert tree(out) == {"a": "1", "b": "2"}


def test_jobs_that_start_together_are_never_inside_together(tmp_path):
    inside, seen = [], []

    def job(number):
        with suppress(InputError), output_folder(tmp_path / "out", "job"):
            inside.append(number)
            time.sleep(0.002)
            seen.append(len(inside))
            inside.remove(number)

    with ThreadPoolExecutor(4) as threads:
        list(threads.map(job, range(60)))
    assert set(seen) == {1} and tree(tmp_path) == {}


def test_a_subfolder_is_held_only_if_the_job_will_replace_it(tmp_path):
    with output_folder(tmp_path, "job", ["sub/a"]):
        refused(tmp_path / "sub")
        refused(tmp_path / "sub" / "deeper")
        write(tmp_path / "beside", a="1")
    with output_folder(tmp_path / "sub" / "deeper", "job"):
        refused(tmp_path, expected=["sub/a"])
        refused(tmp_path, sub__unforeseen="1")
        write(tmp_path, b="1")
    assert tree(tmp_path) == {"beside/a": "1", "b": "1"}


def test_a_child_does_not_keep_the_lock_of_a_killed_job(tmp_path):
    reading, writing = os.pipe()

    def job():
        with output_folder(tmp_path, "job"):
            if not os.fork():
                os.write(writing, str(os.getpid()).encode())
                time.sleep(60)
            die()

    assert killed(job)
    orphan = int(os.read(reading, 20))
    try:
        write(tmp_path, a="1")
    finally:
        os.kill(orphan, signal.SIGKILL)
        os.close(reading), os.close(writing)
    assert tree(tmp_path) == {"a": "1"}


def test_without_locks_a_job_runs_and_clears_nothing(tmp_path, monkeypatch):
    def unsupported(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(fcntl, "flock", unsupported)
    with output_folder(tmp_path, "first") as staged:
        (staged / "a").write_text("1")
        write(tmp_path, b="2")
    assert tree(tmp_path) == {"a": "1", "b": "2"}


def test_what_a_killed_job_staged_is_cleared_and_nothing_else(tmp_path):
    def job(folder):
        with output_folder(folder, "job") as staged:
            (staged / "half").write_text("half")
            die()

    out, mine = tmp_path / "out", [".fdsic-staging-notes/a", ".fdsic-staging-file", "../far/new/a"]
    assert killed(lambda: job(out / "sub")) and killed(lambda: job(out))
    assert sum(name.endswith("half") for name in tree(out)) == 2
    for name in mine:
        (out / name).parent.mkdir(parents=True, exist_ok=True)
        (out / name).write_text("mine")
    (out / ".fdsic-staging-link").symlink_to(tmp_path / "far")
    write(out, expected=["sub/a"], sub__a="1")
    assert all((out / name).read_text() == "mine" for name in mine)
    assert [name for name in tree(out) if name.endswith("half")] == []
    assert len(list(out.rglob(".fdsic-staging-*"))) == 3


def test_after_a_kill_at_any_move_the_next_job_completes_the_output(tmp_path):
    for renames in count():
        out = tmp_path / str(renames)
        write(out, spec_toml="1", stale="1", sub__b_sv="1")
        if not killed(lambda out=out: write(out, spec_toml="2", new="2", sub__b_sv="2"), renames):
            break
        write(out, "other")
        assert tree(out) == {"spec.toml": "2", "new": "2", "sub/b.sv": "2"}
        write(out, spec_toml="3", sub__b_sv="3")
        assert tree(out) == {"spec.toml": "3", "sub/b.sv": "3"}
    assert renames == 10


def test_a_file_that_was_edited_after_the_kill_is_not_replaced(tmp_path):
    write(tmp_path, spec_toml="1")
    assert killed(lambda: write(tmp_path, spec_toml="2"), renames=2)
    (tmp_path / "spec.toml").write_text("mine")
    write(tmp_path, "other")
    assert tree(tmp_path) == {"spec.toml": "mine"}
