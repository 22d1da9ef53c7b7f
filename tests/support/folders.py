"""Small jobs on an output folder, and processes that are killed in the middle of one."""

import os
import signal
from itertools import count
from pathlib import Path

from fdsic_hw.base.writing import LEDGER, output_folder


def write(folder, job="job", expected=(), **files):
    with output_folder(folder, job, expected) as staged:
        for name, text in files.items():
            path = staged / name.replace("__", "/").replace("_", ".")
            path.parent.mkdir(exist_ok=True)
            path.write_text(text)


def tree(folder):
    paths = [path for path in folder.rglob("*") if path.is_file() and path.name != LEDGER]
    return {path.relative_to(folder).as_posix(): path.read_text() for path in paths}


def die():
    os.kill(os.getpid(), signal.SIGKILL)


def killed(work, renames=None):
    """Runs `work` in a child, which dies after so many `renames`. Returns whether it was killed."""
    if child := os.fork():
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        assert status in (0, -signal.SIGKILL)
        return bool(status)
    try:
        usual, calls = Path.replace, count()
        Path.replace = lambda old, new: die() if next(calls) == renames else usual(old, new)
        work()
        os._exit(0)
    finally:
        os._exit(1)
