"""What goes wrong while a file is read, in the user's terms."""

import errno
import re
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any

from fdsic_hw.base.errors import InputError, install_extra, located
from fdsic_hw.base.reading import describe

# How HDF5, zlib and the loader of shared libraries say it.
_NO_MEMORY = re.compile(r"allocation failed|(?:unable to|can't|cannot) allocate|failed to map")


@contextmanager
def within(place: str) -> Iterator[None]:
    """Start any refusal with `place`, and make one of a lack of memory."""
    with located(place):
        try:
            yield
        except InputError as error:  # some helpers name the file themselves
            raise InputError(str(error).removeprefix(f"{place}: ")) from None
        except MemoryError:
            raise InputError(
                "ran out of memory while reading it; free some, or save a shorter capture"
            ) from None


@contextmanager
def reading(what: str) -> Iterator[None]:
    """Libraries report a damaged file with many kinds of exception."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        _raise_if_out_of_memory(error)
        if isinstance(error, PermissionError):
            raise InputError(f"cannot be read: {describe(error)}") from None
        cause = " ".join(str(error).split())[:120] or type(error).__name__
        raise InputError(f"not a readable {what} ({cause}); save it again") from None


def extra(module: str, path: Path) -> Any:
    try:
        return import_module(module)
    except ImportError as error:
        _raise_if_out_of_memory(error)
        raise InputError(
            f"{path.suffix} files of this kind need {module}; {install_extra('formats')}"
        ) from None


def _raise_if_out_of_memory(error: Exception) -> None:
    if getattr(error, "errno", None) == errno.ENOMEM or _NO_MEMORY.search(str(error).lower()):
        raise MemoryError from None
