"""NumPy's normal random numbers, bit for bit, in a fraction of its time.

A sample of the default transceiver takes 22 of them. NumPy makes each by Marsaglia and Tsang's
ziggurat, from one word at a time. This is the same ziggurat on words that are made in lanes.
"""

import math
import warnings
from functools import cache
from typing import NamedTuple, TypeGuard, cast

import numpy as np

from fdsic_hw.base.arrays import Codes, Floats
from fdsic_hw.base.compiling import jit
from fdsic_hw.base.compiling.jit import inline, kernel, typed_once
from fdsic_hw.base.compiling.kernel_cache import blame_numba
from fdsic_hw.inputs.synthetic.pcg import LANES, Words, WordStream, origin_of, word_at

_FEW = 1024  # NumPy draws these in the time that it takes to start the lanes
_REHEARSED = 1 << 16  # about 17 of them come from the tail


class Normals:
    """`rng.standard_normal`. It leaves `rng` as that would."""

    patience = 1 << 22
    """NumPy draws so many more in this process, so a short command never loads the kernel."""

    def __init__(self, rng: np.random.Generator) -> None:
        self._rng = rng

    def take(self, rows: int, columns: int) -> Floats:
        values, generator = np.empty((rows, columns)), self._rng.bit_generator
        Normals.patience -= values.size
        repays = Normals.patience < 0 and values.size > _FEW
        if repays and _has_lanes(generator) and (ziggurat := _rehearsed()):
            _fill(values.ravel(), generator, ziggurat)
        else:
            self._rng.standard_normal(out=values)
        return values


class _Ziggurat(NamedTuple):
    """256 layers of equal area under the density. The first holds the tail."""

    widths: Floats  # over 2^52; then all again, negated
    cores: Codes  # a smaller magnitude lies under the density, at any height in the layer
    heights: Floats
    tail: float  # where it starts
    inverse_tail: float


def _has_lanes(generator: np.random.BitGenerator) -> TypeGuard[np.random.PCG64]:
    """Advancing it would drop half a word that it has kept."""
    return type(generator) is np.random.PCG64 and not generator.state["has_uint32"]


@cache
def _rehearsed() -> _Ziggurat | None:
    """Numba has NumPy's tables, under private names, and NumPy may change its method."""
    if jit.DISABLED:
        return None
    try:
        from numba.np.random import _constants as tables

        ziggurat = _Ziggurat(
            np.r_[tables.wi_double, -tables.wi_double],
            tables.ki_double.astype(np.int64),
            tables.fi_double,
            tables.ziggurat_nor_r,
            tables.ziggurat_nor_inv_r,
        )
        ziggurat = cast(_Ziggurat, typed_once(ziggurat, None))
        ours, numpys, values = np.random.PCG64(0), np.random.PCG64(0), np.empty(_REHEARSED)
        _fill(values, ours, ziggurat)
        expected = np.random.Generator(numpys).standard_normal(_REHEARSED)
        if not np.array_equal(values, expected) or ours.state != numpys.state:
            raise ArithmeticError("they differ from NumPy's")
    except Exception as error:
        warnings.warn(
            "long runs give the same bits but take longer, as random numbers cannot be compiled "
            + blame_numba(error),
            stacklevel=1,
        )
        return None
    return ziggurat


def _fill(values: Floats, generator: np.random.PCG64, ziggurat: _Ziggurat) -> None:
    generator.advance(_draw(values, origin_of(generator), ziggurat))


@kernel
def _draw(values: Floats, origin: Words, ziggurat: _Ziggurat) -> int:
    """Returns how many words it read."""
    room = np.empty((3, LANES), dtype=np.uint64)
    stream = WordStream(origin, room[0], room[1], room[2])
    made = read = 0
    while made < len(values):
        values[made], read = _from_anywhere(stream, read, ziggurat)
        unread = stream.words[(read - 1) % LANES + 1 :]
        easy = _from_the_cores(values[made + 1 :], unread, ziggurat)
        made, read = made + 1 + easy, read + easy
    return read


@inline
def _point(word: np.uint64, ziggurat: _Ziggurat) -> tuple[int, int, float]:
    """From its lowest bit, a word holds a layer, a sign, and a magnitude of 52 bits."""
    bits = int(np.int64(word))
    magnitude = (bits >> 9) & (2**52 - 1)
    return bits & 0xFF, magnitude, magnitude * ziggurat.widths[bits & 0x1FF]


@inline
def _from_the_cores(values: Floats, words: Words, ziggurat: _Ziggurat) -> int:
    """A value from each word, for as long as that is enough. It is for 98.5 % of them."""
    count = min(len(values), len(words))
    for n in range(count):
        layer, magnitude, values[n] = _point(words[n], ziggurat)
        if magnitude >= ziggurat.cores[layer]:
            return n
    return count


@inline
def _from_anywhere(stream: WordStream, read: int, ziggurat: _Ziggurat) -> tuple[float, int]:
    """One value, and the count of words that have then been read."""
    while True:
        layer, magnitude, x = _point(word_at(stream, read), ziggurat)
        if magnitude < ziggurat.cores[layer]:
            return x, read + 1
        if layer == 0:
            x, read = _from_the_tail(stream, read + 1, ziggurat)
            return -x if magnitude & 0x100 else x, read
        top, bottom = ziggurat.heights[layer - 1], ziggurat.heights[layer]
        height, read = (top - bottom) * _uniform(stream, read + 1) + bottom, read + 2
        if height < math.exp(-0.5 * x * x):
            return x, read


@inline
def _from_the_tail(stream: WordStream, read: int, ziggurat: _Ziggurat) -> tuple[float, int]:
    while True:
        x = -ziggurat.inverse_tail * math.log1p(-_uniform(stream, read))
        y = -math.log1p(-_uniform(stream, read + 1))
        read += 2
        if y + y > x * x:
            return ziggurat.tail + x, read


@inline
def _uniform(stream: WordStream, index: int) -> float:
    return float(word_at(stream, index) >> np.uint64(11)) * 2.0**-53
