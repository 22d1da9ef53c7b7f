"""The faults that the proofs must catch."""

import tomllib
from pathlib import Path
from typing import NamedTuple


class Fault(NamedTuple):
    case: str  # a key of cases.SMALL
    claim: str  # the one that it must break
    old: str
    new: str

    def __str__(self) -> str:
        return f"{self.case}: `{self.old}` to `{self.new}`"


def read_faults() -> list[Fault]:
    table = tomllib.loads(Path(__file__).with_name("faults.toml").read_text())
    return [Fault(case, *row) for case, rows in table.items() for row in rows]
