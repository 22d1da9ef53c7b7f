"""The signals that can be made of a file's arrays."""

import re
from collections.abc import Iterator, Mapping
from functools import partial
from math import prod

from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.readers.naming import inner_pairs, part_pairs, role_of
from fdsic_hw.inputs.readers.stored import MAX_SAMPLES, UNNAMED, Arrays, Block, Stored, join

_MOST_CHANNELS = 16


def signals_in(arrays: Mapping[str, Stored]) -> Arrays:
    """Vectors by name: rows or columns of a narrow matrix, and I and Q joined."""
    split = {name: _vectors(name, array) for name, array in arrays.items()}
    vectors = {name: vector for found in split.values() for name, vector in found.items()}
    signals = _joined(vectors) | vectors
    return _by_order(split, signals) | signals


def unnamed(columns: list[Stored]) -> Arrays:
    """Columns without names: one signal, or tx and then rx. Any can be had by its number."""
    numbered = {str(number): column for number, column in enumerate(columns, 1)}
    if all(column.is_complex for column in columns):
        signals = columns
    elif len(columns) % 2 == 0 and not any(column.is_complex for column in columns):
        signals = [join(i, q) for i, q in zip(columns[::2], columns[1::2], strict=True)]
    else:
        signals = []
    if len(signals) == 2:
        return {"tx": signals[0], "rx": signals[1]} | numbered
    return {"iq": signals[0]} | numbered if len(signals) == 1 else numbered


def channels(array: Stored, count: int, *, interleaved: bool = True) -> list[Stored]:
    """The `count` vectors that take turns in an array, or else follow one another."""
    if array.parts:
        parts = (channels(part, count, interleaved=interleaved) for part in array.parts)
        joined = (join(i, q) for i, q in zip(*parts, strict=True))
        return [signal._replace(rate=array.rate, notes=array.notes) for signal in joined]
    length = prod(array.shape) // count

    def blocks(index: int) -> Iterator[Block]:
        if length * count > 4 * MAX_SAMPLES:
            raise InputError(f"has {length * count:,} numbers; the limit is {4 * MAX_SAMPLES:,}")
        seen = 0
        for block in array.blocks():
            if interleaved:
                yield block[(index - seen) % count :: count]
            else:
                yield block[max(index * length - seen, 0) : max((index + 1) * length - seen, 0)]
            seen += len(block)

    return [
        array._replace(shape=(length,), blocks=partial(blocks, index)) for index in range(count)
    ]


def _joined(vectors: Arrays) -> Arrays:
    reals = [name for name, vector in vectors.items() if not (vector.is_complex or vector.piece_of)]
    pairs = part_pairs(reals)
    paired = {name for pair in pairs.values() for name in pair}
    roles = {role_of(name) for name in (*pairs, *(n for n in vectors if vectors[n].is_complex))}
    # A mark inside a name is the weaker sign: rx_i_raw is no rival to rx_i.
    for stem, pair in inner_pairs([name for name in reals if name not in paired]).items():
        if not roles or {*roles, role_of(stem)} == {"tx", "rx"} != roles:
            pairs[stem] = pair
    joined: Arrays = {}
    for stem, (i, q) in pairs.items():
        name = stem or "iq"
        joined[f"{i},{q}" if name in vectors else name] = join(vectors[i], vectors[q])
    return joined


def _by_order(split: Mapping[str, Arrays], signals: Arrays) -> Arrays:
    """tx and then rx, from the only matrix that can hold both, if no name says otherwise."""
    matrices = {name: unnamed(list(found.values())) for name, found in split.items() if name}
    fitting = [name for name, columns in matrices.items() if "tx" in columns]
    if len(fitting) != 1 or re.search("rx.*tx", fitting[0], re.IGNORECASE):
        return {}
    (name,) = fitting
    others = (other for other in signals if other not in split[name])
    if role_of(name) or any(signals[other].is_complex or role_of(other) for other in others):
        return {}
    return {f"{name}.{role}": matrices[name][role] for role in ("tx", "rx")}


def _vectors(name: str, array: Stored) -> Arrays:
    sizes = [size for size in array.shape if size != 1]
    if len(sizes) == 1 and sizes[0] > 0:
        return {name or "iq": array if len(array.shape) == 1 else array._replace(shape=(sizes[0],))}
    if len(sizes) != 2 or not 0 < min(sizes) <= _MOST_CHANNELS < max(sizes):
        return {}
    columns = channels(array, min(sizes), interleaved=sizes[0] > sizes[1])
    if name == UNNAMED:
        return unnamed(columns)
    if len(columns) == 2 and not array.is_complex:
        return {name: join(*columns)}
    return {f"{name}.{number}": column for number, column in enumerate(columns, 1)}
