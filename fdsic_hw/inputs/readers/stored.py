"""An array in a file. It is read only if it is chosen, and then a block at a time."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, zip_longest
from math import isclose, prod
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from fdsic_hw.base.errors import InputError

MAX_SAMPLES = 50_000_000
MAX_BYTES = 2 << 30
"""Of a binary file, and of what it unpacks to."""
BLOCK_BYTES = 1 << 18
NUMERIC = "iufc"
UNNAMED = ""
MOST_ELEMENTS = 16
"""Of a cell or struct array, beyond which it holds records and not signals."""
_RATE_TOLERANCE = 1e-4  # a header may round the sample interval to five digits

Block = NDArray[Any]


class Stored(NamedTuple):
    """A flaw in one array does no harm while another is chosen."""

    shape: tuple[int, ...]
    """A vector may end sooner than this says, as a column of a table does."""
    is_complex: bool
    blocks: Callable[[], Iterable[Block]]
    """The numbers in flat pieces, with the last index running fastest."""
    rate: float | None = None
    """Samples a second, if the file says."""
    parts: "tuple[Stored, Stored] | None" = None
    """I and Q, if they are stored apart. They then stand in for `blocks`."""
    notes: tuple[str, ...] = ()
    """What was wrong with the file and how it was read anyway, without the file's name."""
    piece_of: str | None = None
    """The bus that it is some bits of. It is then taken only if it is named with its range."""

    @classmethod
    def of(cls, array: Block) -> Self:
        array = array.T if array.flags.f_contiguous else array
        return cls(array.shape, array.dtype.kind == "c", lambda: [array.reshape(-1)])

    def mapped(self, convert: Callable[[Block], Block]) -> "Stored":
        return self._replace(blocks=lambda: map(convert, self.blocks()))

    def scaled(self, factor: float, zero: complex = 0) -> "Stored":
        """(x - zero) * factor, in double precision."""
        if (factor, zero) == (1, 0):
            return self
        return self.mapped(lambda block: (block - np.array(zero + 0.0)) * factor)

    def load(self) -> NDArray[np.complex128]:
        """The only array of the signal's size that reading makes."""
        size = prod(self.shape)
        if self.parts:
            samples = np.empty(size, np.complex128)
            i, q = (
                _fill(target, part.blocks())
                for target, part in zip((samples.real, samples.imag), self.parts, strict=True)
            )
            if i != q:
                raise InputError(f"I has {i} samples and Q has {q}; save as many of each")
            return samples[:i]
        blocks = iter(self.blocks())
        first = next(blocks, np.empty(0))
        if len(first) == size and first.dtype == np.complex128 and first.flags.carray:
            _fill(first[size:], blocks)  # it was read whole, and only checks are left
            return np.asarray(first, np.complex128)
        samples = np.empty(size, np.complex128)
        return samples[: _fill(samples, chain([first], blocks))]


Arrays = dict[str, Stored]


def join(i: Stored, q: Stored) -> Stored:
    notes = tuple(dict.fromkeys(i.notes + q.notes))
    return Stored(max(i.shape, q.shape), True, tuple, i.rate or q.rate, (i, q), notes)


def from_polar(magnitude: Stored, phase: Stored) -> tuple[Stored, Stored]:
    """I and Q, from two vectors that are cut into blocks alike. The phase is in radians."""

    def part(turn: np.ufunc) -> Stored:
        def blocks() -> Iterator[Block]:
            for r, angle in zip_longest(magnitude.blocks(), phase.blocks(), fillvalue=np.empty(0)):
                if len(r) != len(angle):
                    raise InputError("magnitude and phase differ in length; save as many of each")
                yield r * turn(angle, dtype=np.float64)

        return magnitude._replace(blocks=blocks)

    return part(np.cos), part(np.sin)


def check_rates(**signals: tuple[str, Stored]) -> None:
    """Refuse two signals, each given with its place, whose files declare different rates."""
    (one, (here, first)), (other, (there, second)) = signals.items()
    if first.rate and second.rate and not isclose(first.rate, second.rate, rel_tol=_RATE_TOLERANCE):
        raise InputError(
            f"{here} has a sample rate of {first.rate:,.9g} Hz, and {there} of "
            f"{second.rate:,.9g} Hz; resample {one} or {other}, or correct the rate in its file"
        )


def _fill(target: Block, blocks: Iterable[Block]) -> int:
    count = 0
    for block in blocks:
        target[count : count + len(block)] = block
        count += len(block)
    return count
