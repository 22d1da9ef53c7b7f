"""Opening users' files: size limits, encodings and line endings are handled here alone."""

import codecs
import tomllib
from pathlib import Path
from typing import Any

from fdsic_hw.errors import InputError

# UTF-32 comes first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def check_file(path: Path, limit: int) -> None:
    """Refuse what is not an ordinary file of at most `limit` bytes."""
    try:
        size = path.stat().st_size
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {describe(error)}") from None
    if not path.is_file():
        raise InputError(f"{path}: is not a file")
    if size > limit:
        raise InputError(f"{path}: has {size:,} bytes; the limit is {limit:,}")


def read_bytes(path: Path, limit: int) -> bytes:
    check_file(path, limit)
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {describe(error)}") from None


def read_text(path: Path, limit: int) -> str:
    """The text of a file as any editor or spreadsheet saved it, with `\\n` ending its lines."""
    data = read_bytes(path, limit)
    # Only numbers and ASCII names carry meaning, so a legacy code page needs no guessing: its
    # other letters stand in comments and titles, or are refused where a number should be.
    text = data.decode(encoding_of(data), errors="replace")
    if "\0" in text:
        raise InputError(f"{path}: is not a text file")
    # Joining files leaves marks inside the text, and Windows can double a carriage return.
    text = text.replace("\ufeff", "").replace("\r\r\n", "\n")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_toml(path: Path, limit: int) -> dict[str, Any]:
    text = read_text(path, limit)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not valid TOML: {error}") from None


def is_text(path: Path) -> bool:
    """Judged by its start, for a suffix that is used for both text and raw samples."""
    try:
        with path.open("rb") as file:
            head = file.read(4096)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {describe(error)}") from None
    text = head.decode(encoding_of(head), errors="replace")
    plain = sum(letter.isascii() and (letter.isprintable() or letter.isspace()) for letter in text)
    return plain >= 0.95 * len(text)


def describe(error: Exception) -> str:
    """An operating system's error, without its number or path."""
    return (getattr(error, "strerror", None) or str(error)).lower()


def encoding_of(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 4 and min(even, odd) == 0:
        return "utf-16-be" if even else "utf-16-le"
    return "utf-8-sig"
