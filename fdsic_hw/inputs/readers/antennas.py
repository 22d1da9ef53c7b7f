"""Signals of a file that belong together, one for each antenna."""

import re
from collections.abc import Collection

from fdsic_hw.inputs.readers.stored import Arrays, Stored, join

_NUMBER = re.compile(r"\d{1,6}")
_CHANNEL = re.compile(r"(?:(?P<matrix>.*)\.)?(?P<column>\d+|tx|rx)")

Chosen = list[tuple[str, Stored]]


def family(names: Collection[str]) -> list[str]:
    """In their order, if they differ only in one number, which counts up: tx0 and tx1, or tx.1 and
    tx.2. Otherwise none."""
    if len(names) < 2 or len({_NUMBER.sub("0", name).lower() for name in names}) > 1:
        return []
    numbers = {name: [int(number) for number in _NUMBER.findall(name)] for name in names}
    varying = [sorted(place) for place in zip(*numbers.values(), strict=True) if len({*place}) > 1]
    if len(varying) != 1 or varying[0] != list(range(varying[0][0], varying[0][0] + len(names))):
        return []
    return sorted(names, key=numbers.__getitem__)


def columns_of(signals: Arrays, matrix: str) -> Chosen:
    """Those of a matrix, or of signals that are numbered after that name. Real ones are I and Q by
    turns."""
    numbered = re.compile(rf"{re.escape(matrix.strip())}[._ ]?\d+", re.IGNORECASE)
    names = family([name for name in signals if numbered.fullmatch(name)])
    kinds = {signals[name].is_complex for name in names}
    if kinds == {False} and len(names) % 2 == 0:
        parts = zip(names[::2], names[1::2], strict=True)
        return [(f"{i},{q}", join(signals[i], signals[q])) for i, q in parts]
    return [(name, signals[name]) for name in names] if kinds == {True} else []


def channels_of(signals: Arrays) -> Chosen:
    """The columns of a matrix that is a file's only signal, if they are several signals."""
    found = [_CHANNEL.fullmatch(name) for name in signals]
    matrices = {match and (match["matrix"] or "") for match in found}
    columns = columns_of(signals, matrices.pop() or "") if len(matrices) == 1 and all(found) else []
    return columns if len(columns) > 1 else []
