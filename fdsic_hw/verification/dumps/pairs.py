"""A dump of NAME=VALUE lines. A sample is one line, or several that always come in one order."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import cycle
from typing import NamedTuple

from fdsic_hw.base.analyser_titles import Title
from fdsic_hw.base.errors import InputError
from fdsic_hw.verification.dumps.echo import echoed, is_reference, refuse_caption, says_actual
from fdsic_hw.verification.dumps.lines import Line, Row, Text, longest_run, shape, tokens, unlike
from fdsic_hw.verification.dumps.titles import VALID, Naming
from fdsic_hw.verification.dumps.words import WORD

_KEY = r"(?<![\w./|\]])(?P<key>/?[a-z_](?:[\w./|]|\[-?[0-9][0-9:.-]*\])*+)\"?"
_END = r"(?![^\s,;|\"})])"
_PAIR = re.compile(
    rf"{_KEY}\s*+(?:=\s*+|:\s*+(?=\"?(?:{WORD.pattern}){_END}))\"?(?P<value>[^\s,;|\"}})]+)"
)
_LABEL = re.compile(rf"{_KEY}\s*+[=:]")


class _Kind(NamedTuple):
    """What the lines of one print statement share."""

    keys: tuple[str, ...]
    rest: tuple[str, ...]


def gives_an_output(text: str, naming: Naming) -> bool:
    return any(
        naming.is_output(pair["key"]) and WORD.fullmatch(pair["value"])
        for pair in _PAIR.finditer(text)
    )


def is_pairs(text: Text, naming: Naming) -> bool:
    lines = [line.text for line in text.surveyed if "=" in line.text or ":" in line.text]
    if named := next((line for line in lines if gives_an_output(line, naming)), None):
        # --columns may count the labels as columns, and skip them.
        return not len(_read(named)[1]) < len(naming.listed) == len(tokens(named))
    own = [line for line in lines if "=" in line and longest_run(tokens(_PAIR.sub("", line))) < 2]
    counts = Counter(len(_read(line)[1]) for line in own)
    most, seen = counts.most_common(1)[0] if counts else (0, 0)
    fits = most == len(naming.listed) if naming.listed else most > 1
    return fits and 2 * seen > len(text.surveyed)


class Pairs:
    def __init__(self, text: Text, naming: Naming) -> None:
        self._text, self._naming = text, naming
        self._kinds = self._find_kinds()
        self.titles = [key for kind in self._kinds for key in kind.keys]
        self.radixes: list[str] = []

    def rows(self, used: Sequence[int]) -> Iterator[Row]:
        order = cycle(self._kinds)
        due, gap = next(order), 0
        cells: list[str] = []
        for line in self._text:
            refuse_caption(line)
            kind, values = _read(line.text)
            if self._text.is_comment(line):
                self._text.skipped += 1
            elif kind == due:
                cells += values
                due, last = next(order), line.number
                if len(cells) == len(self.titles):
                    yield Row(line.number, cells, gap)
                    cells, gap = [], 0
            elif kind in self._kinds or self._is_damaged(line):
                raise unlike(line, self._kinds[due].number)
            else:
                self._text.skipped += 1
                gap = line.number
        if cells:
            raise InputError(
                f"line {last}: the last sample lacks {', '.join(due.keys)}; let the run finish"
            )

    def _find_kinds(self) -> dict[_Kind, Line]:
        """The lines of the first sample."""
        first: dict[_Kind, Line] = {}
        counts: Counter[_Kind] = Counter()
        for line in self._text.surveyed:
            kind = _read(line.text)[0]
            first.setdefault(kind, line)
            counts[kind] += bool(kind.keys)
        naming = self._naming
        outputs = [kind for kind in first if any(map(naming.is_output, kind.keys))]
        if not outputs:
            return {kind: first[kind] for kind, _ in counts.most_common(1)}
        usual = max(outputs, key=counts.__getitem__)
        most = counts[usual]
        for kind in (kind for kind in outputs if 2 * counts[kind] < most):
            raise unlike(first[kind], first[usual].number)
        for kind in outputs:
            line = first[kind]
            end = max(p.end() for p in _PAIR.finditer(line.text) if naming.is_output(p["key"]))
            if is_reference(" ".join(kind.rest)) or says_actual(line.text[end:]):
                raise echoed(line)
        named = {naming.role(Title.parse(key)) for kind in outputs for key in kind.keys}
        lacking = [name for name in (*naming.outputs, VALID) if name not in named]

        def belongs(key: str) -> bool:
            title = Title.parse(key)
            role = naming.role(title)
            return role not in named if role else bool(naming.resembled(title, lacking))

        return {
            kind: line
            for kind, line in first.items()
            if kind in outputs or (2 * counts[kind] >= most and any(map(belongs, kind.keys)))
        }

    def _is_damaged(self, line: Line) -> bool:
        """It labels something as an output, or nearly so, or has lost its labels."""
        outputs, cells = self._naming.outputs, tokens(line.text)
        return longest_run(cells) == len(cells) or any(
            self._naming.is_output(match["key"])
            or self._naming.resembled(Title.parse(match["key"]), outputs)
            for match in _LABEL.finditer(line.text)
        )


def _read(text: str) -> tuple[_Kind, list[str]]:
    pairs = list(_PAIR.finditer(text))
    keys = tuple(pair["key"] for pair in pairs)
    return _Kind(keys, _shape(_PAIR.sub(" ", text))), [pair["value"] for pair in pairs]


@lru_cache(maxsize=64)
def _shape(text: str) -> tuple[str, ...]:
    return shape(tokens(re.sub(r"[\[\]():@]", " ", text)))
