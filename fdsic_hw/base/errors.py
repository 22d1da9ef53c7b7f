"""The one error that users are meant to see."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input or a missing tool. The message names the place, the cause and the way out."""


def suggest(name: str, choices: Iterable[str]) -> str:
    """The way out of an unknown name: its likely spelling, or else every choice."""
    known = list(choices)
    close = get_close_matches(name.lower(), known, n=1)
    return f'did you mean "{close[0]}"?' if close else f"choose from {', '.join(known)}"


def install_extra(name: str) -> str:
    """The way out of a missing optional package. By path, since no index holds fdsic-hw."""
    return f'run pip install ".[{name}]" in a clone of fdsic-hw'


@contextmanager
def located(place: str) -> Iterator[None]:
    """Start the message of any `InputError` with the place that caused it."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
