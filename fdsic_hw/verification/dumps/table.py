"""A dump with a sample a line, and perhaps a simulator's messages between the samples."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from operator import le

from fdsic_hw.base.analyser_titles import RADIX_ROW
from fdsic_hw.base.errors import InputError
from fdsic_hw.verification.dumps.echo import is_reference, refuse_caption
from fdsic_hw.verification.dumps.header import RULE, cells_of, find_heading, readings
from fdsic_hw.verification.dumps.lines import Line, Row, Text, longest_run, shape, tokens, unlike
from fdsic_hw.verification.dumps.pairs import gives_an_output
from fdsic_hw.verification.dumps.titles import Naming
from fdsic_hw.verification.dumps.words import WORD, is_number

_COUNTER = re.compile(r"(?<![\w.])[0-9]++(?:\.[0-9]++)?+(?![0-9]| ?[fpnum]s\b)")
"""A number in a label, unless it is part of a name or has a unit of time."""


class Table:
    def __init__(self, text: Text, naming: Naming) -> None:
        self._text, self._naming = text, naming
        heading, self.radixes = find_heading(text, naming)
        self._typical, self._delimiter, self.titles, self._header = heading
        self._count = len(self.titles)
        cells = cells_of(self._typical.text, self._delimiter, self._count)
        self._prefix = shape(cells[: -self._count])
        self._cells = len(cells)
        self._counters: list[float] = []

    def rows(self, used: Sequence[int]) -> Iterator[Row]:
        rows, rivals, rival = 0, 0, self._typical
        message: Line | None = None
        start = self._header.number if self._header else 0
        for line in self._text:
            if line.number == start:
                continue
            if line.number < start or self._text.is_comment(line):
                refuse_caption(line)
                self._text.skipped += 1
                if rows and self._header and line.text == self._header.text:
                    message = line
            elif (cells := self._row(line, used)) is not None:
                if message and not rows:
                    self._vet(message)
                yield Row(line.number, cells, message.number if message and rows else 0)
                rows, message = rows + 1, None
            else:
                refuse_caption(line)
                # A banner may hold anything. Only its last line could be a damaged first sample.
                if rows or start:
                    self._vet(line)
                message = line
                self._text.skipped += not RADIX_ROW.match(line.text)
                # Many such lines are a second series of samples, which may be the core's.
                if longest_run(self._unprefixed(line)) >= min(self._count, 2):
                    rivals, rival = rivals + 1, rival if rivals else line
        if rivals > 2 and 2 * rivals >= rows:
            raise unlike(rival, self._typical.number)

    def _row(self, line: Line, used: Sequence[int]) -> Sequence[str] | None:
        """The cells of a sample, even if one of them is damaged."""
        cells = cells_of(line.text, self._delimiter, self._count)
        if len(cells) != self._cells or line.mark != self._typical.mark:
            return None
        prefix, cells = cells[: -self._count], cells[-self._count :]
        if prefix and shape(prefix) != self._prefix:
            return None
        if not all(WORD.fullmatch(cells[i]) for i in used):
            if self._is_heading(line) or RULE.fullmatch(line.text):
                return None
            spaced = any(" " in cells[i] for i in used)
            if not ((self._delimiter and not spaced) or self._is_mostly_numbers(cells)):
                return None
        if prefix:
            self._vet_label(line, " ".join(prefix))
        return cells

    def _vet_label(self, line: Line, label: str) -> None:
        """A number that does not rise may be the core's output, with the expected one after it."""
        counters = [float(number) for number in _COUNTER.findall(label)]
        if is_reference(label) or any(map(le, counters, self._counters)):
            raise InputError(
                f"line {line.number}: the words after {label!r:.60} may not be the core's; keep "
                f"only its outputs, or name all {self._cells} columns with --columns, where - "
                "skips one"
            )
        self._counters = counters

    def _is_heading(self, line: Line) -> bool:
        return bool(RADIX_ROW.match(line.text)) or any(
            titles == self.titles or any(map(self._naming.is_output, titles))
            for titles in readings(line.text)
            if len(titles) == self._count
        )

    def _vet(self, line: Line) -> None:
        """Refuse a line that is no sample, unless it is plainly a message."""
        if RADIX_ROW.match(line.text):
            radixes = tokens(RADIX_ROW.sub("", line.text))
            changed = radixes != self.radixes and line.number > self._typical.number
        else:
            changed = any(
                len(titles) == self._count
                and 2 * sum(map(self._naming.is_output, titles))
                > len([title for title in self.titles if self._naming.is_output(title)])
                for titles in readings(line.text)
            ) and self.titles not in readings(line.text)
        if changed:
            raise InputError(
                f"line {line.number}: a header that differs from the first sample's; "
                "give each run a file of its own"
            )
        if self._header and line.text == self._header.text:
            return
        if gives_an_output(line.text, self._naming):
            raise unlike(line, self._typical.number)
        cells = self._unprefixed(line)
        if longest_run(cells) == len(cells) != self._count and cells:
            raise InputError(
                f"line {line.number} has {len(cells)} columns; line {self._typical.number} has "
                f"{self._count}; mend the line, or remove it"
            )
        # A message may be printed into a sample's line, ahead of it, inside it or over its end.
        ends = [*takewhile(WORD.fullmatch, cells), *takewhile(WORD.fullmatch, cells[::-1])]
        glued = 2 * longest_run(ends) > max(self._count, 2)
        if glued or self._is_mostly_numbers(cells):
            raise unlike(line, self._typical.number)

    def _is_mostly_numbers(self, cells: Sequence[str]) -> bool:
        numbers = sum(map(is_number, cells))
        if len(cells) != self._count:
            return 2 * numbers > len(cells)
        garbled = [not re.search("[a-z]", c) or bool(re.search("[0-9]", c)) for c in cells]
        if RULE.fullmatch("".join(cells).replace("*", "").replace("#", "")) and len(cells) == 1:
            return False
        return 2 * sum(garbled) + garbled[0] > len(cells) and (numbers > 0 or all(garbled))

    def _unprefixed(self, line: Line) -> list[str]:
        cells = tokens(line.text)
        for found, due in zip(shape(cells), self._prefix, strict=False):
            if found != due:
                break
            del cells[0]
        return cells
