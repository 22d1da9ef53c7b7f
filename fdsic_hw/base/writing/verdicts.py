"""The verdict in a folder is always that of the last job that began there.

A kill leaves no time to take a verdict back, so that is done as a job begins. The earlier file
gets another name, and one that says "not passed" stands in until the job ends well.
"""

import html
import inspect
import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from functools import wraps
from itertools import count
from pathlib import Path
from typing import ParamSpec, TypeVar

from fdsic_hw.base.errors import InputError
from fdsic_hw.base.writing.files import write_text
from fdsic_hw.base.writing.folder import reserved, writing_to
from fdsic_hw.base.writing.ledger import LEDGER, Ledger
from fdsic_hw.base.writing.staging import staging

Given = ParamSpec("Given")
Result = TypeVar("Result")

EARLIER = ".earlier"
UNFINISHED = "the job has not ended; it is still running, or it was killed"
_HEADS = {
    ".json": '{\n  "format_version": 1,\n  "passed": false,\n  "error": ',
    ".html": '<!doctype html>\n<meta charset="utf-8">\n<title>No verdict</title>\n',
}


def gives_verdict(
    job: str, verdicts: Sequence[str], subfolders: Sequence[str] = ()
) -> Callable[[Callable[Given, Result]], Callable[Given, Result]]:
    """For a job or a command whose folder is its argument `out`, before it checks any other.
    `job` is its name in the ledger."""

    def decorate(function: Callable[Given, Result]) -> Callable[Given, Result]:
        @wraps(function)
        def guarded(*arguments: Given.args, **named: Given.kwargs) -> Result:
            out = inspect.signature(function).bind(*arguments, **named).arguments.get("out")
            with nullcontext() if out is None else _withdrawn(Path(out), job, verdicts, subfolders):
                return function(*arguments, **named)

        return guarded

    return decorate


@contextmanager
def _withdrawn(
    folder: Path, job: str, verdicts: Sequence[str], subfolders: Sequence[str]
) -> Iterator[None]:
    with reserved(folder):
        with writing_to(folder):
            ledger = Ledger.read(folder)
            ours = [folder / name for name in verdicts if ledger.is_ours(folder / name)]
        try:
            with writing_to(folder):
                _set_aside([path for path in ours if not _stands_in(path)], job, ledger)
                _stand_in(ours, UNFINISHED)
            with reserved(folder, subfolders):
                yield
        except BaseException as error:
            with suppress(OSError):
                _stand_in([p for p in ours if not p.exists() or _stands_in(p)], _reason(error))
            raise


def _set_aside(paths: list[Path], job: str, ledger: Ledger) -> None:
    """Renaming comes first, as it works on a full disk. A job that ends well removes these."""
    for path in paths:
        names = (path.with_name(f"{path.name}{EARLIER}{n or ''}") for n in count())
        kept = path.replace(next(name for name in names if not ledger.is_foreign(name)))
        ledger.jobs.setdefault(job, {})[kept.name] = ""
    for path in paths[:1]:
        with staging(path.parent) as staged:
            ledger.write(staged)
            (staged / LEDGER).replace(path.parent / LEDGER)


def _stand_in(paths: list[Path], reason: str) -> None:
    for path in paths:
        if path.suffix == ".json":
            rest = f"{json.dumps(reason)}\n}}\n"
        else:
            rest = (
                f"<h1>No verdict</h1>\n<pre>{html.escape(reason)}</pre>\n<p>The other files here "
                f"are from an earlier job, whose page is kept as {path.name}{EARLIER}.</p>\n"
            )
        with staging(path.parent) as staged:
            write_text(staged / path.name, _HEADS[path.suffix] + rest)
            (staged / path.name).replace(path)


def _stands_in(path: Path) -> bool:
    return path.read_bytes().startswith(_HEADS[path.suffix].encode())


def _reason(error: BaseException) -> str:
    if isinstance(error, KeyboardInterrupt):
        return "interrupted"
    return str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
