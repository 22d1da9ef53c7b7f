"""The same evaluations on a Dask cluster."""

from collections.abc import Iterator, Sequence
from importlib import import_module

from fdsic_hw.errors import InputError, install_extra
from fdsic_hw.evaluate.task import Batch, evaluate

_CONNECT_SECONDS = 10
_WORKER_SECONDS = 120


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
        try:
            self._client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except TimeoutError:
            self.close()
            raise InputError(f"{self._place}: has no workers; start one with dask worker") from None
        # Submitted, not scattered: the scheduler can then make it again when a worker dies.
        self._batch = self._client.submit(Batch, *batch)

    def run(self, tasks: Sequence[str]) -> Iterator[tuple[str, str]]:
        """Each task with its answer, as they finish."""
        futures = {self._client.submit(evaluate, self._batch, task): task for task in tasks}
        try:
            for future in self._dask.as_completed(futures, loop=self._client.loop):
                yield futures[future], future.result()
        except Exception as error:  # whatever happened far away, the user can only act on its text
            raise InputError(
                f"{self._place}: an evaluation failed: {error!r}; check that every worker has "
                "fdsic-hw, and run the command again to resume"
            ) from None

    def close(self) -> None:
        self._client.close()
