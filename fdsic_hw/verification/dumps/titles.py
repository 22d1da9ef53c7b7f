"""Which column of a dump holds which output."""

import re
import shlex
from collections.abc import Collection, Mapping, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from fdsic_hw.base.analyser_titles import Title
from fdsic_hw.base.errors import InputError, suggest
from fdsic_hw.fixed.format import Format
from fdsic_hw.verification.dumps.echo import is_reference, says_expected

SKIP, VALID, READY = "-", "valid", "ready"

_OUT = r"(?:m[0-9]*_axis|m|o|out|dout|output|data_out|residual|estimate|result)"
_VALID = re.compile(rf"(?:{_OUT}_?)?t?(?:valid|vld)(?:_o|_out)?")
_STREAM_VALID = re.compile(r"(?:\w+_)?(?:slot_[0-9]+|m[0-9]*)_axis_tvalid")
"""A System ILA's slot, or a block design's net. It may be the input's, so it yields to `_VALID`."""
_PARTS = {"re": ("re", "real", "r", "i"), "im": ("im", "imag", "q")}
_SYMBOLS = {"residual": ("e", "err", "error", "out", "dout"), "estimate": ("y", "yhat")}
_FLAGS = {"valid", "tvalid", "vld", "ready", "tready", "last", "en", "ok", "overflow", "ovf"}
_MEASURES = {"power", "pwr", "energy", "mag", "abs", "db", "count", "cnt"}


class Whereabouts(NamedTuple):
    """Where an output is: in a column of words, in a column for each bit, or in both."""

    place: int | None
    width: int | None
    bits: tuple[int, ...]
    """The most significant first."""


