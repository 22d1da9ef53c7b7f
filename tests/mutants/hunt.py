"""Plants one fault in a copy of the RTL, and looks for a vector set on which each bench fails."""

import shutil
import tempfile
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from fdsic_hw.hardware.rtl.library import RTL, modules
from fdsic_hw.hardware.rtl.sources import needed_files
from fdsic_hw.hardware.simulation.simulate import PLAIN, replay
from fdsic_hw.spec.antennas import ONE_PAIR
from fdsic_hw.verification.vectors.read import VectorSet

BENCHES = {"plain": PLAIN, "cocotb": None}
SEEDS = (0, 1, 2)
ANTENNAS = "antennas"


class HuntError(Exception):
    """The trial shows nothing either way."""


class Fault(NamedTuple):
    module: str
    kind: str
    old: str
    new: str

    def __str__(self) -> str:
        return f"{self.module}, {self.kind}: `{self.old}` to `{self.new}`"

    def planted(self) -> str:
        source = modules()[self.module].read_text()
        if source.count(self.old) != 1:
            raise HuntError(f"its text stands {source.count(self.old)} times in the module")
        return source.replace(self.old, self.new)


def read_faults() -> list[Fault]:
    table = tomllib.loads(Path(__file__).with_name("faults.toml").read_text())
    return [Fault(module, *row) for module, rows in table.items() for row in rows]


@contextmanager
def planted_copy(fault: Fault) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="fdsic-mutant-") as folder:
        rtl = shutil.copytree(RTL, Path(folder) / "rtl")
        modules(rtl)[fault.module].write_text(fault.planted())
        yield rtl


class Hunt:
    def __init__(self, sets: Mapping[str, VectorSet]) -> None:
        self._sets = sets
        self._sound: set[tuple[str, str, int]] = set()

    def require_sound(self, name: str, bench: str = "plain", seed: int = 0) -> None:
        """A failure counts as a catch only where the unchanged RTL passes the very same run."""
        if (name, bench, seed) not in self._sound:
            result = replay(self._sets[name], bench=BENCHES[bench], seed=seed)
            if not result.passed:
                raise HuntError(f"the unchanged RTL fails {name}: {result.messages[0]}")
            self._sound.add((name, bench, seed))

    def catches(self, fault: Fault) -> dict[str, str | None]:
        """For each bench, the set that catches the fault, or None if it survives them all."""
        path = modules()[fault.module]
        names = [name for name, found in self._sets.items() if path in needed_files(found.spec)]
        if fault.kind == ANTENNAS:
            names = [name for name in names if self._sets[name].spec.shape.antennas != ONE_PAIR]
        if not names:
            raise HuntError("no vector set is for a design with that module")
        caught: dict[str, str | None] = {}
        with planted_copy(fault) as rtl:
            for bench in BENCHES:
                names.sort(key=lambda name: name not in caught.values())
                # Other seeds move only the handshakes.
                seeds = SEEDS if fault.kind == "handshake" else SEEDS[:1]
                runs = ((name, seed) for seed in seeds for name in names)
                caught[bench] = next((n for n, s in runs if self._fails(rtl, n, bench, s)), None)
                if caught[bench] is None:
                    break
        return caught

    def _fails(self, rtl: Path, name: str, bench: str, seed: int) -> bool:
        result = replay(self._sets[name], rtl=rtl, bench=BENCHES[bench], seed=seed)
        if result.passed:
            return False
        if not result.mismatches:
            raise HuntError(f"the bench did not run to a verdict: {result.messages[0]}")
        self.require_sound(name, bench, seed)
        return True
