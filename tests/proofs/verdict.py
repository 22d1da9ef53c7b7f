"""What a run of the solver can come to."""

from typing import NamedTuple

PROVED = "proved"  # every claim holds for all time, and some run puts each to the test
REFUTED = "refuted"  # a run from power-up breaks a claim
UNPROVED = "unproved"  # neither was found
VACUOUS = "vacuous"  # the claims hold, but a goal is out of reach
ERROR = "error"  # a tool failed or ran out of time, or the model is not what it should be


class Verdict(NamedTuple):
    outcome: str
    details: list[str]


def short_name(path: str) -> str:
    """A statement's own name, without the instances around it."""
    return path.rpartition(".")[2]
