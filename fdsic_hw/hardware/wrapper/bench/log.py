"""Reads what the harness wrote: a line for each transfer, and for the counts around them."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from fdsic_hw.hardware.wrapper.address_map import WORD_BITS, WORD_MASK
from fdsic_hw.hardware.wrapper.bench.script import (
    WIDE_USER_BITS,
    Answer,
    Beat,
    BenchLog,
    Counts,
    Exchange,
    Record,
    Step,
)

Lines = dict[str, list[str]]  # by their first word


def read_log(path: Path, steps: Sequence[Step]) -> BenchLog:
    seen = BenchLog()
    lines: Lines = defaultdict(list)
    text = path.read_text("latin-1") if path.is_file() else ""
    for line in text.split("\n")[:-1]:  # a simulator that died may have left half a line
        kind, _, rest = line.partition(" ")
        if kind == "fault":
            seen.complaint = rest
            break
        lines[kind].append(rest)
        if kind == "end":
            step = steps[len(seen.records)]
            seen.records.append(_record(step, lines) if step.reset_after is None else Record())
            lines.clear()
    seen.ended = "done" in lines and not seen.complaint
    return seen


def _record(step: Step, lines: Lines) -> Record:
    (start, _), *marks = map(_mark, lines["counts"])
    marks = [(Counts(*(n - start.taken for n in counts)), started) for counts, started in marks]
    if step.together:
        marks *= len(step.groups)
    writes = (Answer(int(word, 16)) for word in lines["s_axil_bvalid"])
    words = (int(word, 16) for word in lines["s_axil_rvalid"])
    reads = (Answer(word >> WORD_BITS, word & WORD_MASK) for word in words)
    exchanges = [
        Exchange(
            [next(reads if access.word is None else writes) for access in group],
            before,
            after,
            (began, ended),
        )
        for group, (before, began), (after, ended) in zip(
            step.groups, marks[::2], marks[1::2], strict=True
        )
    ]
    hindered, refused = map(int, lines["end"][0].split())
    return Record(list(map(_beat, lines["m_axis_tvalid"])), exchanges, hindered, bool(refused))


def _mark(line: str) -> tuple[Counts, bool]:
    *counts, started = map(int, line.split())
    return Counts(*counts), bool(started)


def _beat(line: str) -> Beat:
    rest, user = divmod(int(line, 16), 1 << WIDE_USER_BITS)
    return Beat(rest >> 1, rest & 1, user)
