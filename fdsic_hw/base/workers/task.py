"""One evaluation, in whichever process it lands."""

import hashlib
import json
import sys
import warnings
from collections.abc import Callable
from functools import cache, lru_cache
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

from fdsic_hw.base.errors import InputError

REFUSED = "refused"
WARNING = "warning "


class Batch(NamedTuple):
    """What all the tasks of a job share."""

    module: str
    context: str
    release: str


@cache
def release() -> str:
    """A hash of everything but its input that a result depends on."""
    digest = hashlib.sha256(" ".join(map(version, ("numpy", "scipy", "numba"))).encode())
    for path in sorted(Path(__file__).parents[2].rglob("*.py")):
        if "shipped" not in path.parts[-3:]:  # a wheel and its checkout are one release
            digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def evaluate(batch: Batch, task: str) -> str:
    try:
        if batch.release != release():
            raise InputError(
                "--scheduler: a worker has another version of fdsic-hw, NumPy, SciPy or Numba; "
                "install the same ones everywhere"
            )
        return json.dumps({"result": _prepared(batch)(json.loads(task))})
    except InputError as error:
        return json.dumps({REFUSED: str(error)})
    except MemoryError:
        return json.dumps(
            {REFUSED: "a worker ran out of memory; free some, or use a shorter input"}
        )


@lru_cache(maxsize=1)
def _prepared(batch: Batch) -> Callable[[Any], Any]:
    function: Callable[[Any], Any] = import_module(batch.module).prepare(json.loads(batch.context))
    return function


def serve() -> None:
    """A local worker: the batch on the first line, then a line out for each task in. A warning for
    the user goes to the job on a line of its own, so that many workers give it once."""
    usual = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *rest: Any, **named: Any) -> None:
        if category is UserWarning:
            print(WARNING + json.dumps(str(message)), flush=True)
        else:
            usual(message, category, *rest, **named)

    warnings.showwarning = show
    warnings.simplefilter("default", UserWarning)
    batch = Batch(*json.loads(sys.stdin.readline()))
    for task in sys.stdin:
        print(evaluate(batch, task), flush=True)
