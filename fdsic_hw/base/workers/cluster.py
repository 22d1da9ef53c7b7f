"""The same evaluations on a Dask cluster."""

import time
import warnings
from collections.abc import Iterator, Sequence
from importlib import import_module
from typing import Any

from fdsic_hw.base.errors import InputError, install_extra
from fdsic_hw.base.workers.task import Batch, evaluate

_CONNECT_SECONDS = 10
_WORKER_SECONDS = 120  # how long a job waits without a worker, at its start or later
_COUNT_SECONDS = 1.0
_POLL_SECONDS = 0.01


class ClusterPool:
    def __init__(self, batch: Batch, address: str) -> None:
        try:
            self._dask = import_module("distributed")
        except ImportError:
            raise InputError(f"--scheduler: needs Dask; {install_extra('cluster')}") from None
        self._place = f"--scheduler {address}"
        try:
            self._client = self._dask.Client(
                address, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError, TypeError) as error:
            raise InputError(f"{self._place}: cannot connect: {error}") from None
        # Submitted, not scattered: the scheduler can then make it again when a worker dies.
        self._batch = self._client.submit(Batch, *batch)

    def run(self, tasks: Sequence[str]) -> Iterator[tuple[str, str]]:
        """Each task with its answer, as they finish."""
        try:
            futures = {self._client.submit(evaluate, self._batch, task): task for task in tasks}
            # With the results, since fetching one from a worker that has died would block too.
            finished = self._dask.as_completed(futures, loop=self._client.loop, with_results=True)
            for _ in futures:
                self._wait(finished)
                future, answer = next(finished)
                if isinstance(answer, BaseException):  # it was cancelled
                    raise answer
                yield futures[future], answer
        except (InputError, MemoryError):
            raise
        except Exception as error:  # whatever happened far away, the user can only act on its text
            raise InputError(
                f"{self._place}: an evaluation failed: {error!r}; check that the scheduler runs "
                "and that every worker has fdsic-hw, and run the command again to resume"
            ) from None

    def close(self) -> None:
        self._client.close()

    def _wait(self, finished: Any) -> None:
        """Until a result is there. Dask alone would wait for a new worker for ever."""
        counted = staffed = time.monotonic()
        while not finished.has_ready():
            time.sleep(_POLL_SECONDS)
            if time.monotonic() - counted < _COUNT_SECONDS:
                continue
            workers, warned = self._client.nthreads(), staffed < counted
            counted = time.monotonic()
            if workers:
                staffed = counted
            elif not warned:
                message = f"{self._place}: has no workers; waiting {_WORKER_SECONDS} s for one"
                warnings.warn(message, stacklevel=1)
            elif counted - staffed > _WORKER_SECONDS:
                raise InputError(
                    f"{self._place}: has had no workers for {_WORKER_SECONDS} s; start one with "
                    "dask worker, and run the command again to resume"
                )
