"""An export that has passed `signoff`, so that changed copies can face the same suite."""

import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from fdsic_hw import Spec, Synthetic, load_spec, signoff, write_rtl
from fdsic_hw.base.progress import SILENT
from fdsic_hw.hardware.simulation.core import Core
from fdsic_hw.hardware.simulation.simulate import ICARUS, PLAIN, SimResult, replay_all
from fdsic_hw.spec import spec_document
from fdsic_hw.verification.coverage.result import MODES, BinResult
from fdsic_hw.verification.vectors.read import read_set


class SignedOff:
    def __init__(self, spec: Spec, folder: Path, source: Synthetic | None = None) -> None:
        self.spec, self.core = spec, folder / "core"
        self.result = signoff(spec, folder / "signoff", source, rtl=write_rtl(spec, self.core))
        assert self.result.passed, self.result.messages
        self.sets = [read_set(folder / "signoff" / item.folder) for item in self.result.sets]

    def failure(self, files: Sequence[Path]) -> SimResult | None:
        """As `signoff --rtl` replays them, but a set at a time, and only until one fails."""
        core = Core.of(self.spec, files)
        for vectors in reversed(self.sets):
            (result,) = replay_all([vectors], ICARUS, self.result.seed, core, PLAIN, SILENT)
            if not result.passed:
                return result
        return None

    def mode_changes(self) -> Iterator[BinResult]:
        return (entry for entry in self.result.coverage.entries if entry.group == MODES)

    def failure_with(self, change: BinResult) -> SimResult | None:
        with tempfile.TemporaryDirectory() as folder:
            return self.failure(write_rtl(changed(self.spec, change), folder))


def changed(spec: Spec, change: BinResult) -> Spec:
    """With one signal's rounding or overflow as a bin names it, such as "rounding floor"."""
    table, mode = change.case.split()
    document = spec_document(spec)
    document[table] = {**document.get(table, {}), change.signal: mode}
    return load_spec(settings=document)