class Naming:
    """`columns` is a name for each column, or NAME=TITLE for some. `others` are not outputs."""

    def __init__(
        self, outputs: Mapping[str, Format], others: Collection[str], columns: Sequence[str]
    ) -> None:
        self.outputs, self._others = outputs, others
        entries = [[part.strip() for part in entry.lower().split("=", 1)] for entry in columns]
        self.listed = [entry[0] for entry in entries if len(entry) == 1]
        self._assigned = {entry[1]: entry[0] for entry in entries if len(entry) == 2}
        for name in (e[0] for e in entries if e[0] not in (*outputs, SKIP, VALID, READY)):
            raise InputError(f'columns: "{name}" is not an output; {suggest(name, outputs)}')
        if self._assigned and len(self._assigned) != len(entries):
            raise InputError("columns: give a name for every column, or NAME=TITLE once a title")

    def role(self, title: Title) -> str:
        """The output or the gate that a title names, or SKIP if it is to be ignored, or nothing."""
        for key in (title.text, title.path, title.name):
            if key in self._assigned:
                return self._assigned[key]
        name = VALID if _VALID.fullmatch(title.name) else title.name
        if self.is_assigned(name):
            return SKIP
        return name if name in self.outputs or name == VALID else ""

    def is_assigned(self, name: str) -> bool:
        return name in self._assigned.values()

    def is_output(self, text: str) -> bool:
        return self.role(Title.parse(text)) in self.outputs

    def count_outputs(self, texts: Sequence[str]) -> int:
        return len({self.role(Title.parse(text)) for text in texts} & self.outputs.keys())

    def resembled(self, title: Title, outputs: Collection[str]) -> str | None:
        """The one of `outputs` that a column of another name most likely holds."""
        words = re.findall(r"[a-z]+", title.name)
        if not words or title.name in self._others or words[-1] in _FLAGS | _MEASURES:
            return None
        scores = {name: _likeness(words, name) for name in outputs}
        return max((name for name in scores if scores[name]), key=scores.__getitem__, default=None)

    def select(self, texts: Sequence[str]) -> tuple[dict[str, Whereabouts], list[list[int]]]:
        """Where each output is; and the gates, which are the columns of valid and those of ready.
        Either is 0 in a row that is no sample."""
        titles = [Title.parse(text) for text in texts]
        if self.listed and len(self.listed) != len(titles):
            raise InputError(
                f"has {len(titles)} columns, and --columns names {len(self.listed)}; give a name "
                "for each, with - for one to skip, or give NAME=TITLE for those to compare"
            )
        roles = self.listed or self._roles(titles)
        places = {role: [i for i, r in enumerate(roles) if r == role] for role in roles}
        outputs = {
            role: self._source(role, {i: titles[i] for i in found})
            for role, found in places.items()
            if role in self.outputs
        }
        if not outputs:
            raise InputError(
                f"no column is named as an output ({', '.join(self.outputs)}); name them with "
                f"--columns, as NAME=TITLE or in order. The titles are {_listing(texts)}"
            )
        return outputs, [places[role] for role in (VALID, READY) if role in places]

    def doubt(self, texts: Sequence[str]) -> str | None:
        """What to try if a dump fails, and it is not plain which column is its valid."""
        titles = [Title.parse(text) for text in texts]
        if self.listed or VALID in map(self.role, titles):
            return None
        flags = [t for t in titles if re.search("valid|vld", t.name) and not self.role(t)]
        for title in (title for title in flags if _STREAM_VALID.fullmatch(title.name)):
            return (
                f"{title.text!r:.200} was taken for the outputs' valid; if it is another stream's, "
                "give --columns=-=TITLE"
            )
        if not flags:
            return None
        return (
            f"no row was dropped for {_listing([title.text for title in flags])}; if the outputs "
            "have a valid, give --columns=valid=TITLE"
        )

    def _roles(self, titles: Sequence[Title]) -> list[str]:
        known = {key for title in titles for key in (title.text, title.path, title.name)}
        for key in (key for key in self._assigned if key not in known):
            close = suggest(key, dict.fromkeys(t.path for t in titles if t.path))
            raise InputError(f'--columns names "{key}", which is no title here; {close}')
        roles = self._without_echoes(titles)
        if any(t.text == VALID and role == VALID for t, role in zip(titles, roles, strict=True)):
            roles = [
                SKIP if role == VALID and title.text != VALID else role
                for title, role in zip(titles, roles, strict=True)
            ]
        if VALID not in roles:
            roles = [
                role or VALID * bool(_STREAM_VALID.fullmatch(title.name))
                for title, role in zip(titles, roles, strict=True)
            ]
        # A bare "ready" may be the input's, so only a valid that names its side has a partner.
        partners = {
            title.path.removesuffix(title.name) + title.name.replace(VALID, READY)
            for title, role in zip(titles, roles, strict=True)
            if role == VALID and title.name != VALID and READY not in roles
        }
        roles = [r or READY * (t.path in partners) for t, r in zip(titles, roles, strict=True)]
        self._refuse_lookalikes(
            [title for title, role in zip(titles, roles, strict=True) if not role],
            [name for name in self.outputs if name not in roles],
        )
        return roles

    def _without_echoes(self, titles: Sequence[Title]) -> list[str]:
        """The roles, where a column of expected values is skipped if the core's is there too."""
        roles = [self.role(title) for title in titles]
        for place, (title, role) in enumerate(zip(titles, roles, strict=True)):
            echo = is_reference(title.path) or says_expected(title.text)
            if echo and role in self.outputs and not self.is_assigned(role):
                roles[place] = SKIP
                if role not in roles:
                    raise InputError(
                        f"{title.text!r:.80} may hold what is expected, and not what the core "
                        f"gave; choose the core's column with --columns={role}=TITLE"
                    )
        return roles

    def _refuse_lookalikes(self, unused: Sequence[Title], lacking: Sequence[str]) -> None:
        guesses: dict[str, str] = {}
        for title in unused:
            name = self.resembled(title, [name for name in lacking if name not in guesses])
            if name and title.path not in guesses.values():
                guesses[name] = title.path
        if guesses:
            given = [f"{name}={title}" for title, name in self._assigned.items()]
            option = ",".join([*given, *(f"{name}={title}" for name, title in guesses.items())])
            raise InputError(
                f"lacks {', '.join(guesses)}, but has {_listing(list(guesses.values()))}; if that "
                f"is the same, give {shlex.quote('--columns=' + option)}, and if not, put - in "
                "place of the output's name there"
            )

    def _source(self, name: str, titles: Mapping[int, Title]) -> Whereabouts:
        fmt = self.outputs[name]
        bits = {t.bit: i for i, t in titles.items() if t.bit is not None and not self.listed}
        words = [i for i, t in titles.items() if t.bit is None or self.listed]
        scopes = {title.path for title in titles.values()}
        texts = [title.text for title in titles.values()]
        if len(words) > 1 or len(bits) + len(words) < len(titles) or len(scopes) > 1:
            which = f" ({_listing(texts)})" if texts[0] else ""
            raise InputError(
                f"two columns are named {name}{which}; keep one, or choose it with --columns"
            )
        order = sorted(bits, reverse=True)
        whole = len(bits) >= fmt.width and order[0] - order[-1] == len(bits) - 1
        width = titles[words[0]].width if words else None
        if (width or fmt.width) < fmt.width or not (words or whole):
            raise InputError(
                f"{_listing(texts)} holds only some of the "
                f"{fmt.width} bits of {name} ({fmt}); dump all of them"
            )
        return Whereabouts(
            words[0] if words else None, width, tuple(bits[b] for b in order if whole)
        )


def _likeness(words: list[str], output: str) -> float:
    """Zero if a title of these words does not look like `output`; else more for a closer one."""
    stem, _, part = output.rpartition("_") if output[-3:] in ("_re", "_im") else (output, "", "")
    stem = stem.rstrip("0123")  # of an antenna
    marked = [name for name, marks in _PARTS.items() if set(marks) & set(words[1:])]
    last = stem.rpartition("_")[2]
    close = SequenceMatcher(None, "".join(words), output.replace("_", "")).ratio()
    alike = close >= 0.8 or any(
        word == last
        or (len(word) >= 3 and last.startswith(word))
        or (len(last) >= 4 and SequenceMatcher(None, word, last).ratio() >= 0.75)
        or (marked and word in _SYMBOLS.get(stem, ()))
        for word in words
    )
    return alike * (close + 1 + (part in marked))


def _listing(texts: Sequence[str]) -> str:
    return ", ".join(f"{text!r:.80}" for text in texts[:12]) + ", ..." * (len(texts) > 12)
