"""Faults that nobody chose: every small edit that fits a core's source, in a seeded order."""

import hashlib
import random
import re
import subprocess
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from fdsic_hw.hardware.rtl.library import FUNCTIONS_TITLE

_SWAPS = [
    *("+ -", "- +", "* +", "&& ||", "|| &&", "& |", "| &", "^ |", "== !=", "!= =="),
    *("< <=", "> >=", ">= >", "<< >>", ">> <<", ">>> >>"),
]
_TERM = r"!?[\w.]+(?:\[[^\]]*\])?(?: [!=]= [\w']+)?(?= &&| \|\||[;)])"
_CONDITION = r"\bif \(((?:[^()]|\((?:[^()]|\([^()]*\))*\))*)\)"
_RIGHT_SIDE = r"(?:(?<=[\w\]}] <= )|(?<=[\w\]}] = ))([^;=]+);$"
_NUMBER = r"(?:(?<![\w'])|(?<='d))\d+(?![\w'])"
_RULES = [
    *((f"(?<= ){re.escape(old)}(?= )", new) for old, new in map(str.split, _SWAPS)),
    (r"[!~](?=[\w(])", ""),
    (rf" (?:&&|\|\|) {_TERM}", ""),
    *((_CONDITION, new) for new in ("if (1)", "if (0)", r"if (!(\1))")),
    (r"(?:[\w.]+(?:\[[^;]*\])?|\{[^;]*\}) <= [^;]+;$", ";"),
    *((_RIGHT_SIDE, new) for new in (r"(\1) | 1;", r"(\1) & -2;")),
    (r"'(b?)0\b", r"'\g<1>1"),
    (r"'(b?)1\b", r"'\g<1>0"),
    (_NUMBER, lambda found: str(int(found[0]) + 1)),
    (_NUMBER + "(?!:0])", lambda found: str(abs(int(found[0]) - 1))),  # N-0:0 only adds a bit
]
# These build nothing: a default that the top overrides, a sink for lint, a check of parameters.
_NO_LOGIC = re.compile(r"^\s*(parameter\b|wire unused|if .* : check_|\w+ stop \(\)|`default)")
_ASSERTIONS = re.compile(r"(?s)`ifdef FDSIC_ASSERTIONS.*?`endif")  # no bench turns them on
# The plain top level leaves the flags open; test_overflow_flags.py compares those.
_FLAGS_ONLY = re.compile(
    r"^\s*(assign \w*)?overflow\b|_FLAG\b|_overflow(\[\w+\])? =|wire .*outside"
)
# In Icarus's output, the addresses of its own objects and the list of parameters say nothing.
_ADDRESS = re.compile(r"0x[0-9a-f]+")
_BOOKKEEPING = re.compile(r"(?m)^P_\w+ \.param.*\n|^:file_names(?s:.*)")


class Edit(NamedTuple):
    file: str
    number: int  # of the line, from 0
    old: str
    new: str

    def __str__(self) -> str:
        return f"{self.file}:{self.number + 1}: {self.new.strip()}"

    def plant(self, folder: Path) -> None:
        lines = (folder / self.file).read_text().split("\n")
        lines[self.number] = self.new
        (folder / self.file).write_text("\n".join(lines))


def edits_of(files: Sequence[Path], seed: int) -> list[Edit]:
    found = sorted({edit for path in files for edit in _edits(path) if edit.new != edit.old})
    random.Random(seed).shuffle(found)
    return found


def _edits(path: Path) -> Iterator[Edit]:
    source = path.read_text().partition(FUNCTIONS_TITLE)[0]
    source = _ASSERTIONS.sub(lambda found: "\n" * found[0].count("\n"), source)
    for number, line in enumerate(source.split("\n")):
        code = line.partition("//")[0].rstrip()
        for pattern, new in [] if _NO_LOGIC.match(code) or _FLAGS_ONLY.search(code) else _RULES:
            for found in re.finditer(pattern, code):
                text = new(found) if callable(new) else found.expand(new)
                edited = code[: found.start()] + text + code[found.end() :]
                yield Edit(path.name, number, code, edited)


def elaborated(folder: Path, top: str) -> str | None:
    """A hash of what Icarus builds from an export, or None if it refuses."""
    sources = sorted(path.name for path in folder.glob("*.sv"))
    command = ["iverilog", "-g2012", "-s", top, "-o", "/dev/stdout", *sources]
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=60)
    except subprocess.TimeoutExpired:
        return None
    numbers: dict[str, int] = {}
    text = _BOOKKEEPING.sub("", done.stdout)
    text = _ADDRESS.sub(lambda found: str(numbers.setdefault(found[0], len(numbers))), text)
    return None if done.returncode else hashlib.sha256(text.encode()).hexdigest()
