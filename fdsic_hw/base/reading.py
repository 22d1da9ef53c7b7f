"""Opening users' files: size limits, encodings and line endings are handled here alone."""

import codecs
import io
import tomllib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from pathlib import Path
from typing import IO, Any

from fdsic_hw.base.errors import InputError

MAX_TEXT_BYTES = 1 << 30
"""Of a capture."""
_PIECE_LETTERS = 1 << 18
_LONGEST_LINE = 1 << 20

# UTF-32 comes first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

TextFile = Path | Callable[[], AbstractContextManager[IO[bytes]]]
"""A file, or what opens a member of an archive."""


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
    return _plain_ends(text)


def read_lines(
    path: TextFile, tidy: Callable[[str], str] = str, *, chopped: bool = False, short: bool = False
) -> Iterator[tuple[int, str]]:
    """The lines of `read_text` and their numbers, a piece of the file at a time.

    `tidy` is given many lines at once. If `chopped`, a very long line comes in parts, which are
    cut at spaces and have the same number; if `short`, it is refused. The caller names the file.
    """
    number, rest = 1, [""]
    for piece in _pieces(path):
        head, mark, tail = piece.rpartition(" " if chopped and "\n" not in piece else "\n")
        if mark:
            lines = tidy("".join([*rest, head])).split("\n")
            yield from enumerate(lines, number)
            number, rest = number + len(lines) - (mark == " "), []
        rest.append(tail)
        if short and sum(map(len, rest)) > _LONGEST_LINE:
            raise InputError("has a line of over a million letters; write a sample a line")
    yield number, tidy("".join(rest))


def read_toml(path: Path, limit: int) -> dict[str, Any]:
    text = read_text(path, limit)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not valid TOML: {error}") from None


def start_of(path: Path) -> str:
    """The first few thousand letters, by which a file's kind is judged."""
    try:
        with path.open("rb") as file:
            head = file.read(4096)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {describe(error)}") from None
    return _plain_ends(head.decode(encoding_of(head), errors="replace"))


def is_text(path: Path) -> bool:
    """For a suffix that is used for both text and raw samples."""
    text = start_of(path)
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


def _pieces(path: TextFile) -> Iterator[str]:
    def opened() -> AbstractContextManager[IO[bytes]]:
        return path.open("rb") if isinstance(path, Path) else path()

    try:
        with opened() as raw:
            encoding = encoding_of(raw.read(4096))
        with opened() as raw, io.TextIOWrapper(raw, encoding, "replace", newline="") as file:
            held = ""
            while piece := file.read(_PIECE_LETTERS):
                if "\0" in piece:
                    raise InputError("is not a text file; export it as CSV")
                text = held + piece
                # The next piece may start with the line feed that belongs to these.
                held = text[-2:][len(text[-2:].rstrip("\r")) :]
                yield _plain_ends(text[: len(text) - len(held)])
            yield _plain_ends(held)
    except (OSError, UnicodeError) as error:
        raise InputError(f"cannot be read: {describe(error)}") from None


def _plain_ends(text: str) -> str:
    """Joining files leaves marks inside the text, and Windows can double a carriage return."""
    text = text.replace("\ufeff", "").replace("\r\r\n", "\n")
    return text.replace("\r\n", "\n").replace("\r", "\n")
