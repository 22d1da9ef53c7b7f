"""Arrays that a file holds, and the signals that can be made of them."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from math import prod
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from fdsic_hw.errors import InputError, install_extra

MAX_SAMPLES = 50_000_000
NUMERIC = "iufc"
UNNAMED = ""
_MOST_CHANNELS = 16
_UNIT = re.compile(r"\s*[(\[][^)\]]*[)\]]$")
_RE, _IM = "i|re|real|in[ _-]?phase", "q|im|imag|imaginary|quadrature"
_PART = rf"(?:(?P<re>{_RE})|(?P<im>{_IM}))"
_PART_NAMES = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"{_PART}\s*\((?P<stem>.+)\)",
        rf"(?P<stem>.*?)[\s_.-]*{_PART}(?:[ _]?part)?",
        rf"{_PART}[\s_.-]*(?P<stem>.+)",
    )
]


class Stored(NamedTuple):
    """An array that is read only if it is chosen, so a flaw in another one does no harm."""

    shape: tuple[int, ...]
    is_complex: bool
    load: Callable[[], NDArray[Any]]

    @classmethod
    def of(cls, array: NDArray[Any]) -> Self:
        return cls(array.shape, array.dtype.kind == "c", lambda: array)


Arrays = dict[str, Stored]


def signals_in(arrays: Mapping[str, Stored]) -> Arrays:
    """Vectors by name: rows or columns of a narrow matrix, and I and Q joined."""
    vectors: Arrays = {}
    for name, array in arrays.items():
        vectors |= _vectors(name, array)
    joined: Arrays = {}
    for stem, (i, q) in part_pairs([n for n, v in vectors.items() if not v.is_complex]).items():
        name = stem or "iq"
        joined[f"{i},{q}" if name in vectors else name] = join(vectors[i], vectors[q])
    return joined | vectors


def part_pairs(names: list[str]) -> dict[str, tuple[str, str]]:
    """The names that are the I and the Q of one signal, by that signal's name."""
    pairs: dict[str, tuple[str, str]] = {}
    left = list(names)
    for trim in (str.strip, lambda name: _UNIT.sub("", name.strip())):
        for pattern in _PART_NAMES:
            found: dict[tuple[str, bool], list[str]] = {}
            for name in left:
                if match := pattern.fullmatch(trim(name)):
                    found.setdefault((match["stem"].lower(), bool(match["im"])), []).append(name)
            for (stem, imaginary), (i, *more) in found.items():
                others = found.get((stem, True), [])
                if not imaginary and not more and len(others) == 1:
                    pairs[f"{i},{others[0]}" if stem in pairs else stem] = i, others[0]
                    left = [name for name in left if name not in (i, others[0])]
    return pairs


def join(i: Stored, q: Stored) -> Stored:
    def load() -> NDArray[Any]:
        real, imaginary = i.load(), q.load()
        if len(real) != len(imaginary):
            raise InputError(f"I has {len(real)} samples and Q has {len(imaginary)}")
        samples = np.empty(len(real), dtype=np.complex128)
        samples.real, samples.imag = real, imaginary
        return samples

    return Stored(max(i.shape, q.shape), True, load)


def unnamed(columns: list[Stored]) -> Arrays:
    """Columns without names: one signal, or tx and then rx. Any can be had by its number."""
    numbered = {str(number): column for number, column in enumerate(columns, 1)}
    if all(column.is_complex for column in columns):
        signals = columns
    elif len(columns) % 2 == 0 and not any(column.is_complex for column in columns):
        signals = [join(i, q) for i, q in zip(columns[::2], columns[1::2], strict=True)]
    else:
        signals = []
    if len(signals) not in (1, 2):
        return numbered
    return (
        dict(zip(("iq",) if len(signals) == 1 else ("tx", "rx"), signals, strict=True)) | numbered
    )


def _vectors(name: str, array: Stored) -> Arrays:
    sizes = [size for size in array.shape if size != 1]
    if len(sizes) == 1 and sizes[0] > 0:
        vector = Stored((sizes[0],), array.is_complex, lambda: array.load().reshape(-1))
        return {name or "iq": array if len(array.shape) == 1 else vector}
    if len(sizes) != 2 or not 0 < min(sizes) <= _MOST_CHANNELS < max(sizes):
        return {}

    def channel(index: int) -> NDArray[Any]:
        if prod(sizes) > 4 * MAX_SAMPLES:
            raise InputError(f"has {prod(sizes):,} numbers; the limit is {4 * MAX_SAMPLES:,}")
        return np.asarray(array.load().reshape(sizes).take(index, axis=sizes.index(min(sizes))))

    columns = [
        Stored((max(sizes),), array.is_complex, partial(channel, i)) for i in range(min(sizes))
    ]
    if name == UNNAMED:
        return unnamed(columns)
    if len(columns) == 2 and not array.is_complex:
        return {name: join(*columns)}
    return {f"{name}.{number}": column for number, column in enumerate(columns, 1)}


@contextmanager
def reading(what: str, way_out: str = "save it again") -> Iterator[None]:
    """Libraries report a damaged file with many kinds of exception."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        cause = " ".join(str(error).split())[:120] or type(error).__name__
        raise InputError(f"not a readable {what} ({cause}); {way_out}") from None


def extra(module: str, path: Path) -> Any:
    try:
        return import_module(module)
    except ImportError:
        raise InputError(
            f"{path.suffix} files of this kind need {module}; {install_extra('formats')}"
        ) from None
