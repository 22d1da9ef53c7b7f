"""What every command shares: option groups, `--json`, warnings, and the exit status."""

import errno
import inspect
import json
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import is_dataclass
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer

from fdsic_hw.base.errors import InputError
from fdsic_hw.spec import UNITS

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130

Simulator = Annotated[
    str,
    typer.Option(metavar="NAME", help="icarus; verilator for millions of samples; ghdl for VHDL."),
]
SuiteSimulator = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help="icarus, verilator or ghdl. Default: icarus; verilator for several antennas.",
    ),
]
Unit = Annotated[
    str | None, typer.Option(metavar="NAME", help=f"One unit alone: {', '.join(UNITS)}.")
]
VectorFolder = Annotated[Path, typer.Argument(metavar="DIR", help="A vector set.")]

_JSON = inspect.Parameter(
    "as_json",
    inspect.Parameter.KEYWORD_ONLY,
    default=False,
    annotation=Annotated[bool, typer.Option("--json", help="Print one JSON object.")],
)


class Outcome(NamedTuple):
    """What a command has to say: `data` for scripts, the rest for people."""

    data: Mapping[str, Any]
    rows: Sequence[tuple[str, str]] = ()
    passed: bool | None = None  # None if nothing was checked
    messages: Sequence[str] = ()
    text: str = ""


def as_command(function: Callable[..., Outcome]) -> Callable[..., None]:
    """A function for Typer. A dataclass parameter stands for one option for each of its fields."""
    declared = inspect.signature(function).parameters
    groups = {
        name: inspect.signature(parameter.annotation).parameters
        for name, parameter in declared.items()
        if is_dataclass(parameter.annotation) and isinstance(parameter.annotation, type)
    }

    def command(as_json: bool, **options: Any) -> None:
        try:
            with _plain_warnings():
                for name, fields in groups.items():
                    options[name] = declared[name].annotation(**{f: options.pop(f) for f in fields})
                outcome = function(**options)
            text = json.dumps(outcome.data, allow_nan=False) + "\n" if as_json else _render(outcome)
        except InputError as error:
            _stop(str(error), BAD_INPUT, as_json)
        except (MemoryError, OSError) as error:
            if isinstance(error, OSError) and error.errno != errno.ENOMEM:
                raise
            _stop("out of memory; free some, or use a shorter input", BAD_INPUT, as_json)
        except KeyboardInterrupt:
            _stop("interrupted; earlier output is kept", INTERRUPTED, as_json)
        else:
            _say(text)
            raise typer.Exit(FAILED if outcome.passed is False else 0)

    flat = [p for name in declared for p in groups.get(name, {name: declared[name]}).values()]
    flat = [p.replace(kind=inspect.Parameter.KEYWORD_ONLY) for p in (*flat, _JSON)]
    command.__name__, command.__doc__ = function.__name__, function.__doc__
    command.__annotations__ = {p.name: p.annotation for p in flat}
    command.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    return command


@contextmanager
def _plain_warnings() -> Iterator[None]:
    """A warning that is meant for the user is one line on standard error, and is given once."""
    given: set[str] = set()
    usual = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *rest: Any, **named: Any) -> None:
        if category is not UserWarning:
            usual(message, category, *rest, **named)
        elif str(message) not in given:
            given.add(str(message))
            print(f"fdsic: warning: {message}", file=sys.stderr)

    with warnings.catch_warnings():
        warnings.showwarning = show
        yield


def _render(outcome: Outcome) -> str:
    width = max((len(label) for label, _ in outcome.rows), default=0)
    lines = [f"{label:<{width}}  {text}" for label, text in outcome.rows]
    lines += outcome.messages
    if outcome.passed is not None:
        lines.append("PASS" if outcome.passed else "FAIL")
    return outcome.text + "".join(f"{line}\n" for line in lines)


def _say(text: str) -> None:
    encoding = sys.stdout.encoding or "utf-8"
    sys.stdout.write(text.encode(encoding, "backslashreplace").decode(encoding))


def _stop(message: str, status: int, as_json: bool) -> None:
    print(f"fdsic: {message}", file=sys.stderr)
    if as_json:
        _say(json.dumps({"error": message}) + "\n")
    raise typer.Exit(status)
