"""A command that is stopped leaves no simulator running and no folder behind."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import psutil
import pytest

from fdsic_hw.cli.stopping import stop_on_signals

pytestmark = pytest.mark.usefixtures("handlers")


@pytest.fixture
def handlers():
    """The usual ones, for this process and its children, even if the tests run under nohup."""
    before = {n: signal.signal(n, signal.SIG_DFL) for n in (signal.SIGHUP, signal.SIGTERM)}
    yield
    for number, handler in before.items():
        signal.signal(number, handler)


def survives(process):
    """One that was killed takes a moment to go, and may wait for somebody to collect it."""
    with suppress(psutil.NoSuchProcess):
        for _ in range(50):
            if process.status() == psutil.STATUS_ZOMBIE:
                return False
            time.sleep(0.1)
        return True
    return False


@contextmanager
def simulating(folder, **options):
    """`fdsic verify` and its simulator, in the middle of a long run."""
    (folder / "tmp").mkdir()
    arguments = ["verify", "--canceller", "linear-lms", "--samples", "50000", "--no-signoff"]
    command = subprocess.Popen(
        [sys.executable, "-m", "fdsic_hw", *arguments, "--out", folder / "out"],
        env={**os.environ, "TMPDIR": str(folder / "tmp")},
        start_new_session=True,
        **options,
    )
    simulators = []
    try:
        while not simulators:
            assert command.poll() is None
            time.sleep(0.05)
            with suppress(psutil.Error):
                children = psutil.Process(command.pid).children(recursive=True)
                simulators = [child for child in children if child.name() == "vvp"]
        time.sleep(0.2)
        assert list((folder / "out").iterdir()) and list((folder / "tmp").iterdir())
        yield command
        assert not any(map(survives, simulators))
        assert [path.name for path in folder.rglob("*")] == ["tmp"]
    finally:
        for process in (command, *simulators):
            with suppress(psutil.Error):
                process.kill()
        command.wait()


@pytest.mark.parametrize("name", ["SIGHUP", pytest.param("SIGTERM", marks=pytest.mark.slow)])
def test_a_signal_cleans_up(tmp_path, name):
    with simulating(tmp_path, stderr=subprocess.PIPE, text=True) as command:
        command.send_signal(signal.Signals[name])
        assert command.communicate()[1] == "fdsic: interrupted; earlier output is kept\n"
        assert command.returncode == 130


@pytest.mark.slow
def test_a_closed_terminal_cleans_up(tmp_path):
    window, terminal = os.openpty()
    with simulating(tmp_path, preexec_fn=lambda: os.login_tty(terminal)) as command:
        os.close(terminal)
        os.close(window)
        assert command.wait() != 0


def test_nohup_is_respected():
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    stop_on_signals()
    assert signal.getsignal(signal.SIGHUP) is signal.SIG_IGN
    assert callable(signal.getsignal(signal.SIGTERM))


def test_a_second_signal_does_not_cut_the_cleaning_short():
    stop_on_signals()
    assert callable(signal.getsignal(signal.SIGHUP))
    cleaned = []
    for _ in range(2):  # and a later one is not lost
        with pytest.raises(KeyboardInterrupt):
            try:
                signal.raise_signal(signal.SIGHUP)
            finally:
                try:
                    raise FileNotFoundError
                except FileNotFoundError:
                    signal.raise_signal(signal.SIGHUP)
                cleaned.append(True)
    assert len(cleaned) == 2
