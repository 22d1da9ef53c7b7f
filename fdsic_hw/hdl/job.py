"""What passes between `simulate` and the bench, which runs in the simulator's own process."""

import os
from pathlib import Path
from typing import Self

from pydantic import BaseModel

JOB_VARIABLE = "FDSIC_JOB"


class Job(BaseModel):
    vectors: Path
    build: Path
    sources: list[Path]
    top: str
    bench: str
    seed: int
    waves: bool

    @classmethod
    def current(cls) -> Self:
        return cls.model_validate_json(Path(os.environ[JOB_VARIABLE]).read_bytes())

    @property
    def heartbeat(self) -> Path:
        """Holds the number of samples compared, and is written again while the clock runs."""
        return self.build / "heartbeat"

    @property
    def outcome(self) -> Path:
        return self.build / "outcome.json"

    @property
    def results(self) -> Path:
        """cocotb's own verdict."""
        return self.build / "results.xml"


class Outcome(BaseModel):
    compared: int
    mismatches: int
    messages: list[str]
    clocks_per_sample: int | None  # the shortest time between two inputs
    latency: int | None  # the shortest time from an input to its output, in clocks
