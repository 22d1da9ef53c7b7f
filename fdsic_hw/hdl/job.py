"""What passes between `simulate` and the bench, which runs in the simulator's own process."""

import os
from pathlib import Path
from typing import Self

from pydantic import BaseModel

from fdsic_hw.hdl.ports import Interface
from fdsic_hw.hdl.process import HEARTBEAT

JOB_VARIABLE = "FDSIC_JOB"
BUILD_FAILED = 3


class Job(BaseModel):
    vectors: Path
    build: Path
    sources: list[Path]
    includes: list[Path]
    top: str
    interface: Interface
    bench: str
    seed: int
    waves: Path | None = None
    probes: dict[str, str] = {}  # where traced signals lie inside the core
    write_order: list[str] = []  # the signals, as the datapath computes them

    @classmethod
    def current(cls) -> Self:
        return cls.model_validate_json(Path(os.environ[JOB_VARIABLE]).read_bytes())

    @property
    def heartbeat(self) -> Path:
        return self.build / HEARTBEAT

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
