"""The names of a table's columns, and the line on which its samples start."""

from collections import Counter
from statistics import median

from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.readers.cells import number
from fdsic_hw.inputs.readers.naming import part_pairs, polar_pairs
from fdsic_hw.inputs.readers.rows import Row, numbers_in

_MOST_TITLES = 20  # rows of numbers above a header, beyond which they are another table
_SMALL = 16


def find_header(
    head: list[Row], comments: set[int], body: list[Row], width: int
) -> tuple[list[str] | None, int]:
    typical = Counter(numbers_in(cells) for _, cells in body).most_common(1)[0][0]
    wordy = [
        (line, [cell.strip() for cell in cells])
        for line, cells in head
        if not numbers_in(cells) and width - 1 <= len(cells) <= width + 1
    ]
    named = next((row for row in wordy if part_pairs(row[1])), None)
    named = named or next((row for row in wordy if polar_pairs(row[1])), None)
    numeric = [line for line, cells in head if line not in comments and numbers_in(cells) == width]
    if named and sum(line < named[0] for line in numeric) > _MOST_TITLES:
        raise InputError(f"line {named[0]} starts a second table; save each in a file of its own")
    for line, cells in head if named is None else ():
        if line not in comments and part_pairs(cells) and not numbers_in(cells):
            raise InputError(
                f"line {line} names {len(cells)} columns, but the rows have {width}; with decimal "
                "commas, save it with semicolons between the columns"
            )
    for line, cells in head:
        filled = sum(bool(cell.strip()) for cell in cells)
        if not named and filled > max(width, numbers_in(cells)):  # a title with numbers in it
            continue
        if line in comments or not numbers_in(cells) or (named and line < named[0]):
            continue
        # A flawed first sample must be refused, and not passed over as a title.
        if named or numbers_in(cells) >= typical or (len(cells) == width and numbers_in(cells[:1])):
            above = [row for row in wordy if row[0] < line and len(row[1]) >= width]
            # Words in a comment, or over a single column, are a title unless they name I and Q.
            above = [
                row for row in above if width > 1 and (row[0] not in comments or _roles(row[1]))
            ]
            names = (named or (above[-1] if above else (0, None)))[1]
            if names and sum(map(bool, names)) < min(typical, 2):
                names = None
            if names and len(names) < width and body[-1][1][-1].strip():
                names = ["", *names]  # R writes no name over its row numbers
            return names, line + (not names and _is_numbering(cells, body))
    return None, head[-1][0] + 1


def _roles(names: list[str]) -> bool:
    return {name.lower()[:2] for name in names} >= {"tx", "rx"}


def _is_numbering(cells: list[str], body: list[Row]) -> bool:
    """pandas names columns 0, 1, and so on. Only among small whole numbers is 0,1 a sample."""
    names = [cell.strip() for cell in cells if cell.strip()]
    counts = ([str(first + index) for index in range(len(names))] for first in (0, 1))
    if len(names) >= 4:
        return names in counts
    if names != next(counts):
        return False
    others = [row[-1].strip() for _, row in body if row != cells]
    sizes = [abs(value) for value in map(number, others) if value is not None]
    whole = all(cell.lstrip("+-").isdigit() for cell in others if cell)
    return not whole or (bool(sizes) and median(sizes) > _SMALL)
