"""Why a core ends under the ceiling, or under its own frozen weights."""

from typing import NamedTuple

from fdsic_hw.inputs.budget.allowance import Allowance
from fdsic_hw.inputs.budget.rungs import Rung

FAR_UNDER_DB = 3.0
_WORTH_NAMING_DB = 1.0
_UNDER_FROZEN_DB = 1.0
_CHAIN_RUNGS = {Rung.IMAGE, Rung.PATHS, Rung.RECEIVER}


class Standing(NamedTuple):
    """What a core cancels of the scored period as it was recorded."""

    frozen_db: float
    golden_db: float
    fixed_db: float


def shortfall(standing: Standing, allowance: Allowance, chained: bool) -> tuple[str, ...]:
    """Nothing while the core is within 3 dB of the ceiling. If it is not `chained`, it cannot have
    all the parts that `mbnn-chain` can."""
    gap = allowance.ceiling_db - standing.fixed_db
    if not FAR_UNDER_DB < gap < float("inf"):
        return ()
    reach = max(standing)
    if allowance.ceiling_db - reach > _WORTH_NAMING_DB and reach - standing.fixed_db < gap / 2:
        missed = _missing_rungs(reach, allowance)
        why = f"it misses {'; and '.join(missed.values())}"
        if not chained and missed.keys() & _CHAIN_RUNGS:
            why += "; try --canceller mbnn-chain, which can have such parts"
    elif standing.golden_db - standing.fixed_db > reach - standing.golden_db:
        why = f"in floating point it gives {standing.golden_db:.1f} dB, so its formats lose most"
    else:
        why = f"its static fit gives {standing.frozen_db:.1f} dB, so its learning loses most"
    return (
        f"the core ends {gap:.1f} dB under the ceiling of {allowance.ceiling_db:.1f} dB: {why}",
    )


def _missing_rungs(reach: float, allowance: Allowance) -> dict[str, str]:
    """Those of the ladder that rise above `reach`, each with what it would add."""
    gains, below = {}, -float("inf")
    for step in allowance.steps:
        begun = reach > below + _WORTH_NAMING_DB
        gain, below = step.db - max(below, reach), step.db
        found = step.found
        if step.name is Rung.AMPLIFIER and begun:
            found += f", through all {allowance.steps[0].found}"
        gains[step.name] = gain, f"{gain:.1f} dB at the rung {step.name} ({found})"
    least = min(_WORTH_NAMING_DB, max(gain for gain, _ in gains.values()))
    return {rung: text for rung, (gain, text) in gains.items() if gain >= least}


def under_frozen_db(standing: Standing) -> float | None:
    """How far adapting ends under the frozen weights, if that is over 1 dB. A large loss of fixed
    point is another matter, and is not counted."""
    frozen, golden, fixed = standing
    gap = frozen - (golden if golden - fixed > _UNDER_FROZEN_DB else min(golden, fixed))
    return gap if _UNDER_FROZEN_DB < gap < float("inf") else None
