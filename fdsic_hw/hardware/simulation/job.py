"""What passes between `replay` and the bench, which runs in the simulator's own process."""

import os
from pathlib import Path
from typing import Self

from pydantic import BaseModel

from fdsic_hw.base.process import HEARTBEAT, LOG
from fdsic_hw.hardware.rtl.ports import Interface

JOB_VARIABLE = "FDSIC_JOB"
TIMESCALE = "1ns", "1ps"


class Design(BaseModel):
    """What is compiled."""

    build: Path  # holds nothing to include: Icarus would take that before the core's own file
    sources: list[Path]
    includes: list[Path]
    top: str
    interface: Interface
    traced: dict[str, str] = {}  # where traced signals lie inside the core
    vhdl: bool = False
    # A Verilog core gets these two from its wrapper.
    generics: dict[str, int] = {}
    constants: dict[str, int] = {}


class Job(BaseModel):
    """One vector set on a design."""

    design: Design
    vectors: Path
    folder: Path
    bench: str
    seed: int
    waves: Path | None = None
    write_order: list[str] = []  # the signals, as the datapath computes them

    @classmethod
    def current(cls) -> Self:
        return cls.model_validate_json(Path(os.environ[JOB_VARIABLE]).read_bytes())

    @property
    def work(self) -> Path:
        """Where the simulator runs. The design may write there, so no verdict rests on it."""
        return self.folder / "work"

    @property
    def log(self) -> Path:
        return self.folder / LOG

    @property
    def heartbeat(self) -> Path:
        return self.folder / HEARTBEAT

    @property
    def outcome(self) -> Path:
        return self.folder / "outcome.json"

    @property
    def results(self) -> Path:
        """cocotb's own verdict."""
        return self.folder / "results.xml"


class BenchReport(BaseModel):
    compared: int
    mismatches: int
    messages: list[str]
    clocks_per_sample: int | None  # the shortest time between two inputs
    latency: int | None  # the shortest time from an input to its output, in clocks
    filled: bool  # the output was once held back until the design refused input
