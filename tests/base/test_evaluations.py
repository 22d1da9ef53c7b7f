"""Local, resumed and Dask runs give the same answer."""

import os
import signal
import socket
from contextlib import contextmanager

import pytest
from distributed import LocalCluster

from fdsic_hw import InputError, Synthetic, load_spec
from fdsic_hw.base.progress import SILENT
from fdsic_hw.base.workers import cluster as cluster_pool
from fdsic_hw.base.workers import evaluator
from fdsic_hw.base.workers.evaluator import Evaluator
from fdsic_hw.base.workers.journal import JOURNAL
from fdsic_hw.jobs.explore import explore_formats
from fdsic_hw.jobs.study import run_study

SPEC = load_spec(canceller="linear-lms")
FILES = {"explore": ("explore.json", "spec.toml", "front.csv"), "study": ("study.json", "runs.csv")}


def squares(folder, tasks, **context):
    with Evaluator("support.squares", {"factor": 1, **context}, folder, None, SILENT) as job:
        return job.map("", tasks), job.computed


def test_nothing_is_computed_twice_and_nothing_stale_is_reused(tmp_path, monkeypatch):
    assert squares(tmp_path, [1, 2, 2]) == ([1, 4, 4], 2)
    assert squares(tmp_path, [3, 2, 1]) == ([9, 4, 1], 1)
    assert squares(tmp_path, [2], factor=10) == ([40], 1)
    monkeypatch.setattr(evaluator, "release", lambda: "the next release")
    with pytest.raises(InputError, match="another version"):  # asked again, not read back
        squares(tmp_path, [2])


def test_a_torn_or_altered_journal_line_is_computed_again(tmp_path):
    squares(tmp_path, [3, 12])
    journal = (tmp_path / JOURNAL).read_text().replace(": 9}", ": 8}").replace(": 144}", ": 14")
    (tmp_path / JOURNAL).write_text(journal)
    assert squares(tmp_path, [3, 12]) == ([9, 144], 2)
    assert squares(tmp_path, [3, 12]) == ([9, 144], 0)


def test_a_local_worker_that_dies_is_replaced(tmp_path):
    context = {"die at": 3, "mark": str(tmp_path / "died")}
    assert squares(tmp_path, range(6), **context)[0] == [0, 1, 4, 9, 16, 25]
    assert (tmp_path / "died").exists()
    with pytest.raises(InputError, match="died 3 times"):
        squares(tmp_path, ["always die"])


def answer(job, folder, **options):
    if job == "study":
        run_study([SPEC], folder, quick=True, fixed=True, far_ends=[-20], **options)
    else:
        options["scenario"] = ["steady", "channel-jump", "far-end"]
        explore_formats(SPEC, folder, Synthetic(samples=300), max_loss=0.1, seeds=2, **options)
    return [(folder / name).read_bytes() for name in FILES[job]]


def after(count, action, done):
    """A progress report that acts once `count` evaluations are done."""

    def advance(amount):
        done.extend([None] * (amount == 1))
        if amount == 1 and len(done) == count:
            action()

    @contextmanager
    def progress(label, total):
        yield advance

    return progress


@pytest.mark.slow
@pytest.mark.parametrize("job", FILES)
def test_local_resumed_and_dask_runs_agree(tmp_path, job):
    expected = answer(job, tmp_path / "local")

    def interrupt():
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        answer(job, tmp_path / "resumed", progress=after(20, interrupt, []))
    kept = (tmp_path / "resumed" / JOURNAL).read_text()
    assert len(kept.splitlines()) > 10
    assert answer(job, tmp_path / "resumed") == expected
    journals = [(tmp_path / run / JOURNAL).read_text().splitlines() for run in ("local", "resumed")]
    assert sorted(journals[0]) == sorted(journals[1])  # and no line was computed twice

    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster:
        victim, done = cluster.workers[0].pid, []
        kill = after(8, lambda: os.kill(victim, signal.SIGKILL), done)
        remote = answer(job, tmp_path / "dask", scheduler=cluster.scheduler_address, progress=kill)
        assert remote == expected and len(done) > 30


def test_a_scheduler_that_does_not_answer(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster_pool, "_CONNECT_SECONDS", 0.5)
    with socket.socket() as ours:  # bound, so nothing else is there, but not listening
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        with pytest.raises(InputError, match=f"--scheduler {address}: cannot connect"):
            answer("study", tmp_path, scheduler=address)
