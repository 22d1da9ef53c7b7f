"""Usage: python -m mutants.generated TARGET [BATCH], for 200 generated faults against a sign-off.

Each batch has edits that no other has. A survivor fails the run, unless its subject's file in
survivors/ lists it, as [module, the edited line, why], under one of these kinds:

    harmless  it changes nothing that the ports promise
    slower    every bit is right, but later, which a PASS does not judge
    warned    the sign-off passes with a warning that names it
    missed    the design is wrong

A survivor costs a whole sign-off. So those that are listed as harmless are planted together, and
are parted only if the sign-off then fails.
"""

import shutil
import sys
import tempfile
import tomllib
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from itertools import chain, islice
from pathlib import Path

from fdsic_hw import InputError
from fdsic_hw.base import process
from fdsic_hw.base.host import core_count
from fdsic_hw.hardware.simulation import pace
from mutants.edits import Edit, edits_of, elaborated
from mutants.subjects import TARGETS, Subject

SCORED_BATCH, _BATCHES = 3, 5
_TOGETHER = 32


def accounted_for(subject: Subject) -> dict[tuple[str, str], tuple[str, str]]:
    """By file and edited line: the kind of survivor, and why."""
    path = Path(__file__).with_name("survivors") / f"{subject.name}.toml"
    table = tomllib.loads(path.read_text()) if path.exists() else {}
    return {
        (f"fdsic_{module}.sv", line): (kind, why)
        for kind, rows in table.items()
        for module, line, why in rows
    }


@contextmanager
def planted(core: Path, *edits: Edit) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="fdsic-mutant-") as folder:
        copy = shutil.copytree(core, Path(folder) / "core")
        for edit in edits:
            edit.plant(copy)
        yield copy


def faults(subject: Subject, core: Path, batch: int) -> Iterator[Edit]:
    """An edit counts if Icarus accepts it, and builds something else than before."""
    unchanged = elaborated(core, subject.top)
    modules = list(filter(subject.edited, sorted(core.glob("*.sv"))))
    for edit in filter(subject.wanted, edits_of(modules, seed=0)[batch::_BATCHES][subject.share]):
        with planted(core, edit) as copy:
            built = elaborated(copy, subject.top)
        if built not in (None, unchanged):
            yield edit


def groups(subject: Subject, edits: list[Edit]) -> list[list[Edit]]:
    known, alone, together = accounted_for(subject), [], []
    for edit in edits:
        if known.get((edit.file, edit.new.strip()), ("",))[0] != "harmless":
            alone.append([edit])
            continue
        free = (g for g in together if len(g) < _TOGETHER and all(e[:2] != edit[:2] for e in g))
        if (group := next(free, None)) is None:
            together.append(group := [])
        group.append(edit)
    return [*together, *alone]


def verdicts(subject: Subject, suite, edits: list[Edit]) -> list[tuple[Edit, str, str]]:
    with planted(suite.core, *edits) as copy:
        try:
            failure = suite.failure(sorted(copy.glob("*.sv")))
            found = failure and ("caught", failure.messages[0])
        except InputError as error:
            found = "refused", str(error).splitlines()[0]
    if found and len(edits) > 1:
        return [row for half in (edits[::2], edits[1::2]) for row in verdicts(subject, suite, half)]
    known = accounted_for(subject)
    return [
        (
            e,
            *(
                found
                or known.get((e.file, e.new.strip()), ("SURVIVED", f"it was: {e.old.strip()}"))
            ),
        )
        for e in edits
    ]


def main(target: str, batch: int = SCORED_BATCH) -> int:
    pace.GIVE_UP_MISMATCHES, process.FROZEN_SECONDS = 1, 120.0  # the first mismatch settles it
    counts = Counter[str]()
    for subject in TARGETS[target]:
        with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(core_count()) as pool:
            suite = subject.suite(Path(folder))
            print(f"The unchanged {subject.name} passes.", flush=True)
            edits = list(islice(faults(subject, suite.core, batch), subject.faults))
            found = pool.map(partial(verdicts, subject, suite), groups(subject, edits))
            for edit, outcome, detail in chain.from_iterable(found):
                counts[outcome] += 1
                print(f"{outcome:<9}{edit} ({detail})", flush=True)
    print(f"{counts.total()} faults:", ", ".join(f"{n} {k.lower()}" for k, n in counts.items()))
    wanted = sum(subject.faults for subject in TARGETS[target])
    return int(counts["SURVIVED"] > 0 or counts.total() < wanted)


if __name__ == "__main__":
    if not sys.argv[1:] or sys.argv[1] not in TARGETS:
        sys.exit(f"name a target: {', '.join(TARGETS)}")
    sys.exit(main(sys.argv[1], *map(int, sys.argv[2:3])))
