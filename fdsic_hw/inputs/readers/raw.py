"""Samples without a header, as SDR tools write them."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import DTypeLike

from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.readers.combine import channels
from fdsic_hw.inputs.readers.members import Member
from fdsic_hw.inputs.readers.stored import Arrays, Block, Stored, join

_TYPES = {
    "cf32": "<f4",
    "ci16": "<i2",
    "cf64": "<f8",
    "cs8": "i1",
    "cu8": "u1",
    "rf32": "<f4",
    "ri16": "<i2",
}
RAW_SUFFIXES = {
    **{f".{name}": name for name in _TYPES},
    **dict.fromkeys((".fc32", ".cfile"), "cf32"),
    **dict.fromkeys((".cs16", ".sc16"), "ci16"),
    **dict.fromkeys((".ci8", ".sc8"), "cs8"),
    ".fc64": "cf64",
    ".f32": "rf32",
}
_CU8_ZERO = 127.5  # an RTL-SDR's range is symmetric


def type_in(name: str | None) -> str | None:
    """The raw type that the NAME of FILE:NAME gives, if it gives one."""
    name = (name or "").strip().lower()
    return name if name in _TYPES else None


def read_raw(path: Path, named: str | None = None) -> Arrays:
    """Where neither the user nor the suffix tells the type, each reading is a candidate."""
    known, file = named or RAW_SUFFIXES.get(path.suffix.lower()), Member.of(path)
    return {name: _whole(file, name) for name in _TYPES if known in (None, name)}


def read_iqw(path: Path) -> Arrays:
    """R&S writes all I and then all Q, or pairs, and the file does not say which."""
    file = Member.of(path)
    pairs = _whole(file, "cf32")
    floats = Stored((2 * pairs.shape[0],), False, pairs.mapped(_as_floats).blocks)
    return {"iiqq": join(*channels(floats, 2, interleaved=False)), "iqiq": pairs}


def stream(
    file: Member,
    part: DTypeLike,
    spans: Sequence[tuple[int, int]],
    *,
    is_complex: bool,
    zero: float = 0,
    factor: float = 1,
) -> Stored:
    """The numbers in some spans of bytes, as (x - zero) * factor. Q follows each I."""
    item = np.dtype((part, (1 + is_complex,)))

    def blocks() -> Iterator[Block]:
        for block in file.blocks(item, spans):
            values = block.reshape(-1).astype(np.float64)
            values -= zero
            values *= factor
            yield values.view(np.complex128) if is_complex else values

    return Stored((sum(size for _, size in spans) // item.itemsize,), is_complex, blocks)


def _whole(file: Member, name: str) -> Stored:
    is_complex = name.startswith("c")
    size = np.dtype(_TYPES[name]).itemsize * (1 + is_complex)

    def refuse() -> Iterator[Block]:
        raise InputError(
            f"{file.size:,} bytes are not a whole number of {name} samples, of "
            f"{size} bytes each; check its type, and that it has no header"
        )

    if file.size % size:
        return Stored((file.size // size + 1,), is_complex, refuse)
    zero = _CU8_ZERO if name == "cu8" else 0
    return stream(file, _TYPES[name], [(0, file.size)], is_complex=is_complex, zero=zero)


def _as_floats(block: Block) -> Block:
    return block.view(np.float64)
