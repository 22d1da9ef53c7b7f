"""A worker process for each core."""

import json
import os
import subprocess
import sys
import warnings
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from queue import SimpleQueue

from fdsic_hw.base.errors import InputError
from fdsic_hw.base.host import core_count
from fdsic_hw.base.workers.task import WARNING, Batch

_ATTEMPTS = 3
# The library's last bits may depend on its thread count. Dask's workers use one thread too.
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
_SERVE = "from fdsic_hw.base.workers.task import serve; serve()"


class Worker:
    """Starts on first use, and again if it dies."""

    def __init__(self, batch: Batch) -> None:
        self._batch = batch
        self._closed = False
        self.process: subprocess.Popen[str] | None = None

    def evaluate(self, task: str) -> str:
        for _ in range(_ATTEMPTS):
            if self._closed:
                break
            lines = [task] if self.process else [json.dumps(self._batch), task]
            process = self.process = self.process or _start()
            assert process.stdin and process.stdout
            with suppress(OSError, ValueError):
                process.stdin.write("".join(f"{line}\n" for line in lines))
                process.stdin.flush()
                while (answer := process.stdout.readline()).startswith(WARNING):
                    warnings.warn(json.loads(answer.removeprefix(WARNING)), stacklevel=1)
                if answer.endswith("\n"):
                    return answer.strip()
            self.stop()
        raise InputError(
            f"a worker process died {_ATTEMPTS} times on one evaluation; free some memory, and "
            "run the command again to resume"
        )

    def close(self) -> None:
        """From another thread: make `evaluate` return at once."""
        self._closed = True
        if process := self.process:
            process.kill()

    def stop(self) -> None:
        process, self.process = self.process, None
        if process:
            with suppress(OSError), process:
                process.kill()


def _start() -> "subprocess.Popen[str]":
    path = os.pathsep.join(os.path.abspath(entry) for entry in sys.path)  # noqa: PTH100
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _SERVE],
        env={**os.environ, **_ONE_THREAD, "PYTHONPATH": path},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,  # Ctrl-C is for the parent; a worker ends with its input
    )


class LocalPool:
    def __init__(self, batch: Batch) -> None:
        self.workers = [Worker(batch) for _ in range(core_count())]
        self._threads = ThreadPoolExecutor(len(self.workers))
        self._idle: SimpleQueue[Worker] = SimpleQueue()
        for worker in self.workers:
            self._idle.put(worker)

    def run(self, tasks: Sequence[str]) -> Iterator[tuple[str, str]]:
        """Each task with its answer, as they finish."""
        futures = {self._threads.submit(self._evaluate, task): task for task in tasks}
        for future in as_completed(futures):
            yield futures[future], future.result()

    def close(self) -> None:
        for worker in self.workers:
            worker.close()
        self._threads.shutdown(cancel_futures=True)
        for worker in self.workers:
            worker.stop()

    def _evaluate(self, task: str) -> str:
        worker = self._idle.get()
        try:
            return worker.evaluate(task)
        finally:
            self._idle.put(worker)
