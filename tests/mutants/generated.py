"""Usage: python -m mutants.generated [BATCH], for 200 generated faults against the sign-off suite.

Each batch has edits that no earlier one had. A survivor fails the run, unless survivors.toml
accounts for it.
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
from itertools import islice
from pathlib import Path

from fdsic_hw import InputError, load_spec
from fdsic_hw.hdl import pace, process
from fdsic_hw.host import core_count
from mutants.edits import Edit, edits_of, elaborated
from mutants.signed_off import SignedOff

# Between them they have both shells, the root, the divider and the FTRL unit.
CORES = ({"canceller": "mbnn-pnlms"}, {"canceller": "mbnn-ftrl", "streaming": True})
FAULTS_A_CORE = 100
SCORED_BATCH, _BATCHES = 3, 5


def accounted_for(core: str) -> dict[tuple[str, str], tuple[str, str]]:
    """By file and edited line: the kind of survivor, and why."""
    table = tomllib.loads(Path(__file__).with_name("survivors.toml").read_text())[core]
    return {
        (f"fdsic_{module}.sv", line): (kind, why)
        for kind, rows in table.items()
        for module, line, why in rows
    }


@contextmanager
def planted(core: Path, edit: Edit) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="fdsic-mutant-") as folder:
        edit.plant(copy := shutil.copytree(core, Path(folder) / "core"))
        yield copy


def faults(core: Path, batch: int) -> Iterator[Edit]:
    """An edit counts if Icarus accepts it, and builds something else than before."""
    unchanged = elaborated(core)
    others = ("fdsic_top", "fdsic_radio")
    modules = [path for path in sorted(core.glob("*.sv")) if not path.stem.startswith(others)]
    for edit in edits_of(modules, seed=0)[batch::_BATCHES]:
        with planted(core, edit) as copy:
            built = elaborated(copy)
        if built not in (None, unchanged):
            yield edit


def verdict(suite: SignedOff, edit: Edit) -> tuple[str, str]:
    with planted(suite.core, edit) as copy:
        try:
            failure = suite.failure(sorted(copy.glob("*.sv")))
        except InputError as error:
            return "refused", str(error).splitlines()[0]
    if failure:
        return "caught", failure.messages[0]
    known = accounted_for(suite.spec.block.name).get((edit.file, edit.new.strip()))
    return known or ("SURVIVED", f"it was: {edit.old.strip()}")


def main(batch: int) -> int:
    pace.GIVE_UP_MISMATCHES, process.FROZEN_SECONDS = 1, 30.0  # the first mismatch settles it
    counts = Counter[str]()
    for settings in CORES:
        with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(core_count()) as pool:
            suite = SignedOff(load_spec(settings=settings), Path(folder))
            print(f"The unchanged {suite.spec.block.name} passes.", flush=True)
            edits = list(islice(faults(suite.core, batch), FAULTS_A_CORE))
            verdicts = pool.map(partial(verdict, suite), edits)
            for edit, (outcome, detail) in zip(edits, verdicts, strict=True):
                counts[outcome] += 1
                print(f"{outcome:<9}{edit} ({detail})", flush=True)
    print(f"{counts.total()} faults:", ", ".join(f"{n} {k.lower()}" for k, n in counts.items()))
    return int(counts["SURVIVED"] > 0 or counts.total() < FAULTS_A_CORE * len(CORES))


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else SCORED_BATCH))
