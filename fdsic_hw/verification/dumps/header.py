"""How a table's rows are split, and the titles and the radix row above them."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from fdsic_hw.base.analyser_titles import RADIX_ROW, radixes_of
from fdsic_hw.base.errors import InputError
from fdsic_hw.verification.dumps.echo import echoed, says_expected
from fdsic_hw.verification.dumps.lines import Line, Text, longest_run, split, tokens
from fdsic_hw.verification.dumps.staggered import staggered
from fdsic_hw.verification.dumps.titles import Naming
from fdsic_hw.verification.dumps.words import WORD, is_number

RULE = re.compile(r"[-=+|:_~\s]*")
_DELIMITERS = ";\t,|"
_TITLE = re.compile(r'"([^"]*)"|((?:[^\s,;|"(]|\([^()]*\)?| (?=[\[(]|(?:re|im)\b))+)')
_SIGNAL = re.compile(r"[a-z0-9]_[a-z]|[a-z]\[[0-9]")


class Heading(NamedTuple):
    typical: Line
    delimiter: str
    """Empty if any separator will do. A row may then have a prefix, ahead of its last cells."""
    titles: list[str]
    header: Line | None


def find_heading(text: Text, naming: Naming) -> tuple[Heading, list[str]]:
    """The heading, and the radix of each column if the dump declares them."""
    typical = text.typical()
    above = list(takewhile(lambda line: line.number < typical.number, text.head))
    declared = [line for line in above if RADIX_ROW.match(line.text)]
    above = [
        line for line in above if not RADIX_ROW.match(line.text) and not RULE.fullmatch(line.text)
    ]
    stacked = None if naming.listed else staggered(above, typical)
    heading = (
        _titled([stacked] if stacked else [], typical, naming)
        or _named(text, above, typical, naming)
        or _unnamed(text, above, typical, naming)
    )
    if not declared:
        return heading, []
    return heading, radixes_of(declared[-1].number, declared[-1].text, heading.titles)


def cells_of(text: str, delimiter: str, count: int) -> list[str]:
    """Empty cells past `count` are dropped, and a decimal comma becomes a point."""
    if not delimiter:
        return tokens(text)
    cells = split(text if delimiter == "," else text.replace(",", "."), delimiter)
    while len(cells) > count and not cells[-1]:
        cells.pop()
    return cells


def readings(text: str) -> Iterator[list[str]]:
    """The ways to split a header into titles, which may have spaces in them."""
    for delimiter in (d for d in _DELIMITERS if d in text):
        titles = split(text, delimiter)
        while titles and not titles[-1]:
            titles.pop()
        yield titles
    yield [quoted or bare.strip() for quoted, bare in _TITLE.findall(text)]
    yield re.split(r"\s{2,}", text.strip())
    yield tokens(text)


def _named(text: Text, above: Sequence[Line], typical: Line, naming: Naming) -> Heading | None:
    """By the nearest line that names an output. A comment serves only if no other line does."""
    lines = [line for line in above if text.is_comment(line)]
    lines += [line for line in above if not text.is_comment(line)]
    best, lesser = [], []
    for line in reversed(lines):
        counts = [(titles, naming.count_outputs(titles)) for titles in readings(line.text)]
        most = max(count for _, count in counts)
        best += [(line, titles) for titles, count in counts if 0 < count == most]
        lesser += [(line, titles) for titles, count in counts if 0 < count < most]
    headers = best + lesser
    heading = (
        _titled(best, typical, naming)
        or _titled([(line, t) for line, t in lesser if _is_delimited(line, t)], typical, naming)
        or _remarked([line for line, _ in best], typical, naming)
    )
    if heading or naming.listed:
        return heading
    for line, titles in headers:
        if 2 * sum(map(naming.is_output, titles)) >= len(titles) or text.is_comment(line):
            raise InputError(
                f"line {typical.number} has {len(tokens(typical.text))} columns, and the header "
                f"on line {line.number} has {len(titles)}; name the columns with --columns"
            )
    return None


def _is_delimited(line: Line, titles: Sequence[str]) -> bool:
    """Each title is a cell of a CSV file's header, whatever words it has."""
    return not line.mark and not any(d in title for title in titles for d in ";\t,")


def _titled(
    headers: Sequence[tuple[Line, list[str]]], typical: Line, naming: Naming
) -> Heading | None:
    """By the first header that has a title for each column, or for all but an index."""
    for indexed in (False, True):
        for line, titles in headers:
            if naming.listed and len(naming.listed) != len(titles):
                continue
            used = [i for i, title in enumerate(titles) if naming.is_output(title)]
            delimiter = _delimiter(typical, len(titles), used, indexed)
            if delimiter is not None:
                return Heading(typical, delimiter, titles, line)
    return None


def _remarked(lines: Sequence[Line], typical: Line, naming: Naming) -> Heading | None:
    """By the outputs that a remark names, such as "// root: fxp-u25/10"."""
    for line in [] if naming.listed else lines:
        titles = [word for word in tokens(line.text.replace(": ", " ")) if naming.is_output(word)]
        delimiter = _delimiter(typical, len(titles), range(len(titles)))
        if titles and delimiter is not None:
            if says_expected(line.text):
                raise echoed(line)
            return Heading(typical, delimiter, titles, line)
    return None


def _unnamed(text: Text, above: Sequence[Line], typical: Line, naming: Naming) -> Heading:
    """By titles of the user's own, by `--columns`, or as every output in order."""
    if above and (naming.listed or not text.is_comment(above[-1])):
        line = above[-1]
        for titles in readings(line.text):
            count = len(titles)
            delimiter = _delimiter(typical, count, ())
            if (
                delimiter is not None
                and count == len(cells_of(typical.text, delimiter, count))
                and (delimiter in line.text if delimiter else _SIGNAL.search(line.text))
                and (_is_numbering(titles) or not any(map(is_number, titles)))
            ):
                if _is_numbering(titles) and not naming.listed and count == len(naming.outputs) + 1:
                    titles = ["", *naming.outputs]
                return Heading(typical, delimiter, titles, line)
    names = naming.listed or list(naming.outputs)
    used = [i for i, name in enumerate(names) if name in naming.outputs]
    delimiter = _delimiter(typical, len(names), used)
    if delimiter is None:
        cells = tokens(typical.text)
        due = "--columns names" if naming.listed else "the outputs are"
        raise InputError(
            f"line {typical.number} has {len(cells)} columns, and {due} {', '.join(names)}; "
            "name every column in a header, or with --columns, where - skips one"
        )
    return Heading(typical, delimiter, [""] * len(names) if naming.listed else names, None)


def _delimiter(row: Line, count: int, used: Sequence[int], indexed: bool = False) -> str | None:
    """What splits `row` into `count` cells, if anything does. pandas gives its index no title."""
    for delimiter in (d for d in _DELIMITERS if d in row.text):
        cells = cells_of(row.text, delimiter, count)
        if len(cells) == count and not any(len(tokens(cells[i])) > 1 for i in used):
            return delimiter
    cells = tokens(row.text)
    prefixed = len(cells) > count and longest_run(cells[-count - 1 :]) <= count
    prefixed = prefixed and all(WORD.fullmatch(cells[i - count]) for i in used)
    return "" if len(cells) == count + indexed or prefixed else None


def _is_numbering(titles: Sequence[str]) -> bool:
    """The header that pandas writes for columns without names."""
    return list(titles) == ["", *map(str, range(len(titles) - 1))]
