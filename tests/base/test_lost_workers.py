"""A Dask run does not wait for ever, and carries on where it stopped."""

import os
import subprocess
import sys
import threading
from contextlib import contextmanager

import pytest
from distributed import LocalCluster

from fdsic_hw import InputError
from fdsic_hw.base.progress import SILENT
from fdsic_hw.base.workers import cluster as cluster_pool
from fdsic_hw.base.workers.evaluator import Evaluator

pytestmark = pytest.mark.filterwarnings("ignore:.*has no workers; waiting")

TASKS = range(30)
GIVEN_UP = r"has had no workers for 0\.3 s; .* again to resume"


@pytest.fixture
def cluster(monkeypatch):
    """A scheduler, so far without workers."""
    monkeypatch.setattr(cluster_pool, "_WORKER_SECONDS", 0.3)
    monkeypatch.setattr(cluster_pool, "_COUNT_SECONDS", 0.05)
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    with LocalCluster(n_workers=0, processes=False, protocol="tcp://", **options) as cluster:
        yield cluster


@contextmanager
def worker(cluster):
    """A process that nothing restarts."""
    command = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address]
    command += ["--host=127.0.0.1", "--no-nanny", "--no-dashboard", "--nthreads=1"]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    with subprocess.Popen(command, env=environment) as process:
        try:
            cluster.wait_for_workers(1, timeout=120)
            yield process
        finally:
            process.kill()


def squares(cluster, folder, progress=SILENT):
    """How many had to be computed."""
    address = cluster.scheduler_address
    with Evaluator("support.squares", {"factor": 1}, folder, address, progress) as job:
        assert job.map("", TASKS) == [task**2 for task in TASKS]
        return job.computed


def test_no_worker_ever_comes(cluster, tmp_path):
    with (
        pytest.warns(UserWarning, match=r"has no workers; waiting 0\.3 s"),
        pytest.raises(InputError, match=GIVEN_UP),
    ):
        squares(cluster, tmp_path)


def test_the_last_worker_dies_and_the_job_resumes_when_another_comes(
    cluster, tmp_path, monkeypatch
):
    address, context = cluster.scheduler_address, {"factor": 1}
    with worker(cluster), Evaluator("support.squares", context, tmp_path, address, SILENT) as job:
        job.map("", TASKS[:10])
        with pytest.raises(InputError, match=GIVEN_UP):
            job.map("", ["always die"])

    monkeypatch.setattr(cluster_pool, "_WORKER_SECONDS", 600)
    late = threading.Timer(0.5, cluster.scale, [1])
    late.start()
    assert squares(cluster, tmp_path) == len(TASKS) - 10
    late.join()


def test_the_scheduler_goes(cluster, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster_pool, "_WORKER_SECONDS", 600)
    monkeypatch.setattr(cluster_pool, "_CONNECT_SECONDS", 2)
    closing = threading.Timer(0.2, cluster.close)

    @contextmanager
    def progress(label, total):
        closing.start()
        yield lambda amount: None

    with pytest.raises(InputError, match="check that the scheduler runs"):
        squares(cluster, tmp_path, progress)
    closing.join()
